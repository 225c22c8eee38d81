; The garden of the keeper's cottage.

(script# GARDEN)
(include game.sh)
(use Main)

(public garden 0)

(instance garden of Room
	(properties
		picture GARDEN
		west JETTY
		east HEADLAND
		description "The keeper's cottage crouches under its thatch, beside an old pine. The path
			runs west to the jetty and east to the lighthouse."
	)

	(method (init)
		(super init:)
		(door init:, setPri: 7)
		(smoke init:)
		(cottage init:)
		(pine init:)
		(tower init:)
		(flowers init:)
		(if (not (Btst fTookRake))
			(leaningRake init:)
		)
		(if (== prevRoomNum KITCHEN)
			(ego posn: 200 142, setHeading: FACING_DOWN)
		else
			(ego y: (if (== prevRoomNum JETTY) 156 else 146))
		)
		(ego init:)
	)

	(method (doit)
		(super doit:)
		(if (and (not script) (& (ego onControl: TRUE) THRESHOLD) (not (< 45 (ego heading?) 315)))
			(self setScript: goInside)
		)
	)

	(method (describe)
		(if (Said 'look[<around][/!*]')
			(Print description)
			(if (not (Btst fTookRake))
				(Print (leaningRake description?))
			)
		else
			(super describe:)
		)
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((or (Said 'open,knock/door') (Said 'enter[/cottage]') (Said 'knock'))
				(self setScript: goInside)
			)
			((Said 'climb/tree') (Print "Not in these boots."))
			((and (not (Btst fTookRake)) (Said 'take/rake')) (self setScript: takeRake))
		)
	)
)

(instance goInside of Script
	(method (changeState newState)
		(switch (= state newState)
			(0
				(HandsOff)
				(ego setMotion: MoveTo 200 137 self)
			)
			(1
				(ego setHeading: FACING_UP)
				(door setCycle: EndLoop self)
			)
			(2
				(HandsOn)
				(curRoom newRoom: KITCHEN)
			)
		)
	)
)

(instance takeRake of Errand
	(properties
		x 129
		y 137
	)

	(method (act)
		(leaningRake dispose:)
		(ego get: iRake)
		(SolvePuzzle fTookRake 5)
		(Print "You shoulder the rake.")
	)
)

(instance door of Prop
	(properties
		view vCottageDoor
		x 201
		y 130
		cycleSpeed 2
		signal SIG_IGNORE_ACTORS
		noun '/door'
		description "Nobody on Gull Rock has ever locked this one."
	)
)

(instance leaningRake of View
	(properties
		view vRake
		x 138
		y 132
		signal SIG_IGNORE_ACTORS
		noun '/rake'
		description "A long rake leans against the gable."
	)
)

(instance smoke of Scenery
	(properties
		view vSmoke
		x 253
		y 21
		noun '/smoke,chimney'
		description "Somebody is at home."
	)
)

(instance cottage of Feature
	(properties
		nsLeft 114 nsTop 46 nsRight 276 nsBottom 130
		noun '/cottage,window,wall'
		description "Firelight shows in the windows."
	)
)

(instance pine of Feature
	(properties
		nsLeft 20 nsTop 16 nsRight 100 nsBottom 148
		noun '/tree'
		description "The only tree on the island. It has spent its life leaning away from the weather."
	)
)

(instance tower of Feature
	(properties
		nsLeft 294 nsTop 18 nsRight 312 nsBottom 76
		noun '/lighthouse,light,path'
		description "The lighthouse is a short walk to the east."
	)
)

(instance flowers of Feature
	(properties
		nsLeft 0 nsTop 168 nsRight 319 nsBottom 189
		noun '/flower,garden,fence'
		description "Thrift and heather, and whatever else can stand the salt."
	)
)
