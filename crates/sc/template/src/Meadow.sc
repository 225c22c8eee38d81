; The first room.

(script# MEADOW)
(include game.sh)

(public meadow 0)

(instance meadow of Room
	(properties
		picture MEADOW
		horizon 108
		description "You are in a meadow with an old oak. A path leads east."
	)

	(method (init)
		(super init:)
		(oak init:)
		(if (not (Btst fTookKey))
			(lostKey init:)
		)
		(ego init:)
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((Said 'climb/tree') (Print "The lowest branch is out of reach."))
			((and (not (ego has: iKey)) (Said 'take/key')) (self setScript: takeKey))
		)
	)
)

; A part of the picture. It answers "look at the tree", and a right click.
(instance oak of Feature
	(properties
		nsLeft 30 nsTop 30 nsRight 130 nsBottom 140
		noun '/tree'
		description "Something glints in the grass beside the oak."
	)
)

(instance lostKey of View
	(properties
		view vKey
		x 112
		y 142
		signal SIG_IGNORE_ACTORS
		noun '/key'
		description "Somebody has dropped a brass key."
	)
)

; Each state starts something, and the next begins when that cues the script.
(instance takeKey of Script
	(method (changeState newState)
		(switch (= state newState)
			(0
				(HandsOff)
				(ego setMotion: MoveTo 126 144 self)
			)
			(1
				(lostKey dispose:)
				(ego get: iKey)
				(SolvePuzzle fTookKey 5)
				(Print "You pick up the key.")
				(HandsOn)
				(self dispose:)
			)
		)
	)
)
