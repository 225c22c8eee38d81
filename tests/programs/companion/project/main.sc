;;; Sierra Script 1.0 - (do not remove this comment)
; The locals of script 0 are the globals of whoever uses it, and scripts may use each other.
(script# 0)
(include sci.sh)
(include system.sh)
(use Cave)
(use TOOLS)
(public Main 0 Score 1)
(local points = 3 [flags 2] = [4 5] hero = {Ann})
(procedure (Score n) (+= points n))
(procedure (Main)
	(Enter) ; => Ann has 13 points and flag 5
	(Print {%d %d} points (Ping 4)) ; => 13 4
	(Print {%d} ((ScriptID 42 3) doit:)) ; => 14
	(Print {%d %d} (proc42_1 2) (== (ScriptID 42 3) (ScriptID 42 4))) ; => 2 1
	(Print {%d %d} (__proc42_1 2) (__proc_42_1 2)) ; => 2 2
)
