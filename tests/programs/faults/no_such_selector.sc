(include test.sh)
(instance rock of Object)
(procedure (Main)
	((Id rock) showSelf: add: 1) ; => rock
)
; fault: rock ... add
; fault: Main ... no_such_selector.sc:4
