; A procedure inside an object sees the properties of whoever calls it.
(include test.sh)
(class Purse of Object
	(properties coins 5)
	(procedure (Spend n) (-= coins n))
	(method (buy) (Spend 2) (Spend 1) (Outside))
)
(instance mine of Purse (properties coins 20))
(procedure (Outside) (self coins?))
(procedure (Main)
	(Show (Purse buy:) (mine buy:)) ; => 2 17
)
