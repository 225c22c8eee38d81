(script# 1)
(use main)
(public guest 0)
(instance guest of Visitor (properties size 0) (method (doit) (+ (++ size) 10)))
