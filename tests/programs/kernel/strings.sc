; Strings at their edges.
; sci-only: ScummVM's results are not Sierra's
(include test.sh)
(local [buffer 30])
(procedure (Copy &tmp i)
	(StrCpy (StrCpy @buffer "xxxxxxx") &rest)
	(for ((= i 0)) (< i 6) ((++ i))
		(Printf "%c" (if (StrAt @buffer i) (StrAt @buffer i) else 46))
	)
	(Print)
)
(procedure (Main)
	(Show (StrCmp "a" "c") (StrCmp "a" "ab") (StrCmp "\80" "a") (StrCmp "a" "\ff")) ; => -2 -98 -225 98
	(Show (StrCmp "abc" "abd" 1) (StrCmp "abc" "abd" 2) (StrCmp "abc" "abd" 3) (StrCmp "abc" "abd" 4)) ; => 0 -1 0 -1
	(Show (StrCmp "x" "a" 0) (StrCmp "abc" "abd" -1) (StrCmp "abc" "abce" 3)) ; => 23 -1 -101
	(Copy "abc") ; => abc.xx
	(Copy "abc" 2) ; => ab.xxx
	(Copy "abc" 3) ; => abc.xx
	(Copy "abc" 4) ; => abc..x
	(Copy "abc" 0) ; => abc..x
	(Copy "abc" -2) ; => abc..x
	(Show (ReadNumber "\20\204") (ReadNumber "\t4") (ReadNumber "+4") (ReadNumber "-$10") (ReadNumber "$12345")) ; => 4 0 0 -16 9029
	(Print (Format @buffer "[%05s][%03c][%05d][%-05d][%3c][%c]" "ab" 65 -12 1 0 321)) ; => [000ab][00A][00-12][1    ][   ][A]
	(Print (Format @buffer "%%%d, %d%% done" 1 2)) ; => %1, 2% done
)
; targets: sci0-early to sci0, after which StrCpy takes a negative count
