(include test.sh)
(class Animal of Object (properties legs 4))
(class Bird of Animal)
(instance tweety of Bird)
(instance rex of Animal)
(instance addLegs of Code
	(method (doit who more) (+ (who legs?) more))
)
(procedure (Kinds it)
	(Show
		(it isKindOf: Object) (it isKindOf: Animal) (it isKindOf: Bird) (it isKindOf: Code)
		(it isMemberOf: Animal) (it isMemberOf: Bird)
	)
)
(procedure (Main &tmp [text 10])
	(Kinds tweety) ; => 1 1 1 0 0 1
	(Kinds rex) ; => 1 1 0 0 1 0
	(Kinds Bird) ; => 1 1 1 0 0 1
	(Kinds (Bird new:)) ; => 1 1 1 0 0 1
	(Kinds (rex new:)) ; => 1 1 0 0 1 0
	(Show (tweety isKindOf: rex) (rex isKindOf: tweety) (rex isKindOf: 0)) ; => 1 0 0
	(Show (rex respondsTo: #legs) (rex respondsTo: #dispose) (rex respondsTo: #add)) ; => 1 1 0
	(Show (rex perform: addLegs 3) (Code doit:)) ; => 7 0
	(Show (== (rex legs: 3 yourself:) rex) (== (rex init:) rex) (== (rex doit:) rex)) ; => 1 1 1
	(Print (tweety showStr: @text)) ; => tweety
	(Bird showSelf:) ; => Bird
)
