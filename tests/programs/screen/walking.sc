; Straight walks and jumps. The figures are also ScummVM's.

(include test.sh)

(class Walker
	(properties x 0 y 0 xStep 3 yStep 2 moveSpeed 0 signal 0 wall 999)
	(method (canBeHere) (return (< x wall)))
)

(class Mover
	(properties
		client 0 x 0 y 0 dx 0 dy 0 xStep 0 yStep 0
		b-moveCnt 0 b-i1 0 b-i2 0 b-di 0 b-xAxis 0 b-incr 0
	)
)

(instance walker of Walker)
(instance walk of Mover)

(procedure (Plan across down)
	(walker x: 100 y: 100 signal: 0)
	(walk client: walker x: (+ 100 across) y: (+ 100 down) b-moveCnt: 0)
	(InitBresen walk)
)

; Prints each place on the way, for five calls.
(procedure (Walk across down &tmp calls)
	(Plan across down)
	(for ((= calls 0)) (< calls 5) ((++ calls))
		(DoBresen walk)
		(Printf (if calls " %d,%d" else "%d,%d") (- (walker x?) 100) (- (walker y?) 100))
	)
	(Print)
)

; A checksum of the plan and the first steps of many walks.
(procedure (Survey &tmp across down calls sum)
	(= sum 0)
	(for ((= across -20)) (<= across 20) ((++ across))
		(for ((= down -20)) (<= down 20) ((++ down))
			(Plan across down)
			(= sum (+ (* sum 31) (walk dx?) (* 3 (walk dy?)) (* 5 (walk b-i1?)) (* 7 (walk b-i2?))))
			(for ((= calls 0)) (< calls 6) ((++ calls))
				(DoBresen walk)
				(= sum (+ (* sum 31) (walker x?) (* 3 (walker y?)) (* 5 (walk b-di?))))
			)
		)
	)
	sum
)

(procedure (Jump across down)
	(SetJump walk across down 3)
	(Show (walk xStep?) (walk yStep?))
)

(procedure (Main)
	(Walk 10 0) ; => 3,0 6,0 9,0 10,0 10,0
	(Walk -9 4) ; => -3,1 -6,3 -9,4 -9,4 -9,4
	(Walk 8 -8) ; => 2,-2 4,-4 6,-6 8,-8 8,-8
	(Walk 2 7) ; => 1,2 1,4 2,6 2,7 2,7
	(Walk 0 0) ; => 0,0 0,0 0,0 0,0 0,0
	(Show (Survey)) ; => -14293
	(walker xStep: 7 yStep: 1)
	(Show (Survey)) ; => -9817
	(walker xStep: 3 yStep: 2 moveSpeed: 1)
	(Walk 10 0) ; => 0,0 3,0 3,0 6,0 6,0

	(Jump 60 0) ; => 9 -9
	(Jump -60 20) ; => -8 -8
	(Jump 0 -30) ; => 0 -14

	(walker moveSpeed: 0 wall: 105)
	(Walk 20 0) ; => 3,0 3,0 3,0 3,0 3,0
	(Show (walker signal?)) ; => 1024
)
; sci-only: from sci1-ega, ScummVM takes its rules for moving from a class library's Motion
; targets: sci0-early to sci01, after which DoBresen sends moveDone
