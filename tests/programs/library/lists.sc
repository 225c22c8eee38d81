(include test.sh)
(procedure (Dump list &tmp node)
	(Printf "%d:" (list size?))
	(for ((= node (list first:))) node ((= node (list next: node))) (Step (NodeValue node)))
	(Print)
)
(procedure (Main &tmp list set node)
	(= list (List new:))
	(Show (list isEmpty:) (list first:) (list last:) (list at: 0) (list contains: 1)) ; => 1 0 0 0 0
	(Dump (list delete: 1)) ; => 0:
	(Dump (list add: 3 4 3)) ; => 3:<3><4><3>
	(Dump (list addToFront: 1 2)) ; => 5:<1><2><3><4><3>
	(Dump (list addAfter: 4 0 6, addToEnd: 7, addAfter: 99 8)) ; => 9:<1><2><3><4><0><6><3><7><8>
	(Show (list at: 0) (list at: 8) (list at: 9) (list at: -1)) ; => 1 8 0 0
	(Show (list indexOf: 3) (list indexOf: 99) (list contains: 0) (list isEmpty:)) ; => 2 -1 1 0
	(Dump (list delete: 3 1 99 8)) ; => 6:<2><4><0><6><3><7>
	(for ((= node (list last:))) node ((= node (list prev: node))) (Step (NodeValue node)))
	(Print) ; => <7><3><6><0><4><2>
	(Dump (list new:)) ; => 0:
	(Dump (list release:)) ; => 0:
	(Dump (list add: 5)) ; => 1:<5>

	(= set (Set new:))
	(Dump (set add: 1 2 1, addToFront: 2 0, addAfter: 1 2 9 9)) ; => 4:<0><1><9><2>
	(Dump ((Collection new:) add: 1 1)) ; => 2:<1><1>
)
