; The game object, and what lasts from room to room: the hero, the items and the sounds.

(script# 0)
(include game.sh)

(public myGame 0)

(instance myGame of Game
	(properties
		name "sci-fanmade" ; the name by which ScummVM accepts a game that it does not know
		title "Untitled"
	)

	(method (init)
		(= ego hero)
		(= possibleScore 5)
		(inventory add: brassKey)
		(MenuBar init:)
		(StatusLine enable:)
		(self newRoom: MEADOW)
	)

	(method (changeScore points)
		(super changeScore: points)
		(chime play:)
	)

	; What the player may say in any room, if the room has no answer of its own.
	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((Said 'look/me') (Print "You look ready for an adventure."))
			((and (ego has: iKey) (Said 'take/key')) (Print "You have it already."))
		)
	)
)

(instance hero of Ego
	(properties
		view vHero
		standView vHeroStanding
		baseWidth 12
		x 160
		y 150
	)
)

(instance brassKey of InvItem
	(properties
		name "Brass key"
		said '/key'
		description "It must open something."
		view vKey
	)
)

(instance chime of Sound
	(properties
		number sPoints
		owner TRUE
	)
)
