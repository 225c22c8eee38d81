(script# 5)
(public Visit 0)

(local visits)

(instance door of Thing
	(properties weight 40)
)

(procedure (Visit times)
	(repeat
		(++ visits)
		(breakif (>= visits times))
	)
	(switch times
		(1 (door grow: 1))
		(2 (door grow: 2))
		(else
			(door owner: 0)
		)
	)
)
