; Printf makes up for what Sierra's Format lacks.
(include test.sh)
(procedure (Main)
	(Print "[%=7s][%=6s][%=2s][%=3s][%=4d][%=3c]" "abc" "abc" "abc" "" 12 65)
	; => [  abc  ][ abc  ][abc][   ][  12][  A]
	(Print "[%d][%8d][%-8d][%u]" $8000 $8000 $8000 $8000) ; => [-32768][  -32768][-32768  ][32768]
	(Print "%d%% sure, %d%%" 1 2) ; => 1% sure, 2%
)
