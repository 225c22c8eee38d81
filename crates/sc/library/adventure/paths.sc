; Movers that do more than one straight line. A game that uses none of them does not carry them.

(script# 986)
(include adventure.sh)

; A jump covers about this many pixels a cycle, and even one on the spot takes time.
(define JUMP_STEP 8)
(define MIN_JUMP_STEPS 6)

; Goes through a series of points: x y x y ... and then, optionally, whom to cue.
(class DPath of Motion
	(properties
		points NULL
		pointsUsed 0
	)

	(method (init newClient coordinate &tmp i count)
		(= count (& (- argc 1) (~ 1)))
		(self attach: newClient (if (< count (- argc 1)) [coordinate count] else NULL))
		(= points (List new:))
		(= pointsUsed 0)
		(for ((= i 0)) (< i count) ((++ i))
			(points add: [coordinate i])
		)
		(self moveDone:)
	)

	(method (moveDone)
		(if (or (client isBlocked:) (== pointsUsed (points size?)))
			(super moveDone:)
		else
			(+= pointsUsed 2)
			(self setTarget: (points at: (- pointsUsed 2)) (points at: (- pointsUsed 1)))
		)
	)

	(method (dispose)
		(if points
			(points release:, dispose:)
			(= points NULL)
		)
		(super dispose:)
	)
)

; Strolls about the picture for ever, up to a distance at a time.
(class Wander of Motion
	(properties
		distance 30
		detours FALSE
	)

	(method (init newClient reach)
		(self attach: newClient NULL)
		(if (> argc 1)
			(= distance reach)
		)
		(self moveDone:)
	)

	(method (moveDone)
		(self setTarget:
			(Near (client x?) distance SCREEN_WIDTH)
			(Near (client y?) distance SCREEN_HEIGHT)
		)
	)
)

; Stays within a distance of another object for ever.
(class Follow of Motion
	(properties
		who NULL
		distance 20
	)

	(method (init newClient leader gap whoCares)
		(self attach: newClient (if (> argc 3) whoCares else NULL))
		(= who leader)
		(if (> argc 2)
			(= distance gap)
		)
		(self setTarget: (who x?) (who y?))
	)

	(method (doit &tmp guide)
		(= guide (client avoider?))
		(if
			(and
				(or (!= x (who x?)) (!= y (who y?)))
				(not (and guide (guide isDetouring:)))
			)
			(self setTarget: (who x?) (who y?))
		)
		(super doit:)
	)

	(method (onTarget)
		(<= (client distanceTo: who) distance)
	)

	(method (isResting)
		(or (self onTarget:) (client isBlocked:))
	)

	(method (moveDone)
		self
	)
)

; Follows until it is within the distance, and then cues its caller.
(class Chase of Follow
	(method (moveDone)
		(= completed (self onTarget:))
	)
)

; Leaps to a point, over whatever is in the way.
(class JumpTo of Motion
	(properties
		height 20 ; of the top of the arc
		fromX 0
		fromY 0
		stepsDone 0
		stepCount 0
	)

	(method (aim)
		(super aim:)
		(= fromX (client x?))
		(= fromY (client y?))
		(= stepsDone 0)
		(= stepCount (+ MIN_JUMP_STEPS (/ (GetDistance fromX fromY x y) JUMP_STEP)))
	)

	(method (doit &tmp rise)
		(if (not completed)
			(= rise (/ (* 4 height (++ stepsDone)) stepCount))
			(client posn:
				(+ fromX (/ (* (- x fromX) stepsDone) stepCount))
				(+ fromY (/ (* (- y fromY) stepsDone) stepCount))
				(/ (* rise (- stepCount stepsDone)) stepCount)
			)
			(if (== stepsDone stepCount)
				(self moveDone:)
			)
		)
	)
)

; A random place within reach of a coordinate, from 0 to below the limit.
(procedure (Near coordinate reach limit &tmp place)
	(= place (+ coordinate (- (Random 0 (* 2 reach)) reach)))
	(cond
		((< place 0) 0)
		((>= place limit) (- limit 1))
		(else place)
	)
)
