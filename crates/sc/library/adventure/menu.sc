; The top of the screen: the menus and the status line.

(script# 982)
(include adventure.sh)

(public DrawDueStatus 0)

; An item is its menu's number in the high byte and its place in the low, separators included.
(enum $101 HELP_ITEM ABOUT_ITEM)
(enum $104 SAVE_ITEM RESTORE_ITEM)
(enum $107 RESTART_ITEM QUIT_ITEM)
(enum $201 INVENTORY_ITEM PAUSE_ITEM)
(enum $301 FASTER_ITEM SLOWER_ITEM)
(enum $304 LOUDER_ITEM SOFTER_ITEM SOUND_ITEM)

(define SLOWEST_SPEED 12)
(define LOUDEST 15)
(define VOLUME_STEP 3)

; Two bytes a word. A status line of spaces alone holds about 100 characters.
(define STATUS_WORDS 80)
(define STATUS_WIDTH (- SCREEN_WIDTH 4))

; The usual three menus. To add a fourth, override init and choose.
(class MenuBar of Object
	(method (init)
		(= theMenuBar self)
		(AddGameMenu)
		(AddMenu "_Action_" "Inventory`^i:Pause`^p")
		(AddMenu "_Options_" "Faster`+:Slower`-:--!:Louder:Softer:Sound on or off`#2")
	)

	(method (draw)
		(DrawMenuBar TRUE)
	)

	(method (hide)
		(DrawMenuBar FALSE)
	)

	(method (handleEvent event &tmp item)
		(= item (if (== (event type?) saidEvent) (self itemSaid:) else 0))
		(if (not item)
			(= item (MenuSelect event))
		)
		(if (> item 0)
			(event claimed: TRUE)
			(self choose: item)
		)
		(event claimed?)
	)

	(method (itemSaid)
		(cond
			((Said 'save[/game]') SAVE_ITEM)
			((Said 'restore[/game]') RESTORE_ITEM)
			((Said 'restart[/game]') RESTART_ITEM)
			((Said 'quit[/game]') QUIT_ITEM)
			((Said 'pause[/game]') PAUSE_ITEM)
			((Said 'help[/!*]') HELP_ITEM)
			((or (Said 'inventory') (Said 'look/inventory')) INVENTORY_ITEM)
			(else 0)
		)
	)

	(method (choose item)
		(switch item
			(HELP_ITEM (theGame showHelp:))
			(ABOUT_ITEM (theGame showAbout:))
			(SAVE_ITEM (theGame save:))
			(RESTORE_ITEM (theGame restore:))
			(RESTART_ITEM
				(if (Confirm "Start again from the beginning?")
					(theGame restart:)
				)
			)
			(QUIT_ITEM
				(if (Confirm "Leave the game?")
					(theGame quitGame:)
				)
			)
			(INVENTORY_ITEM (inventory showSelf: ego))
			(PAUSE_ITEM
				(DoSound PauseSound TRUE)
				(Print "The game is paused." #button "Go on" TRUE)
				(DoSound PauseSound FALSE)
			)
			(FASTER_ITEM (theGame setSpeed: (- speed 1)))
			(SLOWER_ITEM (theGame setSpeed: (+ speed (< speed SLOWEST_SPEED))))
			(LOUDER_ITEM (ChangeVolumeBy VOLUME_STEP))
			(SOFTER_ITEM (ChangeVolumeBy (- VOLUME_STEP)))
			(SOUND_ITEM (DoSound SoundOn (not (DoSound SoundOn))))
		)
	)
)

; Shows the game's title and score, or what a Code writes into the buffer that it is sent.
(class StatusLine of Object
	(properties
		state FALSE
		code NULL
	)

	(method (enable)
		(= state TRUE)
		(self doit:)
	)

	(method (disable)
		(= state (= isStatusDue FALSE))
		(if (HasMenus)
			(DrawMenuBar FALSE)
		)
	)

	(method (doit &tmp [line STATUS_WORDS])
		(if (and state (not (= isStatusDue (not (HasMenus)))))
			(if code
				(code doit: @line)
			else
				(TitleAndScore @line)
			)
			(DrawStatus @line)
		)
	)
)

; Sierra's interpreter has no status line until there is a menu. A game that has added none by its
; next cycle gets the first of the usual ones, which stays shut unless a MenuBar takes it over.
(procedure (DrawDueStatus)
	(= isStatusDue FALSE)
	(if (not (HasMenus))
		(AddGameMenu)
	)
	(StatusLine doit:)
)

(procedure (HasMenus)
	(or theMenuBar hasGameMenu)
)

(procedure (AddGameMenu)
	(if (not hasGameMenu)
		(= hasGameMenu TRUE)
		(AddMenu "_Game_" "Help`#1:About:--!:Save`#5:Restore`#7:--!:Restart`#9:Quit`^q")
	)
)

(procedure (TitleAndScore line &tmp [points 16] spaces)
	(StrCpy line "_")
	(if (theGame title?)
		(StrCat line (theGame title?))
	)
	(if possibleScore
		(Format @points "_Score: %d of %d" score possibleScore)
		(= spaces (/ (- STATUS_WIDTH (+ (WidthOf line) (WidthOf @points))) (WidthOf "_")))
		(while (>= (-- spaces) 0)
			(StrCat line "_")
		)
		(StrCat line @points)
	)
)

(procedure (WidthOf string &tmp [rectangle 4])
	(TextSize @rectangle string 0 -1)
	[rectangle rtRIGHT]
)

(procedure (ChangeVolumeBy change &tmp volume)
	(= volume (+ (DoSound ChangeVolume) change))
	(DoSound ChangeVolume
		(cond
			((< volume 0) 0)
			((> volume LOUDEST) LOUDEST)
			(else volume)
		)
	)
)
