; A property that is sent to super is that of the superclass itself, not the receiver's.
(include test.sh)
(class Base of Object (properties size 1) (method (doit) size))
(class Middle of Base (properties size 2))
(instance thing of Middle
	(properties size 3)
	(method (init &tmp i)
		(Show (super size?) (super doit:))
		(for ((= i 0)) (< i 3) ((++ i))
			(super size: (+ (super size?) 10))
			(Step (super size: (+ (super size?) 100) doit:))
		)
		(Show size (Middle size?) (Base size?))
	)
)
(procedure (Main)
	(thing init:)
	; => 2 3
	; => <3><3><3>3 332 1
)
