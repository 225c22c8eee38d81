// Parentheses only group, and each operator takes a fixed number of operands.
(version 1)
(include "test.sh")
(local row[4] = (5 6) first[2] = 9 cursor)
(procedure (Advance) return(++cursor))
(procedure (repeat mod argc) return(+ mod argc))
(procedure (Main)
	(var a = 7, b, upper = $10)
	= b + a * 2 3
	Show(b (b) ((b)) (a b) -1 - a 1) ; => 13 13 13 13 -1 6
	Show((% 17 5) neg a bnot 0 not a not(0) <> a b) ; => 2 -7 -1 0 1 1
	Show((<u -1 1) (>=u -1 1) (<upper 17) (<< 1 4)) ; => 0 1 1 16
	%= b 5
	Show(b ++b --(b) row[1] row[2] first[0] first[1]) ; => 3 4 3 6 0 9 0
	Show(repeat(1 2) Abs (-4) TRUE (5)) ; => 3 4 1 5
	// The value comes before the index.
	= row[cursor] Advance()
	= a 2
	= row[a] ++a
	Show(row[0] row[1] row[2] row[3]) ; => 5 1 0 3
)
