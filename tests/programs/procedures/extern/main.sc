; extern names an entry of another script's dispatch table, which public fills.
(script# 0)
(include system.sh)
(include entries.sh)
(public Shout 3 Main 0)
(extern Renamed 200 5)
(procedure (Shout n) (Print "shout %d of %d" n argc) (* n 2))
(procedure (Main)
	(Print "%d %d %d" (Sum 1 2 3) (Renamed 4 5) (Last)) ; => 6 9 77
	(Print "%d" (CallBack 21))
	; => shout 21 of 2
	; => 42
)
