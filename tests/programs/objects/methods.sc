; A method is looked up from the receiver, or for super from the class above the method's own.
(include test.sh)
(class Animal of Object
	(methods speak sound legs)
	(method (speak) (Print "%s: %s" name (self sound:)))
	(method (sound) "...")
	(method (legs extra) (if argc (+ 4 extra) else 4))
)
(class Bird of Animal
	(method (sound) "tweet")
	(method (legs) (- (super legs: &rest) 2))
)
(class Duck of Bird)
(class Mallard of Duck
	(method (legs &tmp n) (= n (super legs: &rest)) (* n 10))
)
(instance donald of Mallard
	(method (sound) (Printf "%s? " (super sound:)) "quack")
)
(instance rex of Animal)
(procedure (Main &tmp who)
	(rex speak:) ; => rex: ...
	(Duck speak:) ; => Duck: tweet
	(donald speak:) ; => tweet? donald: quack
	(Show (rex legs:) (Duck legs:) (donald legs:) (donald legs: 5)) ; => 4 2 20 70
	(for ((= who rex)) who ((= who (switch who (rex donald) (donald Bird))))
		(Step (who legs:))
	)
	(Print) ; => <4><20><2>
)
