; The title screen.

(script# TITLE)
(include game.sh)
(use Main)

(public titleRoom 0)

(instance titleRoom of Room
	(properties
		picture TITLE
	)

	(method (init)
		(super init:)
		(HandsOff)
		(logo init:)
		(Invite)
		(PlayTune sTheme -1)
	)

	(method (redraw)
		(super redraw:)
		(Invite)
	)

	(method (handleEvent event)
		(if (& (event type?) (| keyDown mouseDown))
			(event claimed: TRUE)
			(HandsOn)
			(self newRoom: JETTY)
		)
	)
)

(instance logo of View
	(properties
		view vTitles
		x 116
		y 62
	)
)

(procedure (Invite)
	(Display "Press Enter to begin, or F1 for help"
		p_at 6 72 p_width 220 p_mode teJustCenter p_color clCYAN
	)
)
