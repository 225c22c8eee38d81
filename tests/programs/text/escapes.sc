(include test.sh)
(procedure (Main)
	(ShowBytes "a\nb") ; => 61 a 62
	(ShowBytes "a\rb") ; => 61 d a 62
	(ShowBytes "a\tb") ; => 61 9 62
	(ShowBytes "\n\n\t\t") ; => a a 9 9
	(ShowBytes "s: \01") ; => 73 3a 20 1
	(ShowBytes "\7f\fF\A0\413") ; => 7f ff a0 41 33
	(ShowBytes "\20\20") ; => 20 20
	(Print "say \"hi\" \\ there") ; => say "hi" \ there
	(Print "ends in \\") ; => ends in \
	(Print {a "quoted" \} `word'}) ; => a "quoted" } `word'
	(Print "a {braced} (word") ; => a {braced} (word
)
