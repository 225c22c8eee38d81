; A pointer lets a kernel call read or write variables.
(include test.sh)
(global ego 0)
(local [foo 8])
(procedure (Fill buffer) (StrCpy buffer "xyz"))
(procedure (OfParameter n) (StrAt @n 1))
(procedure (Main &tmp [text 4] i)
	(StrCpy @ego "A")
	(Show ego) ; => 65
	(StrCpy @foo "abcdefgh")
	(Print @[foo 3]) ; => gh
	(= i 0)
	(Print @[foo (++ i)]) ; => cdefgh
	(Print (+ @foo 1)) ; => bcdefgh
	(Printf "%x\n" foo) ; => 6261
	(Fill @text)
	(Print @text) ; => xyz
	(Show i (OfParameter $0700) (== @foo @[foo 0])) ; => 1 7 1
	; The compiler may not assume that the variable kept its value.
	(= i 5)
	(StrAt @i 0 9)
	(Show i) ; => 9
)
