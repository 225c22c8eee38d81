; The player: the character in the room, and the keyboard and mouse behind it.

(script# 989)
(include adventure.sh)

(public
	HandsOff 0
	HandsOn 1
)

; An edge counts as reached within a step and this many pixels, so that a click near it leaves.
(define EDGE_SLACK 3)

; What fits in an input field as wide as the screen.
(define INPUT_LENGTH 45)
(define INPUT_ROW 156)

(local
	[inputLine (+ (/ INPUT_LENGTH 2) 1)]
	[lastLine (+ (/ INPUT_LENGTH 2) 1)]
)

(class Ego of Actor
	(properties
		edgeHit EDGE_NONE
		steering dirStop ; the arrow key that it is following
		standView -1 ; the view to show while it stands still, if it has one
	)

	(method (init)
		(super init:)
		(if (not cycler)
			(self setWalking:)
		)
		(if (not avoider)
			(self setAvoider: Avoider)
		)
		self
	)

	(method (doit)
		(super doit:)
		(= edgeHit (if mover (self edgeAhead:) else EDGE_NONE))
	)

	; Back to ordinary walking, after a scene that gave it another cycler, loop or priority.
	(method (setWalking)
		(self setLoop: -1, setPri: -1)
		(if (== standView -1)
			(self setCycle: Walk)
		else
			(self setCycle: StopWalk standView)
		)
	)

	; Sent when a new room has been set up. A walk by arrow key goes on across the edge.
	(method (arrive direction)
		(if (and (cast contains: self) (User controls?) (not mover))
			(self findPosn:)
			(if edgeHit
				(self setDirection: direction)
			)
		)
		(= edgeHit EDGE_NONE)
	)

	(method (edgeAhead)
		(cond
			((and (<= x (+ xStep EDGE_SLACK)) (> heading 180)) EDGE_LEFT)
			((and (>= x (- SCREEN_WIDTH (+ xStep EDGE_SLACK))) (< 0 heading 180)) EDGE_RIGHT)
			((and (>= y (- SCREEN_HEIGHT (+ yStep EDGE_SLACK))) (< 90 heading 270)) EDGE_BOTTOM)
			((and curRoom (<= y (+ (curRoom horizon?) yStep)) (not (<= 90 heading 270))) EDGE_TOP)
			(else EDGE_NONE)
		)
	)

	; A script may walk it out of the picture. The player may not.
	(method (canBeHere)
		(and
			(super canBeHere:)
			(or (not (User controls?)) (and (u< x SCREEN_WIDTH) (u< y SCREEN_HEIGHT)))
		)
	)

	(method (setMotion)
		(= steering dirStop)
		(super setMotion: &rest)
	)

	(method (setDirection direction)
		(super setDirection: direction)
		(= steering direction)
	)

	; The key that it is already following stops it.
	(method (steer event)
		(cond
			((== (event type?) directionEvent)
				(self setDirection:
					(if (and mover (== steering (event message?))) dirStop else (event message?))
				)
			)
			((== (event type?) mouseDown)
				(self setMotion: MoveTo (event x?) (event y?))
			)
		)
	)

	; An item is an InvItem, or its place in the inventory.
	(method (get item &tmp i)
		(for ((= i 0)) (< i argc) ((++ i))
			((inventory itemFor: [item i]) moveTo: self)
		)
	)

	(method (put item newOwner)
		(if (self has: item)
			((inventory itemFor: item) moveTo: (if (> argc 1) newOwner else -1))
		)
	)

	(method (has item)
		((inventory itemFor: item) ownedBy: self)
	)
)

; Reads the keyboard and the mouse, and passes what happens to whoever may want it.
(class User of Object
	(properties
		controls TRUE
		input TRUE
		prompt "What now?"
	)

	(method (canControl allow)
		(if argc
			(= controls allow)
		)
		controls
	)

	(method (canInput allow)
		(if argc
			(= input allow)
		)
		input
	)

	(method (doit)
		(while (and (not quit) (not (theGame isChangingRoom:)) (userEvent poll:))
			(if (& (userEvent type?) (| keyDown mouseDown directionEvent))
				(CloseModeless)
			)
			(self handleEvent: userEvent)
		)
	)

	(method (handleEvent event)
		(MapKeyToDir event)
		(cond
			((Dispatch event))
			((event isRightClick:)
				(if input
					(Describe event)
				)
			)
			((& (event type?) (| directionEvent mouseDown))
				(if (and controls ego (cast contains: ego))
					(ego steer: event)
				)
			)
			((and input (== (event type?) keyDown) (self getInput: event))
				(event type: saidEvent)
				(if (and (Parse @inputLine event) (not (event claimed?)))
					(self said: event)
				)
			)
		)
	)

	; Opens the input line if the key starts one. F3 and the space bar bring back the last.
	(method (getInput event &tmp pressed)
		(= pressed (event message?))
		(cond
			((or (== pressed KEY_F3) (== pressed KEY_SPACE))
				(StrCpy @inputLine @lastLine)
			)
			((< KEY_SPACE pressed 256)
				(Format @inputLine "%c" pressed)
			)
			(else (return FALSE))
		)
		(if (and (Print prompt #edit @inputLine INPUT_LENGTH #at -1 INPUT_ROW) (HasWords @inputLine))
			(StrCpy @lastLine @inputLine)
			(return TRUE)
		)
		FALSE
	)

	(method (said event)
		(if (and (not (Dispatch event)) curRoom)
			(curRoom describe:)
		)
		(if (and (not (event claimed?)) (Said 'look>') (not (inventory describe: event)))
			(Describe event)
		)
		(if (not (event claimed?))
			(theGame pragmaFail: @inputLine)
		)
	)
)

(instance userEvent of Event)

; From the most particular to the most general, after the menus.
(procedure (Dispatch event)
	(if theMenuBar
		(theMenuBar handleEvent: event)
	)
	(cast handleEvent: event)
	(addToPics handleEvent: event)
	(features handleEvent: event)
	(if (not (regions handleEvent: event))
		(theGame handleEvent: event)
	)
	(event claimed?)
)

(procedure (Describe event)
	(or
		(cast firstTrue: #describe event)
		(addToPics firstTrue: #describe event)
		(features firstTrue: #describe event)
	)
)

(procedure (HasWords line &tmp i)
	(for ((= i 0)) (StrAt line i) ((++ i))
		(if (!= (StrAt line i) KEY_SPACE)
			(return TRUE)
		)
	)
	FALSE
)

; Takes the ego and the input line from the player, for a scene.
(procedure (HandsOff)
	(User canControl: FALSE, canInput: FALSE)
	(if ego
		(ego setMotion: NULL)
	)
)

(procedure (HandsOn)
	(User canControl: TRUE, canInput: TRUE)
)
