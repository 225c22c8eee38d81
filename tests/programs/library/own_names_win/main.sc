; The user's own Print, List and script numbers are kept, and the library works beside them.
(script# 0)
(include system.sh)
(global mine 0 = 5)
(public Main 0)
(extern Highest 999 0 Next 997 0)
(class List of Object (method (add) 42))
(procedure (Print text) (Printf "<<%s>>\n" text))
(procedure (Main)
	(Print "own") ; => <<own>>
	(Printf "%d %d\n" (List add: 1) ((Set new:) add: 1 1 2, size?)) ; => 42 2
	(Printf "%d %d %d\n" (Highest) (Next) mine) ; => 999 997 5
)
