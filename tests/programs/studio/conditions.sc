// Before version 2, parentheses among `and` and `or` count for nothing.
(version 1)
(include "test.sh")
(procedure (Main)
	Show((if (Step(0) and (Step(0) or Step(1))) 1)(else 2)) ; => <0><1>1
	Show((if ((Step(1) or Step(2)) and Step(0)) 1)(else 2)) ; => <1>1
	Show((if (Step(0) or Step(3) and not Step(0)) 1)) ; => <0><3><0>1
)
