; &sizeof is a constant, also above the variable's declaration.
(include test.sh)
(define LAST (- (&sizeof row) 1))
(class Shelf of Object (properties places (&sizeof names)))
(local
	early = (&sizeof row)
	[row 4]
	[double (* 2 (&sizeof row))]
	names = [{a} {b} (&sizeof double)]
	last = LAST
)
(procedure (Main &tmp [copy (&sizeof double)])
	(Show early last [names 2] (Shelf places?) (&sizeof copy)) ; => 4 3 8 3 8
)
