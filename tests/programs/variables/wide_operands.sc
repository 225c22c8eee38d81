; Variables whose numbers do not fit in a byte.
(include test.sh)
(global g127 127 g128 128 g255 255 g256 256 g700 700)
(local [gap 300] far)
(procedure (Main &tmp [room 260] deep)
	(= g127 1) (= g128 2) (= g255 3) (= g256 4) (= g700 5) (= far 6) (= deep 7)
	(Show g127 g128 g255 g256 g700 far deep) ; => 1 2 3 4 5 6 7
	(Show (++ g256) (-- far) (+= deep 3)) ; => 5 5 10
	(Show [g127 (Id 1)] [g700 (Id -444)] [gap (Id 300)] [room (Id 260)]) ; => 2 5 5 10
	(StrCpy @deep "a")
	(Show (& deep $ff)) ; => 97
)
