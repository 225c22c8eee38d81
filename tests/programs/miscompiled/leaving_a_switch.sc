; Sierra's compiler left the subject on the stack at each break or continue.
(include test.sh)
(procedure (Main &tmp i)
	(Show
		(+ 100
			(for ((= i 0)) (< i 20000) ((++ i))
				(repeat (switch 5 (5 (switch i (-1) (else (break))))))
				(switch (& i 1) (0 (continue)) (1 (contif i)))
				(Step i)
			)
		)
		i
	) ; => 100 20000
)
