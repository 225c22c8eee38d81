(version 2)
(include "test.sh")
(define THREE 3)
(procedure (Main)
	(var i)
	Show((if (Step(0) and (Step(0) or Step(1))) 1)(else 2)) ; => <0>2
	Show((if ((Step(1) or Step(2)) and Step(0)) 1)(else 2)) ; => <1><0>2
	(for (= i 0) (< i 9) (++i)
		(switch (i)
			(case 0 Step(10))
			(case Abs(-1) Step(11))
			(case Two() Step(12))
			(case THREE(Step(13) Step(14)) Step(15))
			(default break)
		)
	)
	Show(i) ; => <10><11><12><13><14><15>4
	(do Step(i)) while (FALSE)
	(do Step(--i)) while (> i 2)
	(while (i and TRUE) --i)
	Show(i) ; => <4><3><2>0
)
(procedure (Two) (if (paramTotal) return) return 2)
