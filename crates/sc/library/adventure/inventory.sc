; What can be carried.

(script# 981)
(include adventure.sh)

; Rows of names that fit on the screen. Further items go in another column.
(define ROWS 11)
; Three columns of this width fit.
(define NAME_WIDTH 96)

; Items outlive rooms, so declare them in script 0.
(class InvItem of Object
	(properties
		said NULL ; a word-string such as '/key'
		description NULL
		owner 0 ; the ego, another object, or a room's number
		view -1 ; its picture, if it has one
		loop 0
		cel 0
	)

	(method (moveTo newOwner)
		(= owner newOwner)
		self
	)

	(method (ownedBy someone)
		(== owner someone)
	)

	(method (saidMe)
		(and said (Said said))
	)

	(method (describe)
		(and (self ownedBy: ego) (self saidMe:) (self showSelf:))
	)

	(method (showSelf &tmp words)
		(= words (if description description else name))
		(if (== view -1)
			(Print words #title name)
		else
			(Print words #title name #icon view loop cel)
		)
		self
	)
)

; Every item of the game, whoever has it. The class itself is the list.
(class Inventory of Set
	(properties
		carrying "You are carrying:"
		empty "You are carrying nothing."
	)

	(method (itemFor item)
		(if (IsObject item) item else (self at: item))
	)

	; The first item that the sentence names. The sentence is then claimed.
	(method (saidMe)
		(self firstTrue: #saidMe)
	)

	; The first item that someone has.
	(method (ownedBy someone)
		(self firstTrue: #ownedBy someone)
	)

	(method (describe)
		(self firstTrue: #describe)
	)

	; Lists what someone has, and shows the item that the player picks.
	(method (showSelf someone &tmp dialog picked)
		(if (not argc)
			(= someone ego)
		)
		(if (not (self ownedBy: someone))
			(Print empty)
			(return)
		)
		(= dialog ((Dialog new:) title: carrying, yourself:))
		(self addNames: dialog someone)
		(if (= picked (dialog doit:))
			(= picked (picked value?))
		)
		(dialog dispose:)
		(if picked
			(picked showSelf:)
		)
	)

	(method (addNames dialog someone &tmp node item entry left top)
		(= left (= top MARGIN))
		(for ((= node (self first:))) node ((= node (NextNode node)))
			(= item (NodeValue node))
			(contif (not (item ownedBy: someone)))
			(= entry (DButton new:))
			(entry text: (item name?), value: item, width: NAME_WIDTH, moveTo: left top)
			(dialog add: entry)
			(= top (+ (entry nsBottom?) 3))
			(if (not (mod (dialog size?) ROWS))
				(dialog setSize:)
				(= left (dialog width?))
				(= top MARGIN)
			)
		)
	)
)
