; The main loop, and the rooms and regions that it loads.
; Room shares this script with Game because ScummVM looks for it as soon as script 0 is loaded.

(script# 994)
(include adventure.sh)

(define DEFAULT_SPEED 4)
(define ARROW_CURSOR 999)
(define NO_PICTURE -1)

; How far inside the picture the ego arrives: clear of the strip that counts as leaving.
(define ARRIVAL_X 14)
(define ARRIVAL_Y 8)

(class Game of Object
	(properties
		title NULL
		script NULL
		saveId "game" ; what the files of saved games are named after
		number 0 ; the script whose synonyms hold in every room
		roomWanted FALSE
	)

	(method (play)
		(= theGame self)
		; The kernel needs a list even while nobody is in it.
		(= cast ((EventHandler new:) elements: (NewList), yourself:))
		(= features (EventHandler new:))
		(= regions (EventHandler new:))
		(= addToPics (EventHandler new:))
		(= timers (Set new:))
		(= sounds (Set new:))
		(= discards (Set new:))
		(= inventory Inventory)
		(= systemWindow Window)
		(= speed DEFAULT_SPEED)
		(= showStyle PLAIN)
		(= version "1")
		(self setCursor: (= normalCursor ARROW_CURSOR), init:, run:)
	)

	; The interpreter starts here after a restore, with the objects back and the screen not.
	(method (replay)
		(CloseModeless)
		(cast eachElementDo: #underBits 0)
		(if curRoom
			(curRoom redraw:)
		)
		(self setCursor: theCursor, setSynonyms:)
		(StatusLine doit:)
		(DoSound RestoreSound)
		(self run:)
	)

	(method (run)
		(while (not quit)
			(self doit:)
			(Wait speed)
		)
		(sounds eachElementDo: #dispose)
	)

	; One cycle. Cues come after Animate, so that what they answer to is already on the screen.
	(method (doit)
		(if (self isChangingRoom:)
			(self changeRoom:)
		)
		(if isStatusDue
			(DrawDueStatus)
		)
		(cast eachElementDo: #doit)
		(Animate (cast elements?) FALSE)
		(cast eachElementDo: #motionCue)
		(sounds eachElementDo: #check)
		(timers eachElementDo: #doit)
		(if modelessDialog
			(modelessDialog check:)
		)
		(if script
			(script doit:)
		)
		(regions eachElementDo: #doit)
		(if (not (self isChangingRoom:))
			(User doit:)
		)
		(FreeDiscards)
	)

	; The change waits for the next cycle, when no code of the old room is running.
	(method (newRoom roomNumber)
		(= newRoomNum roomNumber)
		(= roomWanted TRUE)
	)

	(method (isChangingRoom)
		(or roomWanted (!= newRoomNum curRoomNum))
	)

	(method (changeRoom &tmp direction)
		(= direction (if (and ego (ego mover?)) (ego steering?) else dirStop))
		(self leaveRoom:)
		(= prevRoomNum curRoomNum)
		(= curRoomNum newRoomNum)
		(= roomWanted FALSE)
		(FlushResources curRoomNum)
		(self startRoom: curRoomNum, setSynonyms:)
		(if ego
			(ego arrive: direction)
		)
		(Animate (cast elements?) FALSE)
	)

	(method (leaveRoom &tmp leaving node region)
		(CloseModeless)
		(cast eachElementDo: #dispose, eachElementDo: #delete)
		(addToPics eachElementDo: #dispose)
		(features eachElementDo: #dispose)
		(timers eachElementDo: #dispose)
		(sounds eachElementDo: #leaveRoom)
		(= leaving (List new:))
		(for ((= node (regions first:))) node ((= node (NextNode node)))
			(= region (NodeValue node))
			(if (or (== region curRoom) (not (region keep?)))
				(leaving add: region)
			)
		)
		(leaving eachElementDo: #dispose)
		; A clone needs its class, which may be in one of the scripts that are about to go.
		(FreeDiscards)
		(while (= region (leaving at: 0))
			(leaving delete: region)
			(DisposeScript (region number?))
		)
		(leaving dispose:)
		(= curRoom NULL)
	)

	(method (startRoom roomNumber)
		(= curRoom (ScriptID roomNumber 0))
		(regions addToFront: curRoom)
		(curRoom number: roomNumber, init:)
	)

	(method (setSynonyms)
		(regions add: self)
		(SetSynonyms regions)
		(regions delete: self)
	)

	(method (handleEvent event)
		(if script
			(script handleEvent: event)
		)
		(event claimed?)
	)

	(method (setScript newScript)
		(AttachScript self newScript &rest)
	)

	(method (cue)
		(if script
			(script cue: &rest)
		)
	)

	(method (changeScore points)
		(+= score points)
		(StatusLine doit:)
	)

	; Gives the speed that it replaces.
	(method (setSpeed ticks &tmp previous)
		(= previous speed)
		(= speed (if (< ticks 1) 1 else ticks))
		previous
	)

	; Gives the cursor that it replaces.
	(method (setCursor newCursor visible &tmp previous)
		(= previous theCursor)
		(SetCursor (= theCursor newCursor) (if (> argc 1) visible else (HaveMouse)))
		previous
	)

	; ScummVM writes a call of its own dialog over the first eleven bytes of save and of restore,
	; so neither may be shorter.
	(method (save)
		(CloseModeless)
		(SaveDialog saveId version)
	)

	(method (restore)
		(CloseModeless)
		(RestoreDialog saveId version)
	)

	(method (restart)
		(CloseModeless)
		(sounds eachElementDo: #dispose)
		(RestartGame)
	)

	(method (quitGame)
		(= quit TRUE)
	)

	; Takes the arguments of Print, and keeps asking until the player has chosen what comes next.
	(method (gameOver)
		(while (not quit)
			(switch (Print &rest #button "Restore" 1 #button "Restart" 2 #button "Quit" 3)
				(1 (self restore:))
				(2 (self restart:))
				(3 (self quitGame:))
			)
		)
	)

	(method (showAbout)
		(Printf "%s\nVersion %s" (if title title else "An adventure") version)
	)

	(method (showHelp)
		(Print
			"Walk with the arrow keys, or click where you want to go.\n\nType what you want to do,
			such as \"look\" or \"open the door\", and press Enter.\n\nEsc opens the menus."
			#title "How to play"
		)
	)

	; The kernel sends the first three when it cannot parse a line.
	(method (wordFail word)
		(Printf "I don't know the word \"%s\"." word)
	)

	(method (syntaxFail)
		(Print "I don't understand that sentence.")
	)

	(method (semanticFail)
		(Print "That sentence makes no sense to me.")
	)

	; The line was understood, and nothing claimed it.
	(method (pragmaFail)
		(Print (if (Said 'look>') "You see nothing special." else "You can't do that here."))
	)
)

; Behaviour that several rooms share. It is export 0 of its script.
(class Region of Object
	(properties
		name "Rgn"
		script NULL
		number 0
		keep FALSE ; stay loaded when the room changes
		initialized FALSE
	)

	(method (doit)
		(if script
			(script doit:)
		)
	)

	(method (dispose)
		(self setScript: NULL)
		(regions delete: self)
	)

	(method (handleEvent event)
		(if script
			(script handleEvent: event)
		)
		(event claimed?)
	)

	(method (setScript newScript)
		(AttachScript self newScript &rest)
	)

	(method (cue)
		(if script
			(script cue: &rest)
		)
	)

	; Told that the player is about to leave the room.
	(method (newRoom)
		self
	)
)

(class Room of Region
	(properties
		name "Rm"
		picture NO_PICTURE
		style -1 ; the transition, or -1 for showStyle
		horizon 0
		north 0
		east 0
		south 0
		west 0
		description NULL
		curPic NO_PICTURE
		overlays NULL
	)

	(method (init)
		(if (!= picture NO_PICTURE)
			(self drawPic: picture)
		)
		(if ego
			(switch (ego edgeHit?)
				(EDGE_TOP (ego y: (- SCREEN_HEIGHT ARRIVAL_Y)))
				(EDGE_RIGHT (ego x: ARRIVAL_X))
				(EDGE_BOTTOM (ego y: (+ horizon ARRIVAL_Y)))
				(EDGE_LEFT (ego x: (- SCREEN_WIDTH ARRIVAL_X)))
			)
		)
	)

	(method (doit &tmp neighbour)
		(super doit:)
		(if (and ego (not (theGame isChangingRoom:)) (= neighbour (self roomAt: (ego edgeHit?))))
			(self newRoom: neighbour)
		)
	)

	(method (dispose)
		(self forgetOverlays:)
		(super dispose:)
	)

	(method (roomAt edge)
		(switch edge
			(EDGE_TOP north)
			(EDGE_RIGHT east)
			(EDGE_BOTTOM south)
			(EDGE_LEFT west)
			(else 0)
		)
	)

	(method (newRoom roomNumber)
		(regions delete: self, eachElementDo: #newRoom roomNumber, addToFront: self)
		(theGame newRoom: roomNumber)
	)

	(method (setRegions scriptNum &tmp i region)
		(for ((= i 0)) (< i argc) ((++ i))
			(= region (ScriptID [scriptNum i] 0))
			(regions add: region)
			(region number: [scriptNum i], init:, initialized: TRUE)
		)
	)

	; Replaces the picture, and with it whatever was added to it.
	(method (drawPic newPic transition)
		(addToPics eachElementDo: #dispose)
		(self forgetOverlays:)
		(DrawPic
			(= curPic newPic)
			(cond
				((> argc 1) transition)
				((!= style -1) style)
				(else showStyle)
			)
			dpCLEAR
			0
		)
	)

	; ScummVM takes a game for late SCI0 if this method first calls DrawPic with four arguments.
	(method (overlay extraPic transition)
		(DrawPic extraPic (if (> argc 1) transition else PLAIN) dpNO_CLEAR 0)
		(if (not overlays)
			(= overlays (List new:))
		)
		(overlays add: extraPic)
	)

	(method (forgetOverlays)
		(if overlays
			(overlays release:, dispose:)
			(= overlays NULL)
		)
	)

	(method (redraw &tmp i)
		(if (!= curPic NO_PICTURE)
			(DrawPic curPic PLAIN dpCLEAR 0)
		)
		(for ((= i 0)) (and overlays (< i (overlays size?))) ((++ i))
			(DrawPic (overlays at: i) PLAIN dpNO_CLEAR 0)
		)
		(if (addToPics size?)
			(AddToPic (addToPics elements?))
		)
	)

	; Answers a bare "look".
	(method (describe)
		(if (and description (or (Said 'look[<around][/!*]') (Said 'look/room')))
			(Print description)
		)
	)
)
