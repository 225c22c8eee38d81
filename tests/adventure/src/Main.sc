; Asks which room to try. Rooms write what they find to standard output.

(script# 0)
(include game.sh)

(public
	trial 0
	Report 1
)

(global firstOwnGlobal FIRST_GAME_GLOBAL)

(synonyms (tree bush))

(instance trial of Game
	(properties
		name "sci-fanmade"
		title "Trial"
	)

	(method (init)
		(= ego hero)
		(= possibleScore 9)
		(inventory add: coin map)
		(MenuBar init:)
		(StatusLine enable:)
		(self newRoom: (GetNumber "Which room?"))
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

(instance coin of InvItem
	(properties
		name "Coin"
		said '/coin'
		description "A bent coin."
		view vKey
	)
)

(instance map of InvItem
	(properties
		name "Map"
		said '/map'
		description "A torn map."
	)
)

(procedure (Report &tmp [line 60])
	(Format @line &rest)
	(FPuts STDOUT @line)
	(FPuts STDOUT "\n")
)
