; A backquote gives the code of a character or of a key.
(include test.sh)
(procedure (Main)
	(Show `A `? `a `0 `~ `:) ; => 65 63 97 48 126 58
	(Show `^a `^A `^z) ; => 1 1 26
	(Printf "%x %x %x %x\n" `@b `@B `@q `@a) ; => 3000 3000 1000 1e00
	(Printf "%x %x %x\n" `#1 `#4 `#0) ; => 3b00 3e00 4400
	(Show `( `) `[ `] `, `" `' `{ `}) ; => 40 41 91 93 44 34 39 123 125
	(Show `  1) ; => 32 1
	(Show `^ `@ `#) ; => 94 64 35
)
