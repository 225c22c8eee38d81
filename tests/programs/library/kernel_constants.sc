(include test.sh)
(procedure (Main)
	(Show STDIN STDOUT STDERR fAppend fRead fTrunc fFailed) ; => 0 1 2 0 1 2 -1
	(Show VIEW PATCH keyDown dirNW p_restore p_value) ; => 128 137 4 8 108 113
	(Show StopAllSounds GInitPri FreeHunk SYSDATE teJustCenter) ; => 12 14 3 3 1
)
; targets: sci0-early to sci01, which have SCI0's sound calls
