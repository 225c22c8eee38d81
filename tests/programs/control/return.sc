(include test.sh)
(procedure (Explicit n) (if n (return 1)) (return 2) (Step 3))
(procedure (Implicit n) (Step 1) (+ n 1))
(procedure (Bare n) (* n 2) (return) 99)
(procedure (AfterTest n) (if n (return)) 99)
(procedure (FromLoops &tmp i)
	(for ((= i 0)) TRUE ((++ i)) (repeat (switch i (3 (return i)) (else (break)))))
)
(procedure (EndsInIf n) (if n 5 else 6))
(procedure (EndsInSwitch n) (switch n (1 10) (2 20)))
(procedure (EndsInStore &tmp [row 2]) (= [row (Id 1)] 8))
(procedure (Empty))
(procedure (Main)
	(Show (Explicit 1) (Explicit 0)) ; => 1 2
	(Show (Implicit 4)) ; => <1>5
	(Show (Bare 4) (AfterTest 7) (AfterTest 0) (FromLoops)) ; => 8 7 99 3
	(Empty)
	(Show (EndsInIf 1) (EndsInIf 0) (EndsInSwitch 2) (EndsInSwitch 3) (EndsInStore)) ; => 5 6 20 0 8
)
