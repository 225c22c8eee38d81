; The adventure library: rooms, actors, the parser's input line, dialogs, menus, sound and saved games.
; A game gets only the scripts whose names it refers to.

(include kernel.sh)
(include sci.sh)

(use system/objects)
(use system/collections)
(use adventure/core)
(use adventure/game)
(use adventure/script)
(use adventure/view)
(use adventure/actor)
(use adventure/ego)
(use adventure/cycle)
(use adventure/motion)
(use adventure/paths)
(use adventure/avoider)
(use adventure/dialog)
(use adventure/print)
(use adventure/menu)
(use adventure/inventory)
(use adventure/sound)
(use adventure/save)
(use adventure/flags)

; Globals 0 to 49 are the library's. ScummVM reads several of them by number.
(global
	ego 0
	theGame 1
	curRoom 2
	speed 3 ; ticks from one cycle to the next
	quit 4
	cast 5
	regions 6
	timers 7
	sounds 8
	inventory 9
	addToPics 10
	curRoomNum 11
	prevRoomNum 12
	newRoomNum 13
	features 14
	score 15
	possibleScore 16
	showStyle 17 ; the transition of a room that names none
	discards 18
	theCursor 19
	normalCursor 20
	theMenuBar 21
	userFont 22
	systemWindow 23
	modelessDialog 25
	version 27
	isStatusDue 32 ; the status line waits for a menu
	hasGameMenu 33
	gameFlags 34 ; sixteen words of bits
	lastLibraryGlobal 49
)
(define FIRST_GAME_GLOBAL 50)
(define FLAG_COUNT 256)

; The picture, which lies under the menu bar.
(define SCREEN_WIDTH 320)
(define SCREEN_HEIGHT 190)

(define TICKS_PER_SECOND 60)

; The transition that shows a picture at once, in every interpreter.
(define PLAIN 100)

; A value below this, where text is expected, is the number of a text resource.
(define FIRST_TEXT_ADDRESS 1000)

; The bits of a view's signal, which the kernel reads and writes.
(define SIG_STOP_UPDATE $0001)
(define SIG_START_UPDATE $0002)
(define SIG_NOT_UPDATING $0004)
(define SIG_HIDDEN $0008)
(define SIG_FIXED_PRIORITY $0010)
(define SIG_INTO_PICTURE $0020)
(define SIG_FORCE_UPDATE $0040)
(define SIG_ERASED $0080)
(define SIG_BLOCKED $0400)
(define SIG_FIXED_LOOP $0800)
(define SIG_IGNORE_HORIZON $2000)
(define SIG_IGNORE_ACTORS $4000)
(define SIG_DELETE $8000)

; The bits of a control's state.
(define CONTROL_ACTIVE $0001)
(define CONTROL_EXITS $0002)
(define CONTROL_SELECTED $0008)

; The gap between the controls of a dialog, and around them.
(define MARGIN 5)

; The short names that these classes have in compiled games.
(define Obj Object)
(define Rm Room)
(define Rgn Region)
(define Act Actor)
(define Avoid Avoider)
(define Fwd Forward)
(define Rev Reverse)
(define CT CycleTo)
(define Beg BegLoop)
(define End EndLoop)
(define Inv Inventory)
(define InvI InvItem)
(define SL StatusLine)
