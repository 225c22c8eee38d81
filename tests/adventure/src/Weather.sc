(script# WEATHER)
(include game.sh)
(use Main)

(public weather 0)

(instance weather of Region
	(method (handleEvent event)
		(if (and (== (event type?) saidEvent) (Said 'look/sky'))
			(Print "Clouds.")
		)
	)

	(method (newRoom roomNumber)
		(Report "the region saw us leave for %d" roomNumber)
	)
)
