; The constants that source written for SCI Companion expects, under the names it uses.

(include keys.sh)

#if (>= SCI_TARGET 2)
(include sci-later.sh)
#endif

(define TRUE 1)
(define FALSE 0)
(define NULL 0)
(enum DISABLED ENABLED)

;; Resources and memory

(enum $80 rsVIEW rsPIC rsSCRIPT rsTEXT rsSOUND rsMEMORY rsVOCAB rsFONT rsCURSOR rsPATCH)
; Types of later engines, which decompiled SCI0 source has in place of the bare numbers.
(enum $8e rsSYNC rsMESSAGE)
(enum miFREEHEAP miLARGESTPTR miLARGESTHUNK miFREEHUNK) ; MemoryInfo

;; Files, strings and time

; How a file is opened. Before SCI1.1, SCI Companion has the first two names the wrong way round.
#ifdef SCI_1_1
(enum fOPENCREATE fOPENFAIL fCREATE)
#else
(enum fOPENFAIL fOPENCREATE fCREATE)
#endif
(enum diGET_DEVICE diGET_CURRENT_DEVICE diPATHS_EQUAL diIS_FLOPPY) ; DeviceInfo
(enum -1 STRING_LESSTHAN STRINGS_EQUAL STRING_GREATER) ; StrCmp
(enum gtTIME_ELAPSED gtTIME_OF_DAY) ; GetTime

;; Input

; Event types. They combine with |.
(define evNULL 0)
(define evMOUSEBUTTON 1)
(define evMOUSERELEASE 2)
(define evKEYBOARD 4)
(define evKEYUP 8)
(define evMENUSTART 16)
(define evMENUHIT 32)
(define evJOYSTICK 64)
(define evSAID 128)
(define evJOYDOWN 256)
(define evJOYUP 512)
; Masks for GetEvent.
(define evMOUSE 3)
(define evMOUSEKEYBOARD 5)
(define evALL_EVENTS $7fff)
(define evPEEK $8000)
(define evNOJOYSTICK $8000)

; Modifiers. The right mouse button is reported as a click with both shift keys down.
(enum 1 emRIGHT_SHIFT emLEFT_SHIFT emSHIFT emCTRL)
(define emALT 8)
(define emSCR_LOCK 16)
(define emNUM_LOCK 32)
(define emCAPS_LOCK 64)
(define emINSERT 128)
(define emLEFT_BUTTON 1)
(define emRIGHT_BUTTON 3)

(define jsCALL_DRIVER 12) ; Joystick
(define SET_CURSOR_VISIBLE 1) ; SetCursor

;; Pictures

; The EGA colours.
(enum -1
	clTRANSPARENT
	clBLACK clNAVY clGREEN clTEAL clMAROON clPURPLE clBROWN clSILVER
	clGREY clBLUE clLIME clCYAN clRED clFUCHSIA clYELLOW clWHITE
)

; Planes and their combinations.
(enum 1 VISUAL PRIORITY VISUAL_PRIORITY CONTROL VISUAL_CONTROL PRIORITY_CONTROL ALL_SCREENS)

; OnControl: the plane to read, the shape to test, and one bit of the answer for each colour.
(define ocVISUAL 1)
(define ocPRIORITY 2)
(define ocSPECIAL 4)
(enum USE_RECT USE_POINT)
(define ctlBLACK 1)
(define ctlNAVY 2)
(define ctlGREEN 4)
(define ctlTEAL 8)
(define ctlMAROON 16)
(define ctlPURPLE 32)
(define ctlBROWN 64)
(define ctlSILVER 128)
(define ctlGREY 256)
(define ctlBLUE 512)
(define ctlLIME 1024)
(define ctlCYAN 2048)
(define ctlRED 4096)
(define ctlFUCHSIA 8192)
(define ctlYELLOW 16384)
(define ctlWHITE $8000)

; DrawPic: the transitions, those that go through black first, and whether to clear the planes.
(enum -1
	dpOPEN_INSTANTLY
	dpOPEN_HCENTER dpOPEN_VCENTER dpOPEN_RIGHT dpOPEN_LEFT dpOPEN_BOTTOM dpOPEN_TOP
	dpOPEN_EDGECENTER dpOPEN_CENTEREDGE dpOPEN_CHECKBOARD
)
(enum 9
	dpCLOSEREOPEN_HCENTER dpCLOSEREOPEN_VCENTER dpCLOSEREOPEN_RIGHT dpCLOSEREOPEN_LEFT
	dpCLOSEREOPEN_BOTTOM dpCLOSEREOPEN_TOP
	dpCLOSEREOPEN_EDGECENTER dpCLOSEREOPEN_CENTEREDGE dpCLOSEREOPEN_CHECKBOARD
)
(enum dpNO_CLEAR dpCLEAR)

; Graph
(define grGET_COLOURS 2)
(define grDRAW_LINE 4)
(enum 7
	grSAVE_BOX grRESTORE_BOX grFILL_BOX_BACKGROUND grFILL_BOX_FOREGROUND grFILL_BOX
	grUPDATE_BOX grREDRAW_BOX grADJUST_PRIORITY
)

(enum 1 ssUPDOWN ssLEFTRIGHT ssFULL_SHAKE) ; ShakeScreen

;; Actors and rooms

; Bits of an actor's signal.
(define notUpd 1) ; asks the actor to stop updating
(define fixPriOn 16)
(define isExtra 512)
(define noTurn 2048)
(define skipCheck 4096)
(define ignoreHorizon 8192)
(define ignAct 16384)

(enum CENTER UP UPRIGHT RIGHT DOWNRIGHT DOWN DOWNLEFT LEFT UPLEFT) ; directions
(enum -1 cdBACKWARD cdNONE cdFORWARD) ; which way a cycler runs
(enum EDGE_NONE EDGE_TOP EDGE_RIGHT EDGE_BOTTOM EDGE_LEFT) ; the side of a room
(enum DOOR_NULL DOOR_CUED DOOR_OPEN DOOR_CLOSED)

;; Text, windows and menus

(enum rtTOP rtLEFT rtBOTTOM rtRIGHT) ; the words of a rectangle
(enum -1 alRIGHT alLEFT alCENTER) ; alignment

; Display
(enum 100
	dsCOORD dsALIGN dsCOLOR dsBACKGROUND dsDISABLED dsFONT dsWIDTH dsSAVEPIXELS dsRESTOREPIXELS
)
(define dsCOLOUR 102)

; NewWindow: the styles, and the priority of a window that hides everything.
(enum nwNORMAL nwTRANSPARENT nwNOFRAME nwTRANSPARENT_NOFRAME nwTITLE)
(define nwNODRAW 8)
(define nwON_TOP -1)

; The type of a control.
(enum 1 ctlBUTTON ctlTEXT ctlEDIT ctlICON)
(define ctlSELECTOR 6)

; GetMenu and SetMenu
(enum 109 smMENU_SAID smMENU_TEXT smMENU_SHORTCUTKEY smMENU_ENABLE smMENU_113)
(define smMENU_NOSAID 32)

;; Sound

; DoSound
#if (== SCI_SOUND_CALLS 0)
(enum
	sndINIT sndPLAY sndNOP sndDISPOSE sndSET_SOUND sndSTOP sndPAUSE sndRESUME
	sndVOLUME sndUPDATE sndFADE sndCHECK_DRIVER sndSTOP_ALL
)
#endif

; The state of a sound.
(enum ssSTOPPED ssINITIALIZED)
(define ssPAUSED 3)
