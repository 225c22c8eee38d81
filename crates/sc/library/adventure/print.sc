; Dialogs made from a list of arguments.

(script# 983)
(include adventure.sh)

(public
	Print 0
	Printf 1
	GetInput 2
	GetNumber 3
	Confirm 4
)

; Room for 1000 bytes, which is more than a window can show.
(define TEXT_WORDS 500)
; "-32768"
(define NUMBER_LENGTH 6)

; The text is a string, or the numbers of a text resource and of an entry in it. Options follow.
(procedure (Print what)
	(if (u< what FIRST_TEXT_ADDRESS)
		(PrintResource what &rest)
	else
		(PrintString what &rest)
	)
)

(procedure (Printf &tmp [buffer TEXT_WORDS])
	(Format @buffer &rest)
	(PrintString @buffer)
)

; Edits the buffer under a prompt, which may have options. FALSE if it is left empty or cancelled.
(procedure (GetInput buffer length)
	(and (Print &rest #edit buffer length) (StrLen buffer))
)

; The number typed, or -1.
(procedure (GetNumber &tmp [digits (+ (/ NUMBER_LENGTH 2) 1)])
	(StrCpy @digits "")
	(if (GetInput @digits NUMBER_LENGTH &rest) (ReadNumber @digits) else -1)
)

(procedure (Confirm)
	(Print &rest #button "Yes" TRUE #button "No" FALSE)
)

(procedure (PrintResource module entry &tmp [buffer TEXT_WORDS])
	(GetFarText module entry @buffer)
	(PrintString @buffer &rest)
)

(procedure (PrintString string option &tmp dialog label picture field buttons modeless i answer)
	(= dialog (Dialog new:))
	(= label ((DText new:) text: string, yourself:))
	(= buttons (List new:))
	(= picture (= field (= modeless NULL)))
	(for ((= i 0)) (< i (- argc 1)) ((++ i))
		(switch [option i]
			(#title (dialog title: [option (++ i)]))
			(#time (dialog time: [option (++ i)]))
			(#window (dialog window: [option (++ i)]))
			(#at (dialog x: [option (++ i)], y: [option (++ i)]))
			(#font (label font: [option (++ i)]))
			(#mode (label mode: [option (++ i)]))
			(#width (label width: [option (++ i)]))
			(#dispose (= modeless TRUE))
			(#icon
				(= picture (DIcon new:))
				(picture view: [option (++ i)], loop: [option (++ i)], cel: [option (++ i)])
			)
			(#edit
				(= field (DEdit new:))
				(field text: [option (++ i)], max: [option (++ i)])
			)
			(#button
				(buttons add: ((DButton new:) text: [option (++ i)], value: [option (++ i)], yourself:))
			)
		)
	)
	(LayOut dialog label picture field buttons)
	; Enter in the field stands for the first button.
	(if field
		(field value: (if (buttons size?) ((buttons at: 0) value?) else TRUE))
	)
	(buttons release:, dispose:)
	(if modeless
		(dialog openModeless:)
		(return dialog)
	)
	(if (= answer (dialog doit:))
		(= answer (answer value?))
	)
	(dialog dispose:)
	answer
)

; The icon goes left of the text, the field under both, and the buttons in rows under that.
(procedure (LayOut dialog label picture field buttons &tmp left top i item)
	(= left MARGIN)
	(if picture
		(dialog add: (picture moveTo: MARGIN MARGIN))
		(= left (+ (picture nsRight?) (* 2 MARGIN)))
	)
	(label moveTo: left MARGIN)
	(if (> (label nsRight?) (- SCREEN_WIDTH (* 3 MARGIN)))
		(label width: (- SCREEN_WIDTH (+ left (* 3 MARGIN))), moveTo: left MARGIN)
	)
	(dialog add: label, setSize:)
	(if field
		(dialog add: (field moveTo: MARGIN (dialog height?)), setSize:)
	)
	(= left MARGIN)
	(= top (+ (dialog height?) 2))
	(for ((= i 0)) (= item (buttons at: i)) ((++ i))
		(item moveTo: left top)
		(if (and i (> (item nsRight?) (- SCREEN_WIDTH (* 3 MARGIN))))
			(item moveTo: MARGIN (= top (+ (item nsBottom?) MARGIN)))
		)
		(= left (+ (item nsRight?) MARGIN))
		(dialog add: item)
	)
)
