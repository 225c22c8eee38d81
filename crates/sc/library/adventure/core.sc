; Events, and the lifetime of the objects that the library makes.

(script# 993)
(include adventure.sh)

(public
	Instantiate 0
	Discard 1
	Undiscard 2
	FreeDiscards 3
	WithBit 4
)

(class Event of Object
	(properties
		type nullEvt
		message 0
		modifiers 0
		y 0
		x 0
		claimed FALSE
	)

	; A copy that holds the next event of the given types, or of any.
	(method (new &tmp event)
		(= event (super new:))
		(event poll: &rest)
		event
	)

	; Takes the next event into this object. Its place is relative to the current port.
	(method (poll types)
		(= claimed FALSE)
		(GetEvent (if argc types else allEvents) self)
		(GlobalToLocal self)
		type
	)

	(method (isKey wanted)
		(and (== type keyDown) (== message wanted))
	)

	; The right button, which arrives as a click with shift down.
	(method (isRightClick)
		(and (== type mouseDown) (& modifiers shiftDown))
	)
)

; Offers an event to each element until one claims it.
(class EventHandler of Set
	(method (handleEvent event)
		(if (not (event claimed?))
			(self firstTrue: #perform eventOffer event)
		)
		(event claimed?)
	)
)

(instance eventOffer of Code
	(method (doit handler event)
		(handler handleEvent: event)
		(event claimed?)
	)
)

; A new object if given a class, else the object itself.
(procedure (Instantiate what)
	(if (& (what -info-?) CLASS) (what new:) else what)
)

; Frees a clone at the end of the cycle. Cyclers, movers and scripts are often disposed of from
; inside their own methods, which must still be able to read their properties.
(procedure (Discard what)
	(if (& (what -info-?) CLONED)
		(discards add: what)
	)
)

; For an object that is put back to work in the cycle in which it was disposed of.
(procedure (Undiscard what)
	(discards delete: what)
)

(procedure (FreeDiscards &tmp what)
	(while (= what (discards at: 0))
		(discards delete: what)
		(DisposeClone what)
	)
)

(procedure (WithBit bits mask isSet)
	(if isSet (| bits mask) else (& bits (~ mask)))
)
