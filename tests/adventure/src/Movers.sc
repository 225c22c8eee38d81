(script# MOVERS)
(include game.sh)
(use Main)

(public movers 0)

(instance movers of Room
	(properties
		picture MEADOW_PIC
		horizon 108
	)

	(method (init)
		(super init:)
		(ego posn: 80 138, init:)
		(walker init:)
		(self setScript: tour)
	)
)

(instance walker of Actor
	(properties
		x 30
		y 138
		baseWidth 12
	)
)

(instance tour of Script
	(method (changeState newState)
		(switch (= state newState)
			(0 (= cycles 1))
			(1
				(Report "the ego left the trunk: %d" (and (ego canBeHere:) (ego inRect: 60 128 100 148)))
				(ego posn: 280 170)
				(walker setCycle: Walk, setMotion: MoveTo 130 138 self)
			)
			(2
				(Where "the oak")
				(walker setAvoider: Avoider, setMotion: MoveTo 130 138 self)
			)
			(3
				(Where "round the oak")
				(walker setMotion: MoveTo 130 20 self)
			)
			(4
				(Where "the horizon")
				(walker setMotion: DPath 160 120 160 160 140 160 self)
			)
			(5
				(Where "a path")
				(walker setMotion: JumpTo 200 150 self)
			)
			(6
				(Where "a jump")
				(walker setMotion: Chase ego 25 self)
			)
			(7
				(Report "chased to within reach: %d" (< 20 (walker distanceTo: ego) 26))
				(walker setMotion: Follow ego 30)
				(ego setMotion: MoveTo 280 112)
				(= seconds 5)
			)
			(8
				(Report "followed: %d" (and (== (ego y?) 112) (<= (walker distanceTo: ego) 30)))
				(walker posn: 200 150, setMotion: Wander 20)
				(= seconds 5)
			)
			(9
				(Report "wandered: %d" (and (walker mover?) (not (walker inRect: 200 150 200 150))))
				(self dispose:)
			)
		)
	)
)

(procedure (Where what)
	(Report "%s: %d,%d,%d loop %d blocked %d"
		what (walker x?) (walker y?) (walker z?) (walker loop?) (walker isBlocked:)
	)
)
