; The top of the lighthouse.

(script# LAMP_ROOM)
(include game.sh)
(use Main)

(public lampRoom 0)

(instance lampRoom of Room
	(properties
		picture LAMP_ROOM
		description "Glass all round, and night behind it. The great lamp stands in the middle. Far
			out, the mail boat is heading straight for the reef."
	)

	(method (init)
		(super init:)
		(lens init:, setPri: 11)
		(mailBoat init:)
		(logbook init:)
		(stair init:)
		(ego posn: 96 170, setHeading: FACING_RIGHT, init:)
	)

	(method (doit)
		(super doit:)
		(if (and (not script) (& (ego onControl: TRUE) THRESHOLD))
			(self newRoom: HEADLAND)
		)
	)

	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((or (Said 'fill/lamp,light') (Said 'pour,use,put/oil'))
				(cond
					((Btst fFilledLamp) (Print "It is full to the brim."))
					((ego has: iOil) (self setScript: fill))
					(else (Print "You have no oil."))
				)
			)
			((or (Said 'light/lamp,light,match') (Said 'use/match') (Said 'turn<on/lamp,light'))
				(cond
					((not (ego has: iMatches)) (Print "You have nothing to light it with."))
					((not (Btst fFilledLamp)) (Print "The wick is dry. The lamp needs oil."))
					(else (self setScript: kindle))
				)
			)
			((Said 'read[/book]') (Print (logbook description?)))
			((or (Said 'exit') (Said 'climb[/stair]') (Said 'go<down')) (self newRoom: HEADLAND))
		)
	)
)

(instance fill of Errand
	(properties
		x 124
		y 152
		heading FACING_RIGHT
	)

	(method (act)
		(ego put: iOil)
		(SolvePuzzle fFilledLamp 5)
		(Print "The oil glugs into the tank, and the needle swings to FULL.")
	)
)

(instance strike of Errand
	(properties
		x 124
		y 152
		heading FACING_RIGHT
	)

	(method (act)
		(Print "The first match breaks. The second goes out. You hold your breath for the third...")
		(lens loop: 1, setCycle: Forward)
		(leftRays init:)
		(rightRays init:)
		(SolvePuzzle fLitLamp 5)
	)
)

(instance kindle of Script
	(method (changeState newState)
		(switch (= state newState)
			(0 (self setScript: strike self))
			(1
				(HandsOff)
				(= seconds 2)
			)
			(2
				(Print "Gull Rock Light blazes out across the sea." #at -1 166)
				(curRoom newRoom: ENDING)
			)
		)
	)
)

(instance lens of Scenery
	(properties
		view vLens
		x 160
		y 111
		cycleSpeed 1
		noun '/lamp,light'
		description "A beehive of prisms, taller than your uncle, around one small wick."
	)
)

(class Rays of View
	(properties
		view vRays
		y 114
		priority 10
		signal (| SIG_IGNORE_ACTORS SIG_FIXED_PRIORITY)
	)
)

(instance leftRays of Rays
	(properties
		loop 1
		x 65
	)
)

(instance rightRays of Rays
	(properties
		x 255
	)
)

(instance mailBoat of Feature
	(properties
		nsLeft 240 nsTop 72 nsRight 262 nsBottom 88
		noun '/boat,sea,window'
		description "The mail boat is holding her course. She cannot see the reef."
	)
)

(instance logbook of Feature
	(properties
		nsLeft 252 nsTop 146 nsRight 288 nsBottom 170
		noun '/book,chest'
		description "Yesterday's entry: \"Wind fresh. Oil low. That gull is watching me.\""
	)
)

(instance stair of Feature
	(properties
		nsLeft 22 nsTop 142 nsRight 82 nsBottom 180
		noun '/stair'
		description "Ninety-nine steps. You counted."
	)
)
