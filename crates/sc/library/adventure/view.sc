; Things in a room that stay where they are put.

(script# 991)
(include adventure.sh)

; Something that can be looked at. On its own, it is a part of the picture.
(class Feature of Object
	(properties
		y 0
		x 0
		z 0
		nsTop 0
		nsLeft 0
		nsBottom 0
		nsRight 0
		noun NULL ; a word-string such as '/tree'
		description NULL
	)

	(method (init)
		(Undiscard self)
		(features add: self)
	)

	(method (dispose)
		(features delete: self)
		(Discard self)
	)

	(method (handleEvent event)
		(event claimed?)
	)

	; Answers a right click, or a sentence that is known to start with "look".
	(method (describe event)
		(if
			(and
				description
				(if (== (event type?) saidEvent) (and noun (Said noun)) else (self onMe: event))
			)
			(event claimed: TRUE)
			(Print description)
		)
		(event claimed?)
	)

	(method (onMe point)
		(and (<= nsLeft (point x?) nsRight) (<= nsTop (point y?) nsBottom))
	)

	(method (distanceTo other)
		(GetDistance x y (other x?) (other y?))
	)

	(method (inRect left top right bottom)
		(and (<= left x right) (<= top y bottom))
	)
)

; One cel, drawn over the picture.
(class View of Feature
	(properties
		view 0
		loop 0
		cel 0
		priority 0
		signal 0
		yStep 2 ; also the depth of the base
		baseWidth 0 ; 0 is the width of the cel
		underBits 0
		lsTop 0
		lsLeft 0
		lsBottom 0
		lsRight 0
		brTop 0
		brLeft 0
		brBottom 0
		brRight 0
	)

	(method (init)
		(Undiscard self)
		(&= signal (~ SIG_HIDDEN))
		(if (& signal SIG_DELETE)
			(&= signal (~ (| SIG_DELETE SIG_INTO_PICTURE)))
		)
		(if (not (cast contains: self))
			(= lsTop (= lsLeft (= lsBottom (= lsRight 0))))
			(cast add: self)
		)
		(self setBase:)
		(SetNowSeen self)
		self
	)

	; The kernel erases the view in the next Animate, and then sends delete.
	(method (dispose)
		(cond
			((cast contains: self)
				(self startUpd:, hide:)
				(= signal (| (& signal (~ SIG_INTO_PICTURE)) SIG_DELETE))
			)
			((addToPics contains: self)
				(addToPics delete: self)
				(Discard self)
			)
			(else (Discard self))
		)
	)

	(method (delete)
		(cast delete: self)
		(if underBits
			(UnLoad MEMORY underBits)
			(= underBits 0)
		)
		(if (& signal SIG_INTO_PICTURE)
			(addToPics add: self)
		else
			(Discard self)
		)
		(&= signal
			(| SIG_FIXED_PRIORITY SIG_FIXED_LOOP SIG_IGNORE_HORIZON SIG_IGNORE_ACTORS)
		)
	)

	; Makes the view a part of the picture, where it costs no time.
	(method (addToPic)
		(if (not (cast contains: self))
			(self init:)
		)
		(self startUpd:)
		(|= signal (| SIG_INTO_PICTURE SIG_DELETE))
	)

	(method (motionCue)
		self
	)

	(method (describe event)
		(and (not (& signal SIG_HIDDEN)) (super describe: event))
	)

	(method (posn newX newY newZ)
		(= x newX)
		(= y newY)
		(if (> argc 2)
			(= z newZ)
		)
		(self setBase:, forceUpd:)
	)

	; Sets the rectangle that others bump into.
	(method (setBase)
		(BaseSetter self)
		(if baseWidth
			(= brRight (+ (= brLeft (- x (/ baseWidth 2))) baseWidth))
		)
	)

	; With -1, or with nothing, the loop follows the heading again.
	(method (setLoop newLoop &tmp fixed)
		(if (= fixed (and argc (!= newLoop -1)))
			(= loop newLoop)
		)
		(= signal (WithBit signal SIG_FIXED_LOOP fixed))
		(self forceUpd:)
	)

	; A number past the end means the last cel.
	(method (setCel newCel)
		(= cel (if (u< newCel (self lastCel:)) newCel else (self lastCel:)))
		(self forceUpd:)
	)

	; With -1, or with nothing, the priority follows y again.
	(method (setPri newPriority &tmp fixed)
		(if (= fixed (and argc (!= newPriority -1)))
			(= priority newPriority)
		)
		(= signal (WithBit signal SIG_FIXED_PRIORITY fixed))
		(self forceUpd:)
	)

	(method (lastCel)
		(- (NumCels self) 1)
	)

	(method (ignoreActors ignore)
		(= signal (WithBit signal SIG_IGNORE_ACTORS (or (not argc) ignore)))
	)

	(method (hide)
		(|= signal SIG_HIDDEN)
	)

	(method (show)
		(&= signal (~ SIG_HIDDEN))
	)

	; Stops redrawing the view each cycle, which saves time on an old machine.
	(method (stopUpd)
		(= signal (| (& signal (~ SIG_START_UPDATE)) SIG_STOP_UPDATE))
	)

	(method (startUpd)
		(&= signal (~ SIG_STOP_UPDATE))
		(if (& signal SIG_NOT_UPDATING)
			(|= signal SIG_START_UPDATE)
		)
	)

	(method (forceUpd)
		(|= signal SIG_FORCE_UPDATE)
	)
)

; A view that goes straight into the picture.
(class PicView of View
	(method (init)
		(super init:)
		(self addToPic:)
	)
)

; A view that can be animated and can run a script.
(class Prop of View
	(properties
		cycleSpeed 0 ; cycles to wait between cels
		cycler NULL
		script NULL
	)

	(method (doit)
		(if script
			(script doit:)
		)
		(if cycler
			(cycler doit:)
		)
	)

	(method (dispose)
		(self setCycle: NULL, setScript: NULL)
		(super dispose:)
	)

	(method (delete)
		(self setCycle: NULL, setScript: NULL)
		(super delete:)
	)

	(method (motionCue)
		(if cycler
			(cycler motionCue:)
		)
	)

	(method (setCycle newCycler)
		(if cycler
			(cycler dispose:)
		)
		(if newCycler
			(self startUpd:)
			((= cycler (Instantiate newCycler)) init: self &rest)
		)
	)

	(method (setScript newScript)
		(AttachScript self newScript &rest)
	)

	(method (cue)
		(if script
			(script cue: &rest)
		)
	)

	(method (handleEvent event)
		(if script
			(script handleEvent: event)
		)
		(event claimed?)
	)
)
