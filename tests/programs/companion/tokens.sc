;;; Sierra Script 1.0 - (do not remove this comment)
(include test.sh)
(class Tin-Can of Object
	(properties b-i1 1 -odd- 2 owner 0)
	(method (adopt other) (= owner other) (other b-i1:9))
	(method (doit) (self adopt:self))
)
(procedure (Main &tmp case Case)
	(Tin-Can doit:)
	(Show (Tin-Can b-i1?) (Tin-Can -odd-?) (== (Tin-Can owner?) Tin-Can)) ; => 9 2 1
	(= case 1) (= Case 2)
	(Show case Case LATER) ; => 1 2 77
	; A letter keeps its case. In this dialect, \r is a carriage return alone.
	(Show `q `Q `^q) ; => 113 81 17
	(Printf {%x\n} `#0) ; => 4400
	(Printf {%x\n} `#a) ; warning: F10
	; => 4400
	(ShowBytes {a\rb\0D\0a\\\t\_}) ; => 61 d 62 d a 5c 9 5f
)
; A define holds in the whole file, wherever it stands.
(define LATER 77)
