(script# NEXT_DOOR)
(include game.sh)
(use Main)

(public nextDoor 0)

(instance nextDoor of Room
	(properties
		picture MEADOW_PIC
		west STORY
	)

	(method (init)
		(super init:)
		(ego init:)
		(Report "came from %d to %d,%d" prevRoomNum (ego x?) (ego y?))
	)

	(method (handleEvent event)
		(if (and (== (event type?) saidEvent) (Said 'think'))
			(if (not firstOwnGlobal)
				(= firstOwnGlobal (MemoryInfo FreeHeap))
			)
			(Report "heap lost: %d." (- firstOwnGlobal (MemoryInfo FreeHeap)))
		)
	)
)
