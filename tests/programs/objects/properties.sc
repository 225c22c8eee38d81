(include test.sh)
(class Lamp of Object
	(properties fuel 10 lit FALSE colour: "red")
	(method (burn) (-= fuel 3) (= lit TRUE) fuel)
)
(class Torch kindof Lamp (properties fuel 4 reach 2))
(class Flare kind-of Torch)
(instance desk of Lamp (properties colour "green"))
(instance pocket of Flare (properties reach -1))
(procedure (Main)
	(Show (desk fuel?) (desk lit?) (pocket fuel?) (pocket reach?) (Flare reach?)) ; => 10 0 4 -1 2
	(Print "%s %s" (desk colour?) (pocket colour?)) ; => green red
	(Show (desk burn:) (desk lit?) (pocket burn:) (Lamp fuel?)) ; => 7 1 1 10
	; Only the number of arguments tells a read from a write.
	(desk fuel? 50)
	(Show (desk fuel:) (desk fuel?) (desk fuel)) ; => 50 50 50
	(Lamp fuel: 1)
	(Show (Lamp fuel?) (Torch fuel?) (desk fuel?)) ; => 1 4 50
)
