; What scripts can read back of the planes and the ports. The figures are also ScummVM's.

(include test.sh)

(class Body
	(properties x 0 y 0 signal 0 illegalBits $8000 brTop 0 brLeft 0 brBottom 0 brRight 0)
	(method (at left top)
		(self brLeft: left brTop: top brRight: (+ left 10) brBottom: (+ top 2))
		self
	)
)

(class Click
	(properties type 0 message 0 y 0 x 0)
)

(instance one of Body)
(instance other of Body)

; ScummVM goes by this call when it chooses its rules of drawing.
(instance Rm of Body
	(method (draw) (DrawPic 1 100 1 0))
)

(procedure (Main &tmp bodies kept window)
	(Show (CoordPri -9) (CoordPri 41) (CoordPri 52) (CoordPri 53) (CoordPri 179) (CoordPri 180) (CoordPri 999)) ; => 0 0 1 2 13 14 14
	(Graph 14 20 100)
	(Show (CoordPri 25) (CoordPri 26) (CoordPri 150) (Graph 2)) ; => 1 2 14 16

	(= kept (Graph 7 0 0 190 320 6))
	(Graph 11 50 100 60 110 6 0 3 15)
	(Graph 4 70 0 70 319 0 -1 2)
	(Show (== (OnControl 4 100 50) $8000) (OnControl 4 110 50) (OnControl 2 109 59) (OnControl 4 0 55 200 71)) ; => 1 1 8 -32763
	(Show (OnControl 4 -1 70) (OnControl 4 5 5 5 9)) ; => 0 0

	(= bodies (NewList))
	(AddToEnd bodies (NewNode one one))
	(other at: 20 20)
	(AddToEnd bodies (NewNode other other))
	(Show (CanBeHere (one at: 90 50) bodies) (CanBeHere (one at: 91 50) bodies)) ; => 1 0
	(Show (CanBeHere (one at: 30 20) bodies) (CanBeHere (one at: 29 21) bodies)) ; => 1 0
	(other signal: $4000)
	(Show (CanBeHere one bodies)) ; => 1
	(Graph 8 kept)
	(Show (OnControl 4 0 0 320 190)) ; => 1

	(= window (NewWindow 30 41 60 90 0 0 15 0 15))
	(LocalToGlobal Click)
	(Show (Click x?) (Click y?) (== (GetPort) window) (== (OnControl 2 50 40) $8000)) ; => 40 40 1 1
	(DisposeWindow window)
	(GlobalToLocal Click)
	(Show (Click x?) (Click y?) (OnControl 2 50 40)) ; => 40 30 1
	(PicNotValid 0)
	(Show (PicNotValid 1) (PicNotValid)) ; => 0 1
)
; targets: sci0 to sci1-ega, which have its bands and colours
