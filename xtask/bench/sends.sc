; Messages: two million payments round a ring of accounts of two classes.
(script# 0)
(include harness.sh)

(class Account of Thing
	(properties
		balance 0
		neighbour 0
	)

	(method (pay amount)
		(+= balance amount)
	)
)

(class Savings of Account
	(properties
		bonus 3
	)

	(method (pay amount)
		(super pay: (+ amount bonus))
	)
)

(instance purse of Account)

(instance vault of Savings)

(procedure (Run &tmp year day payee)
	(purse neighbour: vault)
	(vault neighbour: purse)
	(= payee purse)
	(for ((= year 1)) (<= year 5500) ((++ year))
		(for ((= day 1)) (<= day 365) ((++ day))
			(payee pay: day)
			(= payee (payee neighbour?))
		)
	)
	(return (& (+ (purse balance?) (* 3 (vault balance?))) $3fff))
)
