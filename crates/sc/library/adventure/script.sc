; Sequences of events, and timers. Both count game time, which stands still while a dialog is open.

(script# 992)
(include adventure.sh)

(public
	AttachScript 0
)

; A state machine. Each state starts something that will cue it into the next.
(class Script of Object
	(properties
		client NULL
		state -1
		start 0
		cycles 0
		seconds 0
		ticks 0
		register 0 ; free for the script's own use
		script NULL
		caller NULL
		secondTicks 0 ; how much of the current second has passed
	)

	(method (init newClient whoCares value)
		(Undiscard self)
		(if (and argc newClient)
			((= client newClient) script: self)
		)
		(= caller (if (> argc 1) whoCares else NULL))
		(if (> argc 2)
			(= register value)
		)
		(self enterState: start)
	)

	(method (doit)
		(if script
			(script doit:)
		)
		(if (self countDown:)
			(self cue:)
		)
	)

	(method (countDown)
		(cond
			(cycles (<= (-- cycles) 0))
			(ticks (<= (-= ticks speed) 0))
			(seconds
				(+= secondTicks speed)
				(-= seconds (/ secondTicks TICKS_PER_SECOND))
				(= secondTicks (mod secondTicks TICKS_PER_SECOND))
				(<= seconds 0)
			)
			(else FALSE)
		)
	)

	(method (dispose &tmp waiting)
		(if script
			(script caller: NULL, dispose:)
		)
		(if (and client (== (client script?) self))
			(client script: NULL)
		)
		(= waiting caller)
		(= client (= caller NULL))
		(= cycles (= seconds (= ticks 0)))
		(Discard self)
		(if (and waiting (not (theGame isChangingRoom:)))
			(waiting cue: register)
		)
	)

	(method (changeState newState)
		(= state newState)
	)

	; A script that has been disposed of ignores what it had set in motion.
	(method (cue)
		(if client
			(self enterState: (+ state 1) &rest)
		)
	)

	(method (enterState newState)
		(= cycles (= seconds (= ticks (= secondTicks 0))))
		(self changeState: (= state newState) &rest)
	)

	(method (setScript newScript)
		(AttachScript self newScript &rest)
	)

	(method (handleEvent event)
		(if script
			(script handleEvent: event)
		)
		(event claimed?)
	)
)

; Cues an object once, later. Timers end with the room.
(class Timer of Object
	(properties
		client NULL
		cycles 0
		seconds 0
		ticks 0
	)

	(method (setCycle whoCares count)
		((self startFor: whoCares) cycles: count, yourself:)
	)

	(method (setTicks whoCares count)
		((self startFor: whoCares) ticks: count, yourself:)
	)

	(method (setReal whoCares count minutes)
		((self startFor: whoCares)
			seconds: (if (> argc 2) (+ count (* 60 minutes)) else count),
			yourself:
		)
	)

	(method (startFor whoCares &tmp timer)
		(= timer (Instantiate self))
		(Undiscard timer)
		(timers add: timer)
		(timer client: whoCares, cycles: 0, seconds: 0, ticks: 0, yourself:)
	)

	(method (doit &tmp waiting)
		(if cycles
			(-- cycles)
		else
			(-= ticks speed)
		)
		(while (and (< ticks 0) (> seconds 0))
			(-- seconds)
			(+= ticks TICKS_PER_SECOND)
		)
		(if (and (<= cycles 0) (<= seconds 0) (<= ticks 0))
			(= waiting client)
			(self dispose:)
			(waiting cue:)
		)
	)

	(method (dispose)
		(= client NULL)
		(timers delete: self)
		(Discard self)
	)
)

; What setScript does, for every class that has one.
(procedure (AttachScript holder newScript &tmp previous)
	(if (= previous (holder script?))
		(previous dispose:)
	)
	(if newScript
		((Instantiate newScript) init: holder &rest)
	)
)
