(include test.sh)
(procedure (Main)
	(Show 65536) ; error: 65536
	(Show -32769) ; error: -32769
	(Show $10000) ; error: $10000
)
