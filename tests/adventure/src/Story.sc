(script# STORY)
(include game.sh)
(use Main)

(public story 0)

(instance story of Room
	(properties
		picture MEADOW_PIC
		horizon 108
		east NEXT_DOOR
		description "The first room."
	)

	(method (init)
		(super init:)
		(self setRegions: WEATHER)
		(oak init:)
		(statue init:, stopUpd:)
		((PicView new:) view: vHero, loop: 2, x: 250, y: 124, init:)
		((Prop new:) view: vKey, x: 40, y: 170, init:, setCycle: Forward)
		(ego init:)
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((Said 'take/coin')
				(ego get: 0 1)
				(SolvePuzzle (- FLAG_COUNT 1) 4)
			)
			((Said 'drop/coin') (ego put: 0 curRoomNum))
			((Said 'hide/man') (statue dispose:))
			((Said 'break') (Bset FLAG_COUNT))
			((Said 'think')
				(Report "at %d,%d score %d coin %d flag %d own global %d"
					(ego x?) (ego y?) score (ego has: 0) (Btst (- FLAG_COUNT 1)) firstOwnGlobal
				)
			)
		)
	)
)

(instance oak of Feature
	(properties
		nsLeft 30 nsTop 30 nsRight 130 nsBottom 140
		noun '/tree'
		description "An oak."
	)
)

(instance statue of View
	(properties
		view vHeroStanding
		x 200
		y 124
		noun '/man'
		description "A statue."
	)
)
