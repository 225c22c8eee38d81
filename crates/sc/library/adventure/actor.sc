; Props that move.

(script# 990)
(include adventure.sh)

; How far findPosn looks: past this, the whole picture has been tried.
(define SEARCH_RADIUS SCREEN_WIDTH)

(class Actor of Prop
	(properties
		illegalBits ctlWHITE ; the control colours that it cannot walk on
		xStep 3
		moveSpeed 0 ; cycles to wait between steps
		heading 180 ; degrees clockwise from north
		mover NULL
		avoider NULL
		looper NULL ; a Code that chooses the loop, given the actor and its heading
	)

	(method (doit)
		(if script
			(script doit:)
		)
		(if mover
			(mover doit:)
		)
		(if cycler
			(cycler doit:)
		)
		(self setBase:)
	)

	(method (dispose)
		(self setMotion: NULL, setAvoider: NULL)
		(super dispose:)
	)

	(method (delete)
		(self setMotion: NULL, setAvoider: NULL)
		(super delete:)
	)

	(method (motionCue)
		(if mover
			(mover motionCue:)
		)
		(super motionCue:)
	)

	(method (setMotion newMover)
		(if mover
			(mover dispose:)
		)
		(if newMover
			(self startUpd:)
			((= mover (Instantiate newMover)) init: self &rest)
		)
	)

	(method (setAvoider newAvoider)
		(if avoider
			(avoider dispose:)
		)
		(= avoider NULL)
		(if newAvoider
			((= avoider (Instantiate newAvoider)) init: self &rest)
		)
	)

	(method (setStep across down)
		(= xStep across)
		(= yStep down)
		(if mover
			(mover aim:)
		)
	)

	(method (setHeading degrees)
		(= heading degrees)
		(if looper
			(looper doit: self heading)
		else
			(DirLoop self heading)
		)
	)

	(method (face other)
		(self setHeading: (GetAngle x y (other x?) (other y?)))
	)

	; Walks towards dirN, dirNE and so on until something is in the way.
	(method (setDirection direction)
		(self setMotion: (if direction Steer else NULL) direction)
	)

	; The kernel asks this after each step.
	(method (canBeHere)
		(self setBase:)
		(and
			(or (& signal SIG_IGNORE_HORIZON) (not curRoom) (>= y (curRoom horizon?)))
			(CanBeHere self (cast elements?))
		)
	)

	; Could it stand there? It does not move.
	(method (canBeAt thereX thereY &tmp hereX hereY answer)
		(= hereX x)
		(= hereY y)
		(= x thereX)
		(= y thereY)
		(= answer (self canBeHere:))
		(= x hereX)
		(= y hereY)
		(self setBase:)
		answer
	)

	; Moves to a nearby place where it may stand, if it may not stand here.
	(method (findPosn &tmp radius direction thereX thereY)
		(for ((= radius 0)) (< radius SEARCH_RADIUS) ((+= radius 2))
			(for ((= direction dirN)) (<= direction dirNW) ((++ direction))
				(= thereX (+ x (* radius (DirectionX direction))))
				(= thereY (+ y (* radius (DirectionY direction))))
				(if
					(and
						(or (not radius) (and (u< thereX SCREEN_WIDTH) (u< thereY SCREEN_HEIGHT)))
						(self canBeAt: thereX thereY)
					)
					(self posn: thereX thereY)
					(return TRUE)
				)
			)
		)
		FALSE
	)

	; One bit for each control colour under its base, or with TRUE under its x and y.
	(method (onControl atOrigin)
		(if (and argc atOrigin)
			(OnControl CMAP x y)
		else
			(OnControl CMAP brLeft brTop brRight brBottom)
		)
	)

	(method (observeControl bits &tmp i)
		(for ((= i 0)) (< i argc) ((++ i))
			(|= illegalBits [bits i])
		)
	)

	(method (ignoreControl bits &tmp i)
		(for ((= i 0)) (< i argc) ((++ i))
			(&= illegalBits (~ [bits i]))
		)
	)

	; The colon keeps the name from being taken for the constant in sci.sh.
	(method (ignoreHorizon: ignore)
		(= signal (WithBit signal SIG_IGNORE_HORIZON (or (not argc) ignore)))
	)

	; Was its last step refused?
	(method (isBlocked)
		(!= (& signal SIG_BLOCKED) 0)
	)

	(method (isStopped)
		(or (not mover) (mover isResting:))
	)
)
