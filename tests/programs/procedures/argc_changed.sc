; A test for any argument at all must still see an argc that the procedure has made negative.
(include test.sh)

(procedure (Any)
	(Show (if (>= argc 1) 7 else 8) (if (< 0 argc) 7) (if (< argc 1) 7) (if (<= argc 0) 7 else 8))
)

(procedure (Lowered)
	(-= argc 2)
	(if (> argc 0) 7 else 8)
)

(procedure (Main)
	(Any) ; => 8 0 7 7
	(Any 1 2) ; => 7 7 0 8
	(Show (Lowered 1) (Lowered 1 2 3)) ; => 8 7
)
