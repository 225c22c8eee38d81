; The kitchen, where Uncle Tobias explains everything.

(script# KITCHEN)
(include game.sh)
(use Main)

(public kitchen 0)

(instance kitchen of Room
	(properties
		picture KITCHEN
		south GARDEN
		description "Uncle Tobias sits by the fire with one foot on a stool. Herring hang on a line
			by the window."
	)

	(method (init)
		(super init:)
		(uncle init:, ignoreActors: FALSE)
		(fire init:)
		(painting init:)
		(table init:)
		(dresser init:)
		(line init:)
		(panes init:)
		(if (not (Btst fTookHerring))
			(hangingHerring init:)
		)
		(ego posn: 160 178, setHeading: FACING_UP, init:)
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((or (Said 'talk,ask>') (Said 'help/uncle>'))
				(event claimed: TRUE)
				(Advise)
			)
			((Said 'take/fish')
				(if (Btst fTookHerring)
					(Print "The rest are for breakfast.")
				else
					(self setScript: takeHerring)
				)
			)
			((and (not (ego has: iMatches)) (Said 'take/match')) (Advise))
			((Said 'take/lamp,candle') (Print "It would blow out before you reached the gate."))
			((Said 'exit') (self newRoom: south))
		)
	)
)

; He always speaks of the next thing to be done.
(procedure (Advise)
	(cond
		((SolvePuzzle fMetUncle 5)
			(Speak "Wren! Thank goodness. I was bringing the oil up from the jetty when that pirate
				of a gull snatched my key.")
			(Speak "I gave chase. The can went in the sea, and my ankle went the other way. You must
				light the lamp tonight. Here, take my matches.")
			(ego get: iMatches)
		)
		((not (Btst fFedGull)) (Speak "That bird would sell its own mother for a herring."))
		((not (Btst fLandedOil)) (Speak "No oil, no light. Try the garden for something to fish with."))
		(else (Speak "Up you go, then. Fill her first, and light her after."))
	)
)

(procedure (Speak words)
	(Print words #title "Uncle Tobias" #icon vPortrait 0 0)
)

(instance takeHerring of Errand
	(properties
		x 122
		y 128
	)

	(method (act)
		(hangingHerring dispose:)
		(ego get: iHerring)
		(SolvePuzzle fTookHerring 5)
		(Print "You jump, and come down with the biggest herring.")
	)
)

(instance uncle of Scenery
	(properties
		view vUncle
		x 156
		y 142
		yStep 8
		cycleSpeed 7
		noun '/uncle,foot,chair'
		description "His foot is bandaged to the size of a loaf. He looks as if he has plenty to say."
	)
)

(instance fire of Scenery
	(properties
		view vFire
		x 191
		y 118
		cycleSpeed 2
		noun '/fire'
		description "Driftwood, burning merrily under the kettle."
	)
)

(instance hangingHerring of View
	(properties
		view vHerring
		x 128
		y 67
		signal SIG_IGNORE_ACTORS
	)
)

(instance line of Feature
	(properties
		nsLeft 110 nsTop 48 nsRight 155 nsBottom 68
		noun '/fish,rope'
		description "Smoked herring, hung up by their tails."
	)
)

(instance painting of Feature
	(properties
		nsLeft 176 nsTop 38 nsRight 206 nsBottom 58
		noun '/painting'
		description "The mail boat, on a better day than this may turn out to be."
	)
)

(instance table of Feature
	(properties
		nsLeft 38 nsTop 112 nsRight 114 nsBottom 160
		noun '/table,lamp,bread'
		description "Supper is laid for one, and has not been touched."
	)
)

(instance dresser of Feature
	(properties
		nsLeft 234 nsTop 42 nsRight 272 nsBottom 122
		noun '/dresser,plate'
		description "Six good plates, from six different wrecks."
	)
)

(instance panes of Feature
	(properties
		nsLeft 56 nsTop 38 nsRight 108 nsBottom 84
		noun '/window,sea,sky'
		description "The last of the sunset is draining into the sea."
	)
)
