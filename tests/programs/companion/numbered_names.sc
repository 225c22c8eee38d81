;;; Sierra Script 1.0 - (do not remove this comment)
; What a decompiler writes where it knows no name.
(include test.sh)
(class Point of Object (properties x 3 sel_300 8))
(procedure (proc7_1) 71)
(procedure (Main)
	(Show (kernel_65 -5) (proc7_1)) ; => 5 71
	(Show (Point sel_4?) #sel_4 #sel_300 (Point sel_300?)) ; => 3 4 300 8
)
; targets: sci0, as it shows the numbers of selectors and kernel calls
