; Music and sound effects. SCI0 plays one sound at a time: the one of the highest priority.

(script# 980)
(include adventure.sh)

; The signal of a sound that has ended.
(define FINISHED -1)
; The state of the sound that has the device.
(define AUDIBLE 3)

(class Sound of Object
	(properties
		number 0
		loop 1 ; how many times it plays, or -1 for ever
		priority 0
		owner NULL ; with an owner it outlives the room, so declare it in script 0
		client NULL
		prevSignal 0 ; the cue that last reached the client, or -1 for the end
		; The kernel's.
		state 0
		signal 0
		handle 0
	)

	; Starts it from the beginning. The caller is cued at each of its cues and at its end.
	(method (play whoCares)
		(self stop:)
		(Undiscard self)
		(= client (if argc whoCares else NULL))
		(= signal (= prevSignal 0))
		(if (not loop)
			(= loop 1)
		)
		(sounds add: self)
		(DoSound InitSound self)
		(DoSound PlaySound self)
	)

	(method (isPlaying)
		(sounds contains: self)
	)

	(method (stop)
		(= client NULL)
		(if (self isPlaying:)
			(DoSound StopSound handle)
			(DoSound KillSound handle)
			(= handle 0)
			(sounds delete: self)
		)
	)

	(method (fade whoCares)
		(cond
			((self isPlaying:)
				(= client (if argc whoCares else NULL))
				; Only the sound that is being heard can fade.
				(DoSound (if (== state AUDIBLE) FadeSound else StopSound) handle)
			)
			((and argc whoCares) (Timer setCycle: whoCares 1))
		)
	)

	; Pauses or resumes whatever is playing.
	(method (pause isPaused)
		(DoSound PauseSound (or (not argc) isPaused))
	)

	; Tells the kernel of a change to loop or priority.
	(method (changeState)
		(if (self isPlaying:)
			(DoSound ChangeSndState self)
		)
	)

	(method (check &tmp waiting)
		(if signal
			(= prevSignal signal)
			(= signal 0)
			(= waiting client)
			(if (== prevSignal FINISHED)
				(self dispose:)
			)
			(if waiting
				(waiting cue: self)
			)
		)
	)

	; Whoever waits for it may be gone with the room.
	(method (leaveRoom)
		(if owner
			(= client NULL)
		else
			(self dispose:)
		)
	)

	(method (dispose)
		(self stop:)
		(Discard self)
	)
)
