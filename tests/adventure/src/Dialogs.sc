(script# DIALOGS)
(include game.sh)
(use Main)

(public dialogs 0)

(local [answer 6])

(instance dialogs of Room
	(properties
		picture MEADOW_PIC
	)

	(method (init &tmp i)
		(super init:)
		(for ((= i 0)) (< i 4) ((++ i))
			(Report "button %d" (Print "Pick" #at 20 20 #button "One" 11 #button "Two" 22))
		)
		(StrCpy @answer "ab")
		(Report "input %d %s." (GetInput @answer 5 "Name?" #title "Who" #icon vKey 0 0) @answer)
		(Report "number %d" (GetNumber "How many?"))
		(Report "confirmed %d" (Confirm "Sure?"))
		(Report "timed out %d" (Print "Brief" #time 1 #window night))
		(Print 4 1 #title "Far")
		(Printf 4 0 7 "dwarves")
		(Print "Meanwhile" #dispose #time 2)
		(self setScript: watch)
	)
)

(instance night of Window
	(properties
		color clWHITE
		back clNAVY
	)
)

(instance watch of Script
	(method (changeState newState)
		(Report "modeless open: %d" (!= modelessDialog NULL))
		(if (== (= state newState) 0)
			(= seconds 3)
		)
	)
)
