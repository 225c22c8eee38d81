(include test.sh)
(procedure (Main)
	(Show (early doit:) (Late size?) (early isKindOf: Base)) ; => 12 5 1
)
(instance early of Late (method (doit) (+ size (later size?))))
(class Late of Base (properties size 5))
(instance later of Base (properties size 7))
(class Base of Object
	(properties size 0)
	(methods declaredOnly)
)
