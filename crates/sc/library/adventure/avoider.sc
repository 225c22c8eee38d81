; Takes a blocked actor round the obstacle.

(script# 985)
(include adventure.sh)

; The longest detour, in steps: enough for a house, and too few to circle the room.
(define LONGEST_DETOUR 60)

; A detour must end at least this much nearer to the target, so that a walk always ends.
(define LEAST_GAIN 4)

; It follows the edge of the obstacle, in thought, to the left and to the right until the way
; ahead is clear. The actor then takes the shorter of the two.
(class Avoider of Object
	(properties
		client NULL
		side 0 ; 1 turns clockwise at an obstacle, -1 the other way
		way dirStop ; the direction of the last step
		stepsLeft 0
		x 0
		y 0
	)

	(method (init newClient)
		(Undiscard self)
		(= client newClient)
		(self stop:)
	)

	(method (dispose)
		(= client NULL)
		(Discard self)
	)

	(method (stop)
		(= stepsLeft 0)
	)

	(method (isDetouring)
		stepsLeft
	)

	; Plans a detour, and says whether there is one.
	(method (findWay target &tmp clockwise other)
		(= clockwise (self measure: target 1 LONGEST_DETOUR))
		(= other (self measure: target -1 (if clockwise (- clockwise 1) else LONGEST_DETOUR)))
		(self startOut: target (if other -1 else 1))
		(if (= stepsLeft (if other other else clockwise))
			(client signal: (& (client signal?) (~ SIG_BLOCKED)))
		)
		stepsLeft
	)

	; The length of the detour to one side, or 0 if it would be longer than the limit.
	(method (measure target turning limit &tmp goal count ahead)
		(= goal (- (client distanceTo: target) LEAST_GAIN))
		(self startOut: target turning)
		(for ((= count 1)) (and (<= count limit) (self stepAlong:)) ((++ count))
			(= ahead (self towards: target))
			(if (and (<= (GetDistance x y (target x?) (target y?)) goal) (self isOpen: ahead))
				(return count)
			)
		)
		0
	)

	(method (startOut target turning)
		(= x (client x?))
		(= y (client y?))
		(= side turning)
		(= way (Turned (self towards: target) (* 2 side)))
	)

	; Leans into the obstacle, and turns away from it until a step is possible.
	(method (stepAlong &tmp turn direction)
		(for ((= turn -2)) (< turn 6) ((++ turn))
			(= direction (Turned way (* turn side)))
			(if (self isOpen: direction)
				(= way direction)
				(+= x (* (client xStep?) (DirectionX way)))
				(+= y (* (client yStep?) (DirectionY way)))
				(return TRUE)
			)
		)
		FALSE
	)

	(method (towards target)
		(Turned dirN (/ (+ (GetAngle x y (target x?) (target y?)) 22) 45))
	)

	(method (isOpen direction)
		(client canBeAt:
			(+ x (* (client xStep?) (DirectionX direction)))
			(+ y (* (client yStep?) (DirectionY direction)))
		)
	)

	(method (doit target &tmp previous)
		(target b-moveCnt: (+ (target b-moveCnt?) 1))
		(if (<= (target b-moveCnt?) (client moveSpeed?))
			(return)
		)
		(target b-moveCnt: 0)
		(= previous way)
		(= x (client x?))
		(= y (client y?))
		(if (self stepAlong:)
			(client posn: x y)
		)
		; Turning only for two like steps keeps the actor from flickering along a ragged edge.
		(if (== way previous)
			(client setHeading: (* 45 (- way dirN)))
		)
		(if (not (-- stepsLeft))
			(target aim:)
		)
	)
)

(procedure (Turned direction eighths)
	(+ dirN (& (+ (- direction dirN) eighths) 7))
)
