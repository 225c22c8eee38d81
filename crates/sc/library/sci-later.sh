; What sci.sh adds for SCI01 and the generations after it.

;; Resources, memory and files

(enum $8a rsBITMAP rsPALETTE rsCDAUDIO rsAUDIO)
(enum $90 rsAUDIOMAP rsHEAP rsAUDIO36 rsSYNC36)

(enum 1 memALLOC_CRIT memALLOC_NONCRIT memFREE memCOPY memPEEK memPOKE) ; Memory

; FileIO
(enum
	fiOPEN fiCLOSE fiREAD fiWRITE fiUNLINK fiREAD_STRING fiWRITE_STRING
	fiSEEK fiFIND_FIRST fiFIND_NEXT fiEXISTS fiRENAME
)

;; Input

; Event types of the icon bar.
(define evMOVE $1000)
(define evHELP $2000)
(define evVERB $4000)
(define evHELPVERB $6000)

; Bits of an icon's signal and state, and of a control's state.
(define icDISABLED 4)
(define icVISIBLE 32)
(define csENABLED 1)
(define csEXIT 2)
(define csFILTER 4)
(define csSELECTED 8)

;; Pictures and colours

; DrawPic: more transitions, and a bit that makes any go through black first.
(enum 9
	dpOPEN_PIXELATION dpOPEN_FADEPALETTE
	dpOPEN_SCROLL_RIGHT dpOPEN_SCROLL_LEFT dpOPEN_SCROLL_UP dpOPEN_SCROLL_DOWN
)
(define dpOPEN_NO_TRANSITION 100)
(define dpANIMATION_BLACKOUT $8000)

; Palette
(enum 1
	palSET_FROM_RESOURCE palSET_FLAG palUNSET_FLAG palSET_INTENSITY
	palFIND_COLOR palANIMATE palSAVE palRESTORE
)

; PalVary
(enum
	pvINIT pvREVERSE pvGET_CURRENT_STEP pvUNINIT pvCHANGE_TARGET pvCHANGE_TICKS pvPAUSE_RESUME
)

;; Actors and rooms

(enum PTotalAccess PNearestAccess PBarredAccess PContainedAccess) ; the type of a polygon

; How a feature tells that a click is on it.
(enum 1 omcCOLORS omcPOLYGON)
(define omcDISABLE $6789)

; Bits of an actor's scaleSignal.
(define ssScalable 1)
(define ssAutoScale 2)
(define ssNotStepScale 4)

;; Messages

(enum
	msgGET msgNEXT msgSIZE msgREF_NOUN msgREF_VERB msgREF_COND msgPUSH msgPOP msgLAST_MESSAGE
)

;; Sound

; DoSound, in the numbering of the game's interpreter.
#if (== SCI_SOUND_CALLS 1)
(enum
	sndMASTER_VOLUME sndSET_SOUND sndRESTORE sndGET_POLYPHONY sndUPDATE
	sndINIT sndDISPOSE sndPLAY sndSTOP sndPAUSE sndFADE
	sndUPDATE_CUES sndSEND_MIDI sndGLOBAL_REVERB sndSET_HOLD sndDUMMY
)
#elif (== SCI_SOUND_CALLS 2)
(enum
	sndMASTER_VOLUME sndSET_SOUND sndRESTORE sndGET_POLYPHONY sndGET_AUDIO_CAPABILITY sndSUSPEND
	sndINIT sndDISPOSE sndPLAY sndSTOP sndPAUSE sndFADE
	sndSET_HOLD sndDUMMY sndSET_VOLUME sndSET_PRIORITY sndSET_LOOP
	sndUPDATE_CUES sndSEND_MIDI sndGLOBAL_REVERB sndUPDATE
)
#endif

; DoAudio
(enum 1
	audWPLAY audPLAY audSTOP audPAUSE audRESUME audPOSITION audRATE audVOLUME audLANGUAGE audCD
)

(enum syncSTART syncNEXT syncSTOP) ; DoSync
