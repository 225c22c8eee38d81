(include test.sh)
(class Member of Object
	(properties number 0 victim 0)
	(method (doit) (Printf "%d" number) (if victim (crowd delete: victim)))
	(method (exceeds limit) (Printf "%d" number) (> number limit))
	(method (meet) (crowd eachElementDo: #doit) (Printf ";"))
	(method (scatter) (Printf "%d" number) (crowd release:))
	(method (dispose) (Printf "-%d" number) (crowd delete: self))
)
(instance crowd of List)
(instance m1 of Member (properties number 1))
(instance m2 of Member (properties number 2))
(instance m3 of Member (properties number 3))
(procedure (Refill)
	(crowd release: add: m1 m2 7 m3)
	(m1 victim: 0)
	(m2 victim: 0)
)
(procedure (Main &tmp i list)
	(Refill)
	(crowd doit:) (Print) ; => 123
	(Print ":%s" ((crowd firstTrue: #exceeds 1) name?)) ; => 12:m2
	(Print ":%d" (crowd firstTrue: #exceeds 3)) ; => 123:0
	(Print ":%d" (crowd allTrue: #exceeds 0)) ; => 123:1
	(Print ":%d" (crowd allTrue: #exceeds 1)) ; => 1:0
	(crowd showSelf:)
	; => crowd
	; => m1
	; => m2
	; => m3

	; Elements may be deleted at any moment: the current one, the next, or by an inner iteration.
	(m1 victim: m1)
	(crowd doit: doit:) (Print) ; => 12323
	(Refill) (m1 victim: m2)
	(crowd doit:) (Print) ; => 13
	(Refill) (m1 victim: m2)
	(crowd eachElementDo: #meet) (Print) ; => 13;13;
	(Refill)
	(crowd eachElementDo: #scatter) (Print) ; => 1
	(Refill)
	(crowd dispose:) (Print ":%d" (crowd size?)) ; => -1-2-3:0

	; Nothing is left on the heap.
	(for ((= i 0)) (< i 5000) ((++ i))
		(= list (Set new:))
		(list add: (Object new:) i, doit:, dispose:)
	)
	(Show i) ; => 5000
)
