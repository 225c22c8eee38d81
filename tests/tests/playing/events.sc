; Prints each event, after MapKeyToDir has had it.
(script# 0)
(include system.sh)
(public Main 0)

(class Input of Object
	(properties type 0 message 0 modifiers 0 x 0 y 0)
)

(procedure (Main)
	(repeat
		(if (GetEvent $7fff Input)
			(MapKeyToDir Input)
			(Printf "%d %d %d at %d,%d\n"
				(Input type?) (Input message?) (Input modifiers?) (Input x?) (Input y?)
			)
		)
	)
)
