; Windows, and the controls in them.

(script# 984)
(include adventure.sh)

(public
	CloseModeless 0
)

(define TITLE_HEIGHT 10)
; Room for the frame and its shadow.
(define FRAME 3)
; Text wraps at the kernel's usual width unless it would then be taller than this.
(define TALL_TEXT 54)
(define WIDE_TEXT 264)
(define WIDEST_FIELD 290)
(define SINGLE_LINE -1)
; The kernel draws a list's arrows in a row of this height above and below it.
(define ARROW_HEIGHT 10)
(define PRESS_TICKS 4)

; The look of a dialog. The global systemWindow holds the one that dialogs use.
(class Window of Object
	(properties
		color clBLACK
		back clWHITE
		x -1 ; where a dialog goes if it names no place; -1 centres it
		y -1
	)

	; Opens a kernel window, which becomes the current port, and gives its handle.
	(method (open top left bottom right caption depth)
		(NewWindow top left bottom right caption (if caption nwTITLE else nwNORMAL) depth color back)
	)

	(method (close opened)
		(DisposeWindow opened)
	)
)

(class Dialog of List
	(properties
		title NULL
		window NULL ; a Window, or NULL for systemWindow
		handle NULL
		theItem NULL ; the control that has the focus
		time 0 ; seconds until it closes by itself, or 0
		ticks 0
		x -1 ; the top left corner, or -1 to leave it to the window
		y -1
		width 0
		height 0
	)

	; Fits the dialog round its controls.
	(method (setSize &tmp node item)
		(= width (if title (+ (TextExtent title 0 SINGLE_LINE rtRIGHT) MARGIN) else 0))
		(= height 0)
		(for ((= node (self first:))) node ((= node (NextNode node)))
			(= item (NodeValue node))
			(= width (Larger width (item nsRight?)))
			(= height (Larger height (item nsBottom?)))
		)
		(+= width MARGIN)
		(+= height MARGIN)
	)

	(method (open depth &tmp left top)
		(CloseModeless)
		; A new picture would otherwise be shown over the window.
		(if (PicNotValid)
			(Animate (cast elements?) FALSE)
		)
		(self setSize:)
		(if (not window)
			(= window systemWindow)
		)
		(= left (if (== x -1) (window x?) else x))
		(= top (if (== y -1) (window y?) else y))
		(= left (Placed left width FRAME SCREEN_WIDTH))
		(= top (Placed top height (if title (+ FRAME TITLE_HEIGHT) else FRAME) SCREEN_HEIGHT))
		(= handle
			(window open: top left (+ top height) (+ left width) title (if argc depth else nwON_TOP))
		)
		(= ticks (* time TICKS_PER_SECOND))
		(if (not theItem)
			(= theItem (self firstTrue: #isActive))
		)
		(if theItem
			(theItem state: (| (theItem state?) CONTROL_SELECTED))
		)
		(self eachElementDo: #draw)
	)

	; Opens it and lets the game go on. Its priority keeps actors from being drawn over it.
	(method (openModeless &tmp port)
		(= port (GetPort))
		(self open: 15)
		(SetPort port)
		(= modelessDialog self)
	)

	; Runs until the player answers. Gives the control chosen, or NULL.
	(method (doit &tmp event answer)
		(if (not handle)
			(self open:)
		)
		(= event (Event new:))
		(while (not (= answer (self handleEvent: event)))
			(if (not (event type?))
				(Wait 1)
				(breakif (and time (<= (-- ticks) 0)))
			)
			(event poll:)
		)
		(event dispose:)
		(if (== answer self) NULL else answer)
	)

	; Gives the control chosen, the dialog itself if it is dismissed, or NULL to go on.
	(method (handleEvent event &tmp item)
		(cond
			((event isKey: KEY_ESCAPE) self)
			((not theItem)
				(if
					(or (event isKey: KEY_RETURN) (event isKey: KEY_SPACE) (== (event type?) mouseDown))
					self
				else
					NULL
				)
			)
			((event isKey: KEY_RETURN) theItem)
			((= item (self firstTrue: #handleEvent event))
				(if (== (event type?) mouseDown)
					(self select: item)
				)
				(if (& (item state?) CONTROL_EXITS) (item press:) else NULL)
			)
			((== (event type?) keyDown)
				(switch (event message?)
					(KEY_TAB (self moveFocus: 1))
					(KEY_RIGHT (self moveFocus: 1))
					(KEY_DOWN (self moveFocus: 1))
					(KEY_SHIFTTAB (self moveFocus: -1))
					(KEY_LEFT (self moveFocus: -1))
					(KEY_UP (self moveFocus: -1))
				)
				NULL
			)
			(else NULL)
		)
	)

	(method (moveFocus offset &tmp position)
		(= position (self indexOf: theItem))
		(repeat
			(= position (mod (+ position offset size) size))
			(breakif ((self at: position) isActive:))
		)
		(self select: (self at: position))
	)

	(method (select item)
		(if (!= item theItem)
			(theItem select: FALSE)
			((= theItem item) select: TRUE)
		)
	)

	; Sent to a modeless dialog once a cycle.
	(method (check)
		(if (and time (<= (-= ticks speed) 0))
			(self dispose:)
		)
	)

	(method (dispose)
		(if (== modelessDialog self)
			(= modelessDialog NULL)
		)
		(if handle
			(window close: handle)
		)
		(if theItem
			(theItem state: (& (theItem state?) (~ CONTROL_SELECTED)))
		)
		(= handle (= theItem NULL))
		(super dispose:)
	)
)

; A control. Its rectangle is relative to its dialog.
(class DItem of Object
	(properties
		type 0
		state 0
		nsTop 0
		nsLeft 0
		nsBottom 0
		nsRight 0
		key 0 ; a key that chooses it
		value 0
		text NULL
		font -1 ; -1 is userFont
	)

	; Sizes the control to what it shows, with its top left corner here.
	(method (moveTo left top)
		(if (== font -1)
			(= font userFont)
		)
		(self setSize:)
		(= nsRight (+ left (- nsRight nsLeft)))
		(= nsBottom (+ top (- nsBottom nsTop)))
		(= nsLeft left)
		(= nsTop top)
		self
	)

	(method (setSize)
		self
	)

	(method (resize across down)
		(= nsRight (+ nsLeft across))
		(= nsBottom (+ nsTop down))
	)

	(method (draw)
		(DrawControl self)
	)

	(method (isActive)
		(& state CONTROL_ACTIVE)
	)

	(method (select isSelected)
		(= state (WithBit state CONTROL_SELECTED isSelected))
		(self draw:)
	)

	(method (press)
		(HiliteControl self)
		(Wait 0)
		(Wait PRESS_TICKS)
		(HiliteControl self)
		self
	)

	; Is the event meant for this control?
	(method (handleEvent event)
		(and
			(self isActive:)
			(if (== (event type?) mouseDown)
				(and (<= nsLeft (event x?) nsRight) (<= nsTop (event y?) nsBottom))
			else
				(and key (event isKey: key))
			)
		)
	)
)

(class DText of DItem
	(properties
		type ctlTEXT
		mode teJustLeft
		width 0 ; 0 suits the width to the text
	)

	(method (setSize &tmp wrapAt)
		(= wrapAt width)
		(if (and (not wrapAt) (> (TextExtent text font 0 rtBOTTOM) TALL_TEXT))
			(= wrapAt WIDE_TEXT)
		)
		(self resize: (TextExtent text font wrapAt rtRIGHT) (TextExtent text font wrapAt rtBOTTOM))
	)
)

(class DIcon of DItem
	(properties
		type ctlICON
		view 0
		loop 0
		cel 0
	)

	(method (setSize)
		(self resize: (CelWide view loop cel) (CelHigh view loop cel))
	)
)

(class DButton of DItem
	(properties
		type ctlBUTTON
		state (| CONTROL_ACTIVE CONTROL_EXITS)
		width 0 ; the least
	)

	(method (setSize)
		(self resize:
			(Larger width (+ (TextExtent text font SINGLE_LINE rtRIGHT) (* 2 MARGIN)))
			(+ (LineHeight font) 2)
		)
	)
)

; A field that edits the buffer at text, which has room for max characters and a final 0.
(class DEdit of DItem
	(properties
		type ctlEDIT
		state CONTROL_ACTIVE
		max 0
		cursor 0
	)

	(method (setSize &tmp across)
		(= across (* (+ max 1) (TextExtent "H" font SINGLE_LINE rtRIGHT)))
		(= cursor (StrLen text))
		(self resize: (if (< across WIDEST_FIELD) across else WIDEST_FIELD) (LineHeight font))
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event) TRUE)
			((not (& state CONTROL_SELECTED)) FALSE)
			((or (event isKey: KEY_TAB) (event isKey: KEY_SHIFTTAB)) FALSE)
			((or (event isKey: KEY_UP) (event isKey: KEY_DOWN)) FALSE)
			(else
				; It needs the null events too, to blink.
				(EditControl self event)
				(== (event type?) keyDown)
			)
		)
	)
)

; A list to choose from. Its entries lie at text, x bytes apart, and an empty one ends them.
(class DSelector of DItem
	(properties
		type ctlSELECTOR
		state CONTROL_ACTIVE
		x 36
		y 6 ; the rows shown
		cursor NULL ; the chosen entry
		; The first entry shown. Interpreters differ in which of the two they read.
		lsTop NULL
		brTop NULL
		mark 0 ; the chosen entry's row
		topIndex 0
	)

	(method (setSize)
		(self
			resize:
				(* x (TextExtent "H" font SINGLE_LINE rtRIGHT))
				(+ (* y (LineHeight font)) (* 2 ARROW_HEIGHT)),
			setValue: value
		)
	)

	; The value is the position of the chosen entry.
	(method (setValue position &tmp count)
		(for ((= count 0)) (StrAt text (* count x)) ((++ count)))
		(= value (Larger 0 (if (< position count) position else (- count 1))))
		(= topIndex (Larger (- value (- y 1)) (if (< value topIndex) value else topIndex)))
		(= mark (- value topIndex))
		(= cursor (+ text (* value x)))
		(= lsTop (= brTop (+ text (* topIndex x))))
	)

	; The arrow keys reach it wherever the focus is.
	(method (handleEvent event)
		(cond
			((event isKey: KEY_UP) (self choose: (- value 1)))
			((event isKey: KEY_DOWN) (self choose: (+ value 1)))
			((not (super handleEvent: event)) FALSE)
			((< (event y?) (+ nsTop ARROW_HEIGHT)) (self choose: (- value 1)))
			((>= (event y?) (- nsBottom ARROW_HEIGHT)) (self choose: (+ value 1)))
			(else
				(self choose: (+ topIndex (/ (- (event y?) (+ nsTop ARROW_HEIGHT)) (LineHeight font))))
			)
		)
	)

	(method (choose position)
		(self setValue: position, draw:)
		TRUE
	)
)

(procedure (CloseModeless)
	(if modelessDialog
		(modelessDialog dispose:)
	)
)

; The width (rtRIGHT) or height (rtBOTTOM) of a text.
(procedure (TextExtent string inFont wrapAt which &tmp [rectangle 4])
	(TextSize @rectangle string inFont wrapAt)
	[rectangle which]
)

(procedure (LineHeight inFont)
	(TextExtent "H" inFont SINGLE_LINE rtBOTTOM)
)

; Where a window starts along one axis, so that it stays on the screen.
(procedure (Placed wanted extent least limit &tmp most)
	(= most (- limit (+ extent FRAME)))
	(if (== wanted -1)
		(= wanted (/ (- limit extent) 2))
	)
	(Larger least (if (< wanted most) wanted else most))
)

(procedure (Larger a b)
	(if (> a b) a else b)
)
