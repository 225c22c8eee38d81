; Constants for kernel calls. The calls themselves are known to the compiler by name.

(define TRUE 1)
(define FALSE 0)
(define NULL 0)

#if (>= SCI_TARGET 2)
(include kernel-later.sh)
#endif

; File handles that are open when a program starts.
(enum STDIN STDOUT STDERR)

; How FOpen opens a file, and what it gives when it cannot.
(enum fAppend fRead fTrunc)
(define fFailed -1)

; Resource types, for Load and UnLoad.
(enum $80 VIEW PICTURE SCRIPT TEXT SOUND MEMORY VOCAB FONT CURSOR PATCH)

; The planes of a picture, for OnControl and Graph. They combine with |.
(define VMAP 1)
(define PMAP 2)
(define CMAP 4)

; Event types, for GetEvent. They combine with |.
(define nullEvt 0)
(define mouseDown $0001)
(define mouseUp $0002)
(define keyDown $0004)
(define keyUp $0008)
(define directionEvent $0040)
(define saidEvent $0080)
(define joyDown $0100)
(define joyUp $0200)
(define allEvents $7fff)
(define leaveIt $8000) ; look at the event, but leave it in the queue

; Bits of an event's modifiers.
(define shiftDown $0003)
(define ctrlDown $0004)
(define altDown $0008)

; The message of a direction event.
(enum dirStop dirN dirNE dirE dirSE dirS dirSW dirW dirNW)

; Options of Display. All but p_save are followed by their values.
(enum 100 p_at p_mode p_color p_back p_style p_font p_width p_save p_restore)
(enum -1 teJustRight teJustLeft teJustCenter)

; Attributes of a menu item, for GetMenu and SetMenu.
(enum 109 p_said p_text p_key p_state p_value)

; The first argument of DoSound.
#if (== SCI_SOUND_CALLS 0)
(enum
	InitSound PlaySound NextSound KillSound SoundOn StopSound PauseSound
	RestoreSound ChangeVolume ChangeSndState FadeSound NumVoices StopAllSounds
)
#endif

; The first argument of Graph.
(define GDetect 2)
(define GDrawLine 4)
(enum 7 GSaveBits GRestoreBits GEraseRect GPaintRect GFillRect GShowBits GReAnimate GInitPri)

; The argument of MemoryInfo.
(enum LargestPtr FreeHeap LargestHandle FreeHunk)

; The argument of GetTime. With none, it counts sixtieths of a second.
(enum 1 SYSTIME1 SYSTIME2 SYSDATE)

; Bits of an object's -info- property.
(define CLONED $0001)
(define CLASS $8000)
