(include test.sh)
(class Event of Object (properties claimed FALSE))
(procedure (Main)
	(Parse "look" (Event new:))
)
; fault: Parse needs vocab.000, which vc builds from vocab.txt
; fault: Parse (kernel)
; fault: Main
