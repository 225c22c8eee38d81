; A kernel call is known by its name, or through an extern with script -1.
(include test.sh)
(extern Magnitude -1 65 Length $ffff 74 StrCmp -1 73)
(procedure (Sqrt n) (- n))
(procedure (Main)
	(Show (Abs -3) (Magnitude -4) (Length "abcde") (StrCmp "a" "a")) ; => 3 4 5 0
	(Show (TimesSin 90 10) (SinMult 90 10) (TimesCos 0 7) (CosMult 0 7)) ; => 10 10 7 7
	; A procedure of the user's hides the kernel call.
	(Show (Sqrt 16)) ; => -16
)
; targets: sci0-early to sci0, as it gives kernel calls by number
