; The foot of the lighthouse, and its locked door.

(script# HEADLAND)
(include game.sh)
(use Main)

(public headland 0)

(instance headland of Room
	(properties
		picture HEADLAND
		west GARDEN
		description "The lighthouse goes up and up into the first stars. There is a stout door at
			its foot. The cottage is back to the west."
	)

	(method (init)
		(super init:)
		(door init:, setPri: 7)
		(tower init:)
		(moon init:)
		(reef init:)
		(if (Btst fUnlockedTower)
			(door setCel: (door lastCel:))
		)
		(if (== prevRoomNum LAMP_ROOM)
			(ego posn: 228 152, setHeading: FACING_DOWN)
		else
			(ego y: 156)
		)
		(ego init:)
	)

	(method (doit)
		(super doit:)
		(if (and (not script) (Btst fUnlockedTower) (& (ego onControl:) THRESHOLD))
			(self setScript: climb)
		)
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((Said 'knock[/door]') (Print "Ninety-nine stairs repeat it back to you."))
			((not (WantsIn)))
			((Btst fUnlockedTower) (self setScript: climb))
			((ego has: iKey) (self setScript: unlock))
			(else (Print "The door is locked."))
		)
	)
)

(procedure (WantsIn)
	(or (Said 'open,unlock/door') (Said 'use/key') (Said 'enter,climb[/lighthouse,stair,door]'))
)

(instance unlock of Errand
	(properties
		x 228
		y 148
	)

	(method (act)
		(SolvePuzzle fUnlockedTower 5)
		(Print "The key smells of gull, but the lock doesn't mind.")
		(door setCycle: EndLoop)
	)
)

(instance climb of Script
	(method (changeState newState)
		(switch (= state newState)
			(0
				(HandsOff)
				(ego setMotion: MoveTo 228 146 self)
			)
			(1 (ego ignoreControl: ctlWHITE, setMotion: MoveTo 228 136 self))
			(2
				(ego observeControl: ctlWHITE)
				(HandsOn)
				(curRoom newRoom: LAMP_ROOM)
			)
		)
	)
)

(instance door of Prop
	(properties
		view vTowerDoor
		x 228
		y 137
		cycleSpeed 2
		signal SIG_IGNORE_ACTORS
		noun '/door,lock'
		description "Oak and iron, with a brass lock."
	)
)

(instance tower of Feature
	(properties
		nsLeft 184 nsTop 0 nsRight 280 nsBottom 136
		noun '/lighthouse,light,window'
		description "Lit every night for eighty years. So far."
	)
)

(instance moon of Feature
	(properties
		nsLeft 90 nsTop 16 nsRight 118 nsBottom 44
		noun '/moon,sky,star'
		description "Pretty, but no use to steer by."
	)
)

(instance reef of Feature
	(properties
		nsLeft 0 nsTop 93 nsRight 180 nsBottom 124
		noun '/sea,rock,cliff'
		description "The reef shows its teeth between the waves."
	)
)
