; A define is text, which is scanned again where it is used.
(include test.sh)
(define symbol some text)
(define some even more)
(local more = 3 text = 4)
(procedure (even a b) (Show a b))

(define PAIR 1 2)
(define TWICE (* 2 counter))
(define OPERATOR +)
(define NOTHING)
(define SMILE "ok :)")
(define MESSAGES size: 3 size?)
(define ALIAS counter)
(define SIZE (+ 1 2))
(local counter [table SIZE] after = 9)
(class Box of Object (properties size SIZE))

(procedure (Main)
	(symbol) ; => 3 4
	(Show PAIR (OPERATOR PAIR) NOTHING) ; => 1 2 3
	(= ALIAS 5)
	(Show TWICE (++ counter) TWICE) ; => 10 6 12
	(Print SMILE) ; => ok :)
	(Print "PAIR stays in text") ; => PAIR stays in text
	(Show (Box MESSAGES) [table (Id SIZE)]) ; => 3 9
)
