; The mail boat comes safely by.

(script# ENDING)
(include game.sh)
(use Main)

(public ending 0)

(instance ending of Room
	(properties
		picture TITLE
		style dpOPEN_CHECKBOARD
	)

	(method (init)
		(super init:)
		(beam init:)
		(ship init:)
		(PlayTune sFinale 1)
		(self setScript: sailPast)
	)
)

(instance sailPast of Script
	(method (changeState newState)
		(switch (= state newState)
			(0 (ship setMotion: MoveTo 92 174 self))
			(1
				(Print "The mail boat puts her helm over, and slides past the reef with a boat's
					length to spare. Her bell rings three times for the keeper.\n\nTonight, that is you."
					#at 6 12
				)
				(theEnd init:)
				(= seconds 3)
			)
			(2 (theGame gameOver: "Thank you for playing Gull Rock." #at 16 84))
		)
	)
)

(instance beam of Scenery
	(properties
		view vBeam
		x 246
		y 72
	)
)

(instance ship of Actor
	(properties
		view vShip
		x -20
		y 174
		xStep 1
		yStep 1
	)

	(method (doit)
		(super doit:)
		(= cel (& (/ x 6) 1))
	)
)

(instance theEnd of View
	(properties
		view vTitles
		loop 1
		x 88
		y 62
	)
)
