;;; Sierra Script 1.0 - (do not remove this comment)
(include sci.sh)
(include test.sh)
(procedure (Main)
	(Show rsVIEW rsPATCH rsSYNC rsMESSAGE evKEYBOARD evPEEK) ; => 128 137 142 143 4 -32768
	(Show alRIGHT dsCOORD dsRESTOREPIXELS grREDRAW_BOX sndSTOP_ALL) ; => -1 100 108 13 12
	(Show clTRANSPARENT clWHITE ctlYELLOW dpCLOSEREOPEN_CHECKBOARD EDGE_LEFT) ; => -1 15 16384 17 4
	(Show KEY_9 KEY_Z KEY_z KEY_ESCAPE JOY_UPLEFT notUpd) ; => 57 90 122 27 8 1
	(Show (== KEY_F10 `#0) (== KEY_ALT_m `@m) KEY_DELETE KEY_UP) ; => 1 1 21248 18432
)
; targets: sci0-early to sci01, which have SCI0's sound calls
