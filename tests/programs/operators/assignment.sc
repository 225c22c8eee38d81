; Every assignment gives the value that it stores, in every kind of variable.
(include test.sh)
(global aGlobal 1)
(local aLocal [row 3])
(define EVERY_OPERATOR
	(Show
		(= V 7) (+= V 5) (-= V 2) (*= V 6) (/= V 4) (|= V 16) (&= V 29) (^= V 3)
		(>>= V 1) (<<= V 2) (++ V) (-- V) (mod= V 7) V
	)
)
(class Holder of Object
	(properties held 0)
	(method (doit) (define V held) EVERY_OPERATOR)
)
(procedure (OfGlobal) (define V aGlobal) EVERY_OPERATOR)
(procedure (OfLocal) (define V aLocal) EVERY_OPERATOR)
(procedure (OfParameter n) (define V n) EVERY_OPERATOR)
(procedure (OfTemporary &tmp n) (define V n) EVERY_OPERATOR)
(procedure (OfElement i) (define V [row i]) EVERY_OPERATOR)
(procedure (Main &tmp a b)
	(OfGlobal) ; => 7 12 10 60 15 31 29 30 15 60 61 60 4 4
	(OfLocal) ; => 7 12 10 60 15 31 29 30 15 60 61 60 4 4
	(OfParameter 0) ; => 7 12 10 60 15 31 29 30 15 60 61 60 4 4
	(OfTemporary) ; => 7 12 10 60 15 31 29 30 15 60 61 60 4 4
	(OfElement 2) ; => 7 12 10 60 15 31 29 30 15 60 61 60 4 4
	(Holder doit:) ; => 7 12 10 60 15 31 29 30 15 60 61 60 4 4
	(= a (= b 3))
	(Show a b) ; => 3 3
	; The variable is read before the expression runs.
	(Show (+= a (= a 10)) (-= b (++ b))) ; => 13 -1
)
