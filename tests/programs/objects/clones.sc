(include test.sh)
(class Coin of Object (properties value 1) (method (doit) (* value 2)))
(instance rare of Coin (properties value 50) (method (doit) (+ (super doit:) 1)))
(procedure (Main &tmp a b c i)
	(= a (Coin new:))
	(a value: 7)
	(= b (a new:))
	(b value: (+ (b value?) 1))
	(= c (rare new:))
	(Show (Coin doit:) (a doit:) (b doit:) (c doit:)) ; => 2 14 16 101
	(Print "%s %s" (b name?) (c name?)) ; => Coin rare
	(Show (a -info-?) (== a b) (IsObject a)) ; => 1 0 1
	; Disposal gives the room back.
	(for ((= i 0)) (< i 10000) ((++ i)) ((Coin new:) dispose:))
	(rare dispose:)
	(Show (rare value?)) ; => 50
)
