(include test.sh)
(procedure (Main)
	((ScriptID 77 0) doit:)
)
; fault: script.077 is missing
; fault: ScriptID (kernel)
; fault: Main ... missing_script.sc:3
