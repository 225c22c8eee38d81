(script# 0)
(include kernel.sh)
(public Main 0)
(extern Visit 5 0)

(global
	score 0
	[table 6] 1
	greeting 7 = "hello"
)

(class Thing
	(properties
		weight 1
		owner 0
	)
	(method (grow amount)
		(+= weight amount)
	)
	(method (copy)
		(return (Clone self))
	)
)

(instance stone of Thing)

(instance feather of Thing
	(method (grow amount)
		(super grow: (/ amount 2))
	)
)

(procedure (Sum first second)
	(return (+ first second))
)

(procedure (Fill count &tmp i)
	(for ((= i 0)) (< i count) ((++ i))
		; Squares.
		(= [table i] (* i i))
	)
	(while (> i 1)
		(-- i)
	)
	(if (> count 100)
		(return -1)
	)
)

(procedure (Main &tmp pebble list [buffer 8])
	(Fill 4)
	(= score
		(Sum
			(Sum 1 2)
			[table 3]
		)
	)
	(stone grow: 2 owner: feather grow: 3)
	(feather grow: (+ (stone weight?) 2))
	(= pebble (stone copy:))
	(pebble grow: 10)
	(= list (NewList))
	(AddToEnd list (NewNode pebble pebble))
	(AddToEnd list (NewNode 7 7))
	(Visit 1)
	(DisposeScript 5)
	(Visit 2)
	(DisposeList list)
	(DisposeClone pebble)
	(Format @buffer "score %d\n" score)
	(FPuts STDOUT @buffer)
)
