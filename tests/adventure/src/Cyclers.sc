(script# CYCLERS)
(include game.sh)
(use Main)

(public cyclers 0)

(local [shown 20])

(instance cyclers of Room
	(properties
		picture MEADOW_PIC
	)

	(method (init)
		(super init:)
		(dancer init:, setScript: dance)
	)
)

; Notes the cel of each cycle.
(instance dancer of Prop
	(properties
		x 200
		y 150
	)

	(method (doit)
		(super doit:)
		(if cycler
			(Format (StrEnd @shown) "%d" cel)
		)
	)
)

(instance dance of Script
	(method (changeState newState)
		(if newState
			(Report "%s: %s." register @shown)
		)
		(StrCpy @shown "")
		(switch (= state newState)
			(0 (= register "EndLoop") (client setCycle: EndLoop self))
			(1 (= register "BegLoop") (client setCycle: Beg self))
			(2 (= register "CycleTo") (client setCycle: CycleTo 4 -1 self))
			(3 (= register "Forward") (client setCycle: Forward) (= cycles 5))
			(4 (= register "Reverse") (client cycleSpeed: 1, cel: 1, setCycle: Reverse) (= cycles 6))
			(5 (client dispose:))
		)
	)
)
