; Arrays: sieves out the divisors of each number, and counts the numbers that have four.
(script# 0)
(include harness.sh)

(define TOP 3000)

(local
	[divisors 3001]
)

(procedure (Run &tmp pass n multiple found)
	(= found 0)
	(for ((= pass 1)) (<= pass 250) ((++ pass))
		(for ((= n 1)) (<= n TOP) ((++ n))
			(= [divisors n] 0)
		)
		(for ((= n 1)) (<= n TOP) ((++ n))
			(for ((= multiple n)) (<= multiple TOP) ((+= multiple n))
				(++ [divisors multiple])
			)
			(if (== [divisors n] 4)
				(++ found)
			)
		)
	)
	(return (& found $3fff))
)
