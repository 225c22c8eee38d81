; Movers that go in a straight line.

(script# 987)
(include adventure.sh)

(public
	DirectionX 0
	DirectionY 1
)

; Steps that take an actor off the picture from anywhere, yet keep the kernel's sums in 16 bits.
(define FAR_STEPS SCREEN_WIDTH)

; Takes its actor to x and y, or as near as it can get, and then cues its caller.
(class Motion of Object
	(properties
		client NULL
		caller NULL
		x 0
		y 0
		completed FALSE
		detours TRUE ; use the actor's avoider, if it has one
		; The kernel's, for InitBresen and DoBresen.
		dx 0
		dy 0
		b-moveCnt 0
		b-i1 0
		b-i2 0
		b-di 0
		b-xAxis 0
		b-incr 0
	)

	(method (init newClient toX toY whoCares)
		(self attach: newClient (if (> argc 3) whoCares else NULL))
		(if (> argc 2)
			(self setTarget: toX toY)
		else
			(self aim:)
		)
	)

	(method (attach newClient whoCares)
		(Undiscard self)
		(= client newClient)
		(= caller whoCares)
		(= completed FALSE)
		(= b-moveCnt 0)
		(client signal: (& (client signal?) (~ SIG_BLOCKED)))
	)

	(method (setTarget toX toY)
		(= x toX)
		(= y toY)
		(self aim:)
	)

	; Starts a straight line from where the actor is now.
	(method (aim)
		(if (client avoider?)
			((client avoider?) stop:)
		)
		(if (not (self onTarget:))
			(client setHeading: (GetAngle (client x?) (client y?) x y))
		)
		(InitBresen self)
	)

	(method (doit &tmp guide)
		(= guide (if detours (client avoider?) else NULL))
		(cond
			(completed)
			((self onTarget:) (self moveDone:))
			((and guide (guide isDetouring:)) (guide doit: self))
			(else
				(client signal: (& (client signal?) (~ SIG_BLOCKED)))
				(DoBresen self)
				(if (and (client isBlocked:) (not (and guide (guide findWay: self))))
					(self moveDone:)
				)
			)
		)
	)

	(method (onTarget)
		(and (== (client x?) x) (== (client y?) y))
	)

	(method (isResting)
		completed
	)

	; Sent on arrival, and when the way is blocked.
	(method (moveDone)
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
			(client mover: NULL)
		)
		(= client (= caller NULL))
		(Discard self)
	)
)

(class MoveTo of Motion)

; Keeps to one of the eight directions.
(class Steer of Motion
	(properties
		detours FALSE
	)

	(method (init newClient direction)
		(super init:
			newClient
			(+ (newClient x?) (* FAR_STEPS (newClient xStep?) (DirectionX direction)))
			(+ (newClient y?) (* FAR_STEPS (newClient yStep?) (DirectionY direction)))
		)
		(client setHeading: (* 45 (- direction dirN)))
	)
)

; -1, 0 or 1: which way x and y change in a direction.
(procedure (DirectionX direction)
	(- (<= dirNE direction dirSE) (<= dirSW direction dirNW))
)

(procedure (DirectionY direction)
	(cond
		((<= dirSE direction dirSW) 1)
		((or (== direction dirStop) (== direction dirE) (== direction dirW)) 0)
		(else -1)
	)
)
