(script# TIMING)
(include game.sh)
(use Main)

(public timing 0)

(local elapsed)

(instance timing of Room
	(properties
		picture MEADOW_PIC
	)

	(method (init)
		(super init:)
		(self setScript: waits)
	)

	(method (doit)
		(super doit:)
		(++ elapsed)
	)
)

(instance waits of Script
	(method (changeState newState)
		(switch (= state newState)
			(0 (= cycles 1))
			(1 (= elapsed 0) (= cycles 7))
			(2 (Took "cycles") (= ticks 20))
			(3 (Took "ticks") (= seconds 2))
			(4 (Took "seconds") ((Timer setCycle: self 2) dispose:) (Timer setReal: self 1))
			(5 (Took "a timer") (self setScript: (Helper new:) self 42))
			(6
				(Report "the helper gave %d" [newState 1])
				(tune play: self)
			)
			(7
				(Report "the sound ended with %d, playing %d" (tune prevSignal?) (tune isPlaying:))
				(tune loop: -1, play:, fade: self)
			)
			(8 (Report "faded, playing %d" (tune isPlaying:)))
		)
	)
)

; A clone that disposes of itself from inside its own method.
(class Helper of Script
	(method (changeState newState)
		(switch (= state newState)
			(0 (= cycles 1))
			(1 (++ register) (self dispose:))
		)
	)
)

(instance tune of Sound
	(properties
		number 1
	)
)

(procedure (Took what)
	(Report "%s took %d" what elapsed)
	(= elapsed 0)
)
