; The game object, and what lasts from room to room: Wren, her things and the music.

(script# 0)
(include game.sh)

(public
	gullRock 0
	PlayTune 1
)

(define STILL_SCENERY_ITEM $401)

(instance gullRock of Game
	(properties
		name "sci-fanmade" ; the name by which ScummVM accepts a game that it does not know
		title "Gull Rock"
		saveId "gull"
	)

	(method (init)
		(= ego wren)
		(= possibleScore 50)
		(= speed 3)
		(= systemWindow skyWindow)
		(inventory add: herring brassKey rake oilCan matches)
		(menus init:)
		(StatusLine enable:)
		(self newRoom: TITLE)
	)

	(method (changeScore points)
		(super changeScore: points)
		(chime play:)
	)

	(method (showAbout)
		(Print "A short adventure, made of text files and PNGs." #title title)
	)

	; What any room may be asked, if the room itself has no answer.
	(method (handleEvent event)
		(cond
			((super handleEvent: event))
			((!= (event type?) saidEvent))
			((Said 'look/me,wren') (Print "Twelve years old, in an oilskin that you will grow into."))
			((and (ego has: iHerring) (Said 'eat/fish'))
				(Print "Somebody else on this rock would like it far more than you.")
			)
			((and (ego has: iMatches) (Said 'light,use/match'))
				(Print "There are only three. Save them for the lamp.")
			)
			((and (ego has: iOil) (Said 'drink/oil')) (Print "The lamp is thirstier."))
			((Said 'swim') (Print "In November?"))
			((Said 'talk') (Print "Only the wind answers."))
			((Said 'listen') (Print "Waves, and a long way off, the bell of the mail boat."))
			((Said 'take>') (self refuseToTake: event))
		)
		(event claimed?)
	)

	(method (refuseToTake event &tmp item)
		(= item (inventory saidMe:))
		(event claimed: TRUE)
		(cond
			((not item) (Print "You have no use for that tonight."))
			((ego has: item) (Print "You have it already."))
			(else (Print "There is none here to take."))
		)
	)
)

(instance wren of Ego
	(properties
		view vWren
		standView vWrenStanding
		cycleSpeed 1
		baseWidth 12
	)
)

(instance menus of MenuBar
	(method (init)
		(super init:)
		(AddMenu "_Scenery_" "Still or moving`#4")
	)

	(method (choose item)
		(cond
			((!= item STILL_SCENERY_ITEM) (super choose: item))
			((Btst fStillScenery) (Bclr fStillScenery))
			(else (Bset fStillScenery))
		)
	)
)

; A prop that moves for atmosphere, unless the player has asked for stillness.
(class Scenery of Prop
	(properties
		signal SIG_IGNORE_ACTORS
		cycleSpeed 3
	)

	(method (init)
		(super init:)
		(self setCycle: Forward)
	)

	(method (doit)
		(super doit:)
		(if (and (Btst fStillScenery) cycler (cycler isMemberOf: Forward))
			(= cel 0)
		)
	)
)

; Wren walks to a spot and reaches out. An instance says what happens then, in act.
(class Errand of Script
	(properties
		x 0
		y 0
		heading FACING_UP
		view vWrenReaching
	)

	(method (changeState newState)
		(switch (= state newState)
			(0
				(HandsOff)
				(self approach:)
			)
			(1
				(ego
					view: view,
					setLoop: (switch heading (FACING_RIGHT 0) (FACING_LEFT 1) (else 2)),
					cel: 0,
					setCycle: EndLoop self
				)
			)
			(2
				(self act:)
				(ego setCycle: BegLoop self)
			)
			(3
				(ego view: vWren, setWalking:, setHeading: heading)
				(HandsOn)
				(self dispose:)
			)
		)
	)

	(method (approach)
		(ego setMotion: MoveTo x y self)
	)

	(method (act)
		self
	)
)

; Dialogs open in the sky, where they hide nothing that matters.
(instance skyWindow of Window
	(properties
		y 12
	)
)

(procedure (PlayTune tune times)
	(music number: tune, loop: times, play:)
)

(instance music of Sound
	(properties
		owner TRUE
	)
)

(instance chime of Sound
	(properties
		number sPoints
		priority 5
		owner TRUE
	)
)

(instance herring of InvItem
	(properties
		name "Smoked herring"
		said '/fish'
		description "You can smell it through your pocket."
		view vItems
		loop iHerring
	)
)

(instance brassKey of InvItem
	(properties
		name "Brass key"
		said '/key'
		description "The key of the lighthouse, with a few new scratches."
		view vItems
		loop iKey
	)
)

(instance rake of InvItem
	(properties
		name "Rake"
		said '/rake'
		description "It adds five feet to your reach."
		view vItems
		loop iRake
	)
)

(instance oilCan of InvItem
	(properties
		name "Can of oil"
		said '/oil'
		description "Best lamp oil. The cap has kept the sea out."
		view vItems
		loop iOil
	)
)

(instance matches of InvItem
	(properties
		name "Matches"
		said '/match'
		description "Three left, and all of them dry."
		view vItems
		loop iMatches
	)
)
