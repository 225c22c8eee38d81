; An object that sets no name gets its own symbol, never its class's name.
(include test.sh)
(class Door of Object (properties name "a door"))
(class Gate of Door)
(instance front of Door)
(instance back-door of Door (properties name "the back"))
(instance secret of Door (properties name 0))
(procedure (Main)
	(Print "%s/%s/%s/%s" (Door name?) (Gate name?) (front name?) (back-door name?))
	; => a door/Gate/front/the back
	(Show (secret name?)) ; => 0
)
