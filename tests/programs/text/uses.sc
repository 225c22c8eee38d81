; Text may stand wherever a value may, and equal texts are stored once.
(include test.sh)
(local textToPrint greeting = "hello")
(class Bar of Object)
(instance foo of Bar
	(properties
		name:"fooBar"
	)
)
(procedure (Other) "hello")
(procedure (Main)
	(Print "Right here.") ; => Right here.
	(= textToPrint "Through a variable.")
	(Print textToPrint) ; => Through a variable.
	(Print (foo name?)) ; => fooBar
	(Show (== greeting (Other)) (== (Other) {hello}) (== (Id "a  b") "a_b")) ; => 1 1 1
	(Show (== (foo name?) "fooBar") (== greeting "hellO")) ; => 1 0
)
