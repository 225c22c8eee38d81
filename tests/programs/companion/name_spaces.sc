;;; Sierra Script 1.0 - (do not remove this comment)
; Values and procedures have separate names, and the nearest value wins.
(include test.sh)
(local level = 1)
(class Rod of Object
	(properties hook 7 depth 3)
	(method (doit depth) depth)
	(method (init) hook) ; warning: hook
)
(instance hook of Object)
(instance cast of Rod (properties depth 4))
(procedure (cast n) (* n 2))
(procedure (Inner &tmp level) (= level 5))
(procedure (Main)
	(Show (cast 4) (cast depth?) (cast doit: 9) (cast init:)) ; => 8 4 9 7
	(Show (Inner) level) ; => 5 1
)
