(script# 21)
(use shapes)
(public field 0 Square 1)
(class Square of Shape ; warning: inherits `describe`
	(properties side 1)
	(method (area) (+ (super area:) (* side side)))
)
(instance field of Square
	(properties side 10)
	(method (area) (+ (super area:) 1))
)
