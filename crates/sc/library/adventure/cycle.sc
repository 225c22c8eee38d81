; Cyclers, which choose a prop's cel.

(script# 988)
(include adventure.sh)

(class Cycle of Object
	(properties
		client NULL
		caller NULL
		cycleDir 1
		cycleCnt 0
		completed FALSE
	)

	(method (init newClient)
		(Undiscard self)
		(= client newClient)
		(= cycleCnt 0)
		(= completed FALSE)
	)

	(method (doit)
		(if (and (not completed) (> (++ cycleCnt) (client cycleSpeed?)))
			(= cycleCnt 0)
			(self advance:)
		)
	)

	; Sent whenever it is time for another cel.
	(method (advance)
		(client cel: (self nextCel:))
	)

	(method (nextCel)
		(mod (+ (client cel?) cycleDir (NumCels client)) (NumCels client))
	)

	(method (cycleDone)
		(= completed TRUE)
	)

	(method (motionCue &tmp waiting)
		(if completed
			(= waiting caller)
			(self dispose:)
			(if waiting
				(waiting cue:)
			)
		)
	)

	(method (dispose)
		(if client
			(client cycler: NULL)
		)
		(= client (= caller NULL))
		(Discard self)
	)
)

(class Forward of Cycle)

(class Reverse of Cycle
	(properties
		cycleDir -1
	)
)

; Cycles only while its actor moves.
(class Walk of Forward
	(method (doit)
		(if (not (client isStopped:))
			(super doit:)
		)
	)
)

; Like Walk, and shows another view while its actor stands.
(class StopWalk of Forward
	(properties
		vWalking 0
		vStopped 0
	)

	(method (init newClient standing)
		(super init: newClient)
		(= vWalking (client view?))
		(= vStopped standing)
		(self doit:)
	)

	(method (doit)
		(cond
			((client isStopped:)
				(if (!= (client view?) vStopped)
					(= vWalking (client view?))
					(client view: vStopped, cel: 0)
				)
			)
			((== (client view?) vStopped) (client view: vWalking, cel: 0))
			(else (super doit:))
		)
	)

	(method (dispose)
		(if (and client (== (client view?) vStopped))
			(client view: vWalking)
		)
		(super dispose:)
	)
)

; Runs in one direction, round the end of the loop if need be, and stops at a cel.
(class CycleTo of Cycle
	(properties
		endCel 0
	)

	(method (init newClient lastShown direction whoCares)
		(super init: newClient)
		(= endCel (if (u< lastShown (client lastCel:)) lastShown else (client lastCel:)))
		(= cycleDir (if (< direction 0) -1 else 1))
		(= caller (if (> argc 3) whoCares else NULL))
	)

	(method (advance)
		(if (or (== (client cel?) endCel) (> endCel (client lastCel:)))
			(self cycleDone:)
		else
			(super advance:)
		)
	)
)

(class EndLoop of CycleTo
	(method (init newClient)
		(super init: newClient (newClient lastCel:) 1 &rest)
	)
)

(class BegLoop of CycleTo
	(method (init newClient)
		(super init: newClient 0 -1 &rest)
	)
)
