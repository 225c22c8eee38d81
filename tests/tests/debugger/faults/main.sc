(script# 0)
(include kernel.sh)
(public Main 0)

(global mode 0)

(class Crumb)

(procedure (Ratio part whole)
	(return (/ part whole))
)

(procedure (Descend depth)
	(if depth (Descend (- depth 1)) else (Ratio 1 depth))
)

(procedure (Main)
	(switch mode
		(0 (repeat (= mode (Clone Crumb #name mode))))
		(1 (Descend 2))
		(2 (= mode 3) (RestartGame))
	)
)
