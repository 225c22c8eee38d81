; A comment runs to the end of its line: (Print "never") " { ' (
(include test.sh)
(procedure (Main)
	(Show 1;2
		3) ; => 1 3
	(Print "a ; b") ; => a ; b
	(Print {c ; d}) ; => c ; d
	(Show `;) ; => 59
)
; The last line may be a comment.
