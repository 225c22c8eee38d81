; A blocked walker steps aside, and then turns back to its goal. The figures are ScummVM's.
; not-in-dos: Sierra's last SCI0 interpreter ignores DoAvoider

(include test.sh)

(class Walker
	(properties x 103 y 100 xStep 3 yStep 2 moveSpeed 0 signal 0 heading 90 mover 0 looper 0 wall 105)
	(method (canBeHere) (return (< x wall)))
	(method (isBlocked) (return (& signal $400)))
)

(class Mover
	(properties
		client 0 x 120 y 100 dx 0 dy 0 heading -1
		b-moveCnt 0 b-i1 0 b-i2 0 b-di 0 b-xAxis 0 b-incr 0
	)
	(method (doit) (DoBresen self))
)

(instance walker of Walker)
(instance walk of Mover)
(instance avoider of Mover)
(instance turner of Mover
	(method (doit angle) (Show angle))
)

(procedure (Main)
	(walk client: walker)
	(InitBresen walk)
	(walker mover: walk looper: turner)
	(avoider client: walker heading: 45)
	(Show (DoAvoider avoider) (walker x?) (walker y?)) ; => 180 103 102
	(walker wall: 999 signal: 0)
	(DoAvoider avoider) ; => 78
	(Show (avoider heading?)) ; => -1
)
; targets: sci0 to sci1-early, which have DoAvoider and CanBeHere
; sci-only: from sci01, ScummVM has Platform in the place of DoAvoider
