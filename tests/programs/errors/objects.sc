(include test.sh)
(class Box of Object (properties size 0))
(instance crate of Box (properties weight 1)) ; error: weight
(instance chest of crate) ; error: crate
(class Orphan of Nothing) ; error: Nothing
(class Holder of Object (properties held crate)) ; error: crate
(procedure (Main))
