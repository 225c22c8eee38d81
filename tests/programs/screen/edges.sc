; Sierra's answers where ScummVM has others.
; sci-only: these are the answers that it does not share

(include test.sh)

(class Body
	(properties x 0 y 0 signal 0 illegalBits $8000 brTop 20 brLeft 20 brBottom 22 brRight 30)
)
(class Flight
	(properties xStep 0 yStep 0)
)

(instance one of Body)
(instance other of Body)

(procedure (Jump across down gravity)
	(SetJump Flight across down gravity)
	(Show (Flight xStep?) (Flight yStep?))
)

; A checksum of 3,320 jumps.
(procedure (Jumps stride &tmp across down sum)
	(= sum 0)
	(for ((= across -40)) (<= across 40) ((++ across))
		(for ((= down -20)) (<= down 20) ((++ down))
			; Sierra's interpreter does not come back from this one.
			(contif (not (| across down)))
			(SetJump Flight (* across stride) (* down stride) (+ 1 (& (+ across down) 7)))
			(= sum (+ (* sum 31) (Flight xStep?) (* 3 (Flight yStep?))))
		)
	)
	sum
)

(procedure (Main &tmp bodies)
	(Jump 10 -50 3) ; => 2 -20
	(Jump 7 6 8) ; => 4 -4
	(Jump -10 -113 7) ; => -2 -44
	(Jump -1 -12 1) ; => 0 -6
	(Jump 303 -10 5) ; => 28 -28
	(Show (Jumps 1) (Jumps 7)) ; => -14214 -18901

	(Show (CoordPri 1 5) (CoordPri 100 5)) ; => 0 6

	(= bodies (NewList))
	(AddToEnd bodies (NewNode other) other)
	(Show (CanBeHere one bodies)) ; => 0
	(one signal: $4088)
	(Show (CanBeHere one bodies)) ; => 16512
	(one signal: 0 brLeft: 25 brRight: 24)
	(Show (CanBeHere one bodies)) ; => 0

	(Graph 11 50 100 60 110 7 2 3 4)
	(Show (OnControl 0 100 50) (OnControl 1 100 50) (OnControl 3 100 50) (OnControl 7 100 50)) ; => 4 4 8 16

	(PicNotValid -1)
	(Show (PicNotValid 0)) ; => -1
	(AddToPic 0)
	(Show (PicNotValid)) ; => 1
)
; targets: sci0, after which CoordPri differs
