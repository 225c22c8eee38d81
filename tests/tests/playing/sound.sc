; Sound 1 lasts 60 ticks and has cues at 10 and 20. Sound 2 lasts 15 ticks.
(script# 0)
(include system.sh)
(public game 0)

(class Tune of Object
	(properties number 0 priority 0 loop 1 state 0 handle 0 signal 0)

	(method (play)
		(= signal 0)
		(DoSound InitSound self)
		(DoSound PlaySound self)
	)

	; Prints each cue, with the ticks since this call, until the sound ends.
	(method (follow &tmp ticks last)
		(= ticks (= last 0))
		(while (!= last -1)
			(Wait 1)
			(if signal
				(Printf "%d at %d, " (= last signal) ticks)
				(= signal 0)
			)
			(++ ticks)
		)
		(Printf "state %d loop %d\n" state loop)
	)
)

(instance music of Tune (properties number 1))
(instance jingle of Tune (properties number 2 priority 5))
(instance missing of Tune (properties number 3 loop -1))

(instance game of Object
	(method (play)
		(if (GameIsRestarting)
			(Wait 99)
			(Printf "restarted: signal %d, volume %d\n" (music signal?) (DoSound ChangeVolume))
			(RestoreGame "test" 0 "1")
		)
		(Printf "%d voices\n" (DoSound NumVoices))
		(music loop: 2 play: follow:)

		(music loop: 1 play:)
		(jingle play:)
		(Printf "states %d %d\n" (music state?) (jingle state?))
		(jingle follow:)
		(music follow:)

		(music loop: -1 play:)
		(Printf "paused %d" (DoSound PauseSound TRUE))
		(Wait 99)
		(Printf ", state %d, signal %d" (music state?) (music signal?))
		(Printf ", paused %d\n" (DoSound PauseSound FALSE))
		(DoSound FadeSound (music handle?))
		(music follow:)

		(music loop: 1 play:)
		(DoSound StopSound (music handle?))
		(Wait 99)
		(Printf "stopped: state %d, signal %d" (music state?) (music signal?))
		(DoSound KillSound (music handle?))
		(Printf ", has a handle %d\n" (!= (music handle?) 0))

		(missing play: follow:)
		(Printf "volume %d, on %d %d\n" (DoSound ChangeVolume 9) (DoSound SoundOn FALSE) (DoSound SoundOn))

		(music play:)
		(Wait 15)
		(SaveGame "test" 0 "after the first cue" "1")
		(RestartGame)
	)

	(method (replay)
		(DoSound RestoreSound)
		(Wait 0)
		(music signal: 0 follow:)
	)
)
