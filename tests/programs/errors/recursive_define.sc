(include test.sh)
(define FOREVER (+ 1 FOREVER))
(procedure (Main) FOREVER) ; error: FOREVER
