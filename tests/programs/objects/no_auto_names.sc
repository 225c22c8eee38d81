; options: -n
(include test.sh)
(class Door of Object)
(instance front of Door)
(instance rear of Door (properties name "kept"))
(procedure (Main)
	(Show (Door name?) (front name?)) ; => 0 0
	(rear showSelf:) ; => kept
	(front showSelf:) ; => object
)
