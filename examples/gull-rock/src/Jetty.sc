; The jetty, where a gull has the key and the sea has the oil.

(script# JETTY)
(include game.sh)
(use Main)

(public jetty 0)

(instance jetty of Room
	(properties
		picture JETTY
		east GARDEN
		description "The sun is going down behind the jetty. Your boat lies on the sand, and a path
			climbs east towards the cottage."
	)

	(method (init)
		(super init:)
		(sparkles init:)
		(sun init:)
		(tower init:)
		(boat init:)
		(planks init:)
		(sea init:)
		(if (not (Btst fFedGull))
			(gull init:, setCycle: Forward)
		)
		(if (not (Btst fLandedOil))
			(floatingCan init:)
		)
		(if (== prevRoomNum TITLE)
			(ego posn: 140 130, setHeading: FACING_LEFT)
			(self setScript: arrival)
		)
		(ego init:)
	)

	(method (describe)
		(if (Said 'look[<around][/!*]')
			(Print description)
			(if (not (Btst fFedGull))
				(Print "A gull stands on the last post, with something bright in its beak.")
			)
			(if (not (Btst fLandedOil))
				(Print "A red can bobs in the water beyond the end of the jetty.")
			)
		else
			(super describe:)
		)
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((Said 'enter,row,use,push/boat') (Print "You have only just got here."))
		)
	)
)

(instance arrival of Script
	(method (changeState newState)
		(switch (= state newState)
			(0 (= cycles 2))
			(1
				(Print "Sunset, and the light on Gull Rock is still dark. The mail boat passes the reef
					within the hour, and Uncle Tobias has never once been late.")
				(self dispose:)
			)
		)
	)
)

; The jetty can be reached only from its landward end.
(class JettyErrand of Errand
	(properties
		heading FACING_LEFT
	)

	(method (approach)
		(if (ego inRect: 0 120 190 135)
			(super approach:)
		else
			(ego setMotion: DPath 196 130 x y self)
		)
	)
)

(instance gull of Actor
	(properties
		view vGull
		x 41
		y 107
		cycleSpeed 8
		illegalBits 0
		signal (| SIG_IGNORE_ACTORS SIG_IGNORE_HORIZON SIG_FIXED_LOOP)
		noun '/gull'
		description "A fat gull. The thing in its beak is a brass key."
	)

	(method (doit)
		(super doit:)
		(if (and (Btst fStillScenery) (not mover))
			(= cel 0)
		)
	)

	(method (handleEvent event)
		(cond
			((or (!= (event type?) saidEvent) mover))
			((or (Said 'feed/gull') (Said 'give,feed,throw,use,show/fish') (Said 'give/gull/fish'))
				(if (ego has: iHerring)
					(curRoom setScript: feedGull)
				else
					(Print "You have nothing that a gull would eat.")
				)
			)
			((Said 'take,catch/gull,key') (Print "The gull leans out of reach. It wants a better offer."))
			((Said 'look/key') (Print "It looks very like the key of the lighthouse."))
			((Said 'talk') (Print "The gull is too well brought up to speak with its mouth full."))
			((or (Said 'hit/gull') (Said '/gull/rake')) (Print "It would drop the key in the sea."))
		)
	)
)

(instance feedGull of JettyErrand
	(properties
		x 64
		y 128
	)

	(method (act)
		(ego put: iHerring, get: iKey)
		(SolvePuzzle fFedGull 10)
		(Print "The gull considers the key. It considers the herring. You catch the key as it falls.")
		(gull setScript: flyAway)
	)
)

(instance flyAway of Script
	(method (changeState newState)
		(switch (= state newState)
			(0 (client loop: 1, cycleSpeed: 1, setPri: 14, setStep: 5 3, setMotion: MoveTo 220 -4 self))
			(1 (client dispose:))
		)
	)
)

(instance floatingCan of Scenery
	(properties
		view vOilCan
		x 16
		y 142
		cycleSpeed 5
		noun '/oil'
		description "A can of lamp oil, a few feet farther off than your arm is long."
	)

	(method (handleEvent event)
		(cond
			((!= (event type?) saidEvent))
			((not (or (Said 'take,catch,pull,rake/oil') (Said 'use/rake'))))
			((ego has: iRake) (curRoom setScript: landOil))
			(else (Print "You can't reach it. You need something long, with a hook or teeth."))
		)
	)
)

(instance landOil of JettyErrand
	(properties
		x 52
		y 131
		view vWrenRaking
	)

	(method (act)
		(ego get: iOil)
		(SolvePuzzle fLandedOil 10)
		(Print "A tooth of the rake catches the handle, and you haul in the can of oil.")
		(floatingCan dispose:)
	)
)

(instance sparkles of Scenery
	(properties
		view vSparkles
		x 66
		y 103
	)
)

(instance sun of Feature
	(properties
		nsLeft 50 nsTop 54 nsRight 94 nsBottom 80
		noun '/sun,sky,cloud'
		description "Ten minutes of daylight are left, at the most."
	)
)

(instance tower of Feature
	(properties
		nsLeft 236 nsTop 10 nsRight 256 nsBottom 60
		noun '/lighthouse,light,cliff'
		description "The lighthouse stands dark on the cliff."
	)
)

(instance boat of Feature
	(properties
		nsLeft 206 nsTop 134 nsRight 288 nsBottom 162
		noun '/boat,oar'
		description "You rowed it over from the village, and have the blisters to prove it."
	)
)

(instance planks of Feature
	(properties
		nsLeft 28 nsTop 120 nsRight 186 nsBottom 138
		noun '/jetty,post,rope'
		description "Most of the planks can be trusted."
	)
)

(instance sea of Feature
	(properties
		nsLeft 0 nsTop 80 nsRight 200 nsBottom 120
		noun '/sea,beach,rock'
		description "The tide is coming in over the reef, and hiding it nicely."
	)
)
