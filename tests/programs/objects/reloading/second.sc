(script# 2)
(use main)
(public other 0)
(instance other of Visitor (properties size 3) (method (doit) (+ (-- size) 20)))
