; Arithmetic on temporaries: ten million turns of a checksum.
(script# 0)
(include harness.sh)

(procedure (Run &tmp block place check)
	(= check 1)
	(for ((= block 1)) (<= block 400) ((++ block))
		(for ((= place 25000)) (> place 0) ((-- place))
			(= check (+ (^ check place) block))
		)
	)
	(return (& check $3fff))
)
