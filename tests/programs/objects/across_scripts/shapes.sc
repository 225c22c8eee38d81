(script# 20)
(include system.sh)
(local calls)
(class Shape of Object
	(properties made 0 kind "shape")
	(method (area) 0)
	(method (describe) (Print "%s, a %s, call %d" name kind (++ calls)))
)
