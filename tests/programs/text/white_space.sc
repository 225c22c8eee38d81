; A run of white space is one space; underbars are spaces that stay.
(include test.sh)
(define longText "A long text can be named,
		and   then it is typed
only once.")
(procedure (Main)
	(Print longText) ; => A long text can be named, and then it is typed only once.
	(Print "[a 	  b]") ; => [a b]
	(Print "[   a   ]") ; => [ a ]
	(Print "[a___b]") ; => [a   b]
	(Print "[a _ b]") ; => [a   b]
	(Print "[a\_b]") ; => [a_b]
	(Print "[a
b]") ; => [a b]
	(Print "[a

	b]") ; => [a b]
	(ShowBytes " a ") ; => 20 61 20
	(ShowBytes "a\n
		b") ; => 61 a 20 62
	(Show (StrLen "")) ; => 0
)
