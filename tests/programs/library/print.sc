(include test.sh)
(define TEN "0123456789")
(procedure (Main &tmp [long 151] i)
	(Print "100% as it is %d") ; => 100% as it is %d
	(Print) ; =>
	(Print "%d%% of %s" 50 "it") ; => 50% of it
	(Printf "no ") (Printf "newline") (Printf "\n") ; => no newline
	(Printf "%d %u %x %c|\n" -1 -1 255 `A) ; => -1 65535 ff A|
	(Printf "[%5d] [%-5d] [%5s] [%2s]\n" 42 42 "ab" "abcd") ; => [   42] [42   ] [   ab] [abcd]
	(Printf "[%s] %d [%s]\n" "") ; => [] 0 []
	(Printf "cut short%") (Print) ; => cut short
	; No text is too long.
	(StrCpy @long "")
	(for ((= i 0)) (< i 12) ((++ i)) (StrCat @long TEN))
	(Printf @long) (Printf "|%s|\n" @long)
	; => 012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789|012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789|
)
