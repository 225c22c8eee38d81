; Makes the calls for the screen with arguments that no game should pass, and counts the rounds.

(script# 0)
(include system.sh)
(public Main 0)

(define ROUNDS 500)

(local [words 40] cast)

(class Thing
	(properties
		x 0 y 0 z 0 view 0 loop 0 cel 0 priority 0 signal 0 underBits 0 illegalBits 0
		nsTop 0 nsLeft 0 nsBottom 0 nsRight 0 lsTop 0 lsLeft 0 lsBottom 0 lsRight 0
		type 0 state 0 text 0 font 0 mode 0 cursor 0 max 0 message 0
		client 0 dx 0 dy 0 xStep 0 yStep 0 moveSpeed 0 heading 0 mover 0 looper 0
		b-moveCnt 0 b-i1 0 b-i2 0 b-di 0 b-xAxis 0 b-incr 0 brTop 0 brLeft 0 brBottom 0 brRight 0
	)
	(method (doit) (DoBresen self))
	(method (delete))
	(method (yourself) self)
	(method (canBeHere) (CanBeHere self cast))
	(method (isBlocked) (Random 0 1))
	(method (scramble)
		(self
			x: (Any) y: (Any) z: (Any) loop: (Any) cel: (Any) priority: (Any) signal: (Any)
			nsTop: (Any) nsLeft: (Any) nsBottom: (Any) nsRight: (Any) lsTop: (Any) underBits: (Any)
			type: (Random 0 7) state: (Any) mode: (Any) cursor: (Any) max: (Random 0 60)
			message: (Any) xStep: (Any) yStep: (Any) heading: (Any) text: @words
		)
	)
)

(instance one of Thing)
(instance other of Thing)

(procedure (Any)
	(switch (Random 0 7)
		(0 (Random $7ffe $8001))
		(1 (Random 0 $ffff))
		(2 (Random -2 16))
		(else (Random -20 330))
	)
)

(procedure (Round &tmp window)
	(StrCpy @words {Some words to\nwrap})
	(one scramble: client: other mover: other)
	(other scramble: client: one)
	(= window (NewWindow (Any) (Any) (Any) (Any) @words (Any) (Any) (Any) (Any)))
	(DrawControl one)
	(HiliteControl one)
	(EditControl (one type: 3 yourself:) other)
	(Display @words 100 (Any) (Any) 106 (Any) 101 (Random -1 1) 103 (Any) 107)
	(Display @words 108 (Any))
	(Graph (Random 0 15) (Any) (Any) (Any) (Any) (Any) (Any) (Any) (Any))
	(DrawCel 0 (Any) (Any) (Any) (Any) (Any))
	(OnControl (Any) (Any) (Any) (Any) (Any))
	(CoordPri (Any) (Any))
	(BaseSetter one)
	(InitBresen one (Any))
	(DoAvoider other (Any))
	(SetJump one (Any) (Any) (Any))
	(if (not (Random 0 19))
		(SetPort (Any) (Any) (Any) (Any) (Any) (Any))
		(DrawPic 1 (Any) (Random 0 1) (Any))
		(AddToPic cast)
		(Animate cast 1)
		(SetPort 0 0 190 320 10 0)
	)
	(Animate cast 1)
	(DisposeWindow window)
	(DisposeWindow (Any))
	(SetPort (Any))
)

(procedure (Main &tmp rounds)
	(= cast (NewList))
	(AddToEnd cast (NewNode one one))
	(AddToEnd cast (NewNode other other))
	(for ((= rounds 0)) (< rounds ROUNDS) ((++ rounds)) (Round))
	(Printf "%d rounds" rounds)
)
