; What calls on lists, objects and events give.
; sci-only: ScummVM's results are not Sierra's
(include test.sh)
(class Event of Object (properties type 0 message 0 modifiers 0 y 0 x 0 claimed 0))
(procedure (Main &tmp list node event)
	(Show (EmptyList (= list (NewList))) (EmptyList NULL) (FirstNode NULL) (LastNode NULL) (FindKey NULL 1)) ; => 1 1 0 0 0
	(Show (NodeValue (= node (AddToEnd list (NewNode 1 9) 11))) (NodeValue (AddToFront list (NewNode 2) 12))) ; => 1 2
	(Show (NodeValue (AddAfter list node (NewNode 3) 13)) (FindKey list 9) (NodeValue (FindKey list 11))) ; => 3 0 1
	(AddToEnd list (NewNode 4 4))
	(Show (DeleteKey list 4) (DeleteKey list 4)) ; => 1 0
	(= event (Clone Event #type keyDown #message $4800))
	(Show (== (MapKeyToDir event) event) (event type?) (event message?) (Event type?)) ; => 1 64 1 0
	(Show (== (MapKeyToDir Event) Event) (HaveMouse) (CoordPri 1 5)) ; => 1 -1 0
)
; targets: sci0-early to sci0, after which CoordPri and MapKeyToDir differ
