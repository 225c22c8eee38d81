; A root class has species, superClass, -info- and name before its own properties.
(include test.sh)
(class Plain (properties size 3) (method (doit) (++ size)))
(class Rooted of RootObj (method (doit) 8))
(instance thing of Plain)
(instance marked of Plain (properties -info- $4000))
(procedure (Main)
	(Show (thing doit:) (Rooted doit:)) ; => 4 8
	(Printf "%x %x %x\n" (Plain -info-?) (thing -info-?) (marked -info-?)) ; => 8000 0 4000
	(Show (== (thing species?) (Plain species?)) (== (thing superClass?) Plain)) ; => 1 1
	(Show (== (Rooted species?) (Plain species?)) (IsObject (Plain superClass?))) ; => 0 0
	(Print "%s %s" (Rooted name?) (thing name?)) ; => Rooted thing
)
