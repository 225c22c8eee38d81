(script# 7)
(include game.sh)
(use Main)

(public
	cellar 0
)

(enum 1
	shut
	open = 4
)

(local
	visits
	[steps 3] = [1 2 3]
)

(procedure (Count first second third fourth fifth sixth seventh eighth ninth tenth &tmp index total
		[buffer 40])
	(for ((= index 0)) (< index argc) ((++ index))
		(contif (not [first index]))
		(+= total [first index])
	)
	(asm
		lst      total
		gt?
		bnt      done
		callk    Abs, 2
	done:
		ret
	)
)

(instance cellar of Room
	(properties
		picture 7
		name {The cellar}
	)

	(method (init))

	(method (handleEvent event)
		(cond
			((Said 'look') (Print {It is dark.}))
			(
				(and
					(Said 'climb/ladder')
					(not (ego has: theLantern))
					(< (ego distanceTo: ladder) 20)
					(Btst fLooked)
				)
				(Print
					{You feel your way to the ladder, and find that its lowest rungs are gone.}
					#at 10 20
					#width 200
				)
			)
			(else
				(= visits (if (> visits 9) 0 else (+ visits 1)))
				(ego
					view: vCrouching,
					setMotion: MoveTo (ladder x?) (ladder y?) self,
					setCycle: Walk
				)
			)
		)
		(if (event claimed?)
			(++ visits)
			(return TRUE)
		else
			(switch visits
				(0 (return FALSE))
			)
		)
	)
)
