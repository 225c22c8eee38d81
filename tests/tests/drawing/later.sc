; Draws a page at each key, in 256 colours: actors, windows and text, then changes of palette.
(script# 0)
(public pages 0)

(global firstGlobal 0 room 2 lastGlobal 99)
(local cast [windows 8] windowCount)

(class Thing
	(properties
		y 0 x 0 z 0 view 0 loop 0 cel 0 priority 0 signal 0 underBits 0 palette 0
		nsTop 0 nsLeft 0 nsBottom 0 nsRight 0 lsTop 0 lsLeft 0 lsBottom 0 lsRight 0
		scaleSignal 0 scaleX 128 scaleY 128 maxScale 200 vanishingY -30 printLang 0
		type 0 state 0 text 0 font 0 mode 0 message 0 modifiers 0
	)
	(method (play))
)

(instance event of Thing)
(instance control of Thing)

(procedure (AwaitKey)
	(while (not (GetEvent 4 event)) (Wait 1))
)

(procedure (Enter number left base flags scaling across down &tmp actor)
	((= actor (Clone Thing))
		view: number loop: (& left 1) x: left y: base signal: flags
		scaleSignal: scaling scaleX: across scaleY: down
	)
	(AddToEnd cast (NewNode actor actor))
)

(procedure (OpenOver)
	(= [windows windowCount] (NewWindow &rest))
	(++ windowCount)
)

(procedure (Open top left bottom right)
	(OpenOver top left bottom right 0 0 0 0 &rest)
)

(procedure (Put kind flags left top width height label align)
	(control
		type: kind state: flags text: label mode: align
		nsLeft: left nsTop: top nsRight: (+ left width) nsBottom: (+ top height)
	)
	(DrawControl control)
)

(procedure (Actors)
	(DrawPic 1 100)
	(DrawPic 2 (| $4000 100) 0)
	(= cast (NewList))
	(Enter 0 290 60 0 1 90 90)
	(AddToPic cast)
	(= cast (NewList))
	(Enter 0 20 60 0 0 0 0)
	(Enter 0 51 60 0 1 64 64)
	(Enter 0 80 60 0 1 37 100)
	(Enter 0 131 90 0 1 300 300)
	(Enter 0 200 60 1 1 127 129)
	(Enter 0 230 60 0 1 8 8)
	(Enter 0 20 110 0 3 0 0)
	(Enter 0 61 180 0 3 0 0)
	(Enter 1 250 170 0 0 0 0)
	(Enter 0 315 200 0 1 200 200)
	(Animate cast 0)
	(DrawCel 1 1 0 150 150 -1)
)

(procedure (Windows)
	(TextFonts 0 1)
	(TextColors 20 90 160)
	(DrawStatus {A status line} 40 255)
	(Open 20 11 40 90 0 0 -1 0 255)
	(Open 25 101 50 190 {Titled} 4 15 40 140)
	(Open 20 200 40 290 0 1 -1 0 15)
	(Open 170 280 210 350 {Moved in} 4 -1 0 70)
	(OpenOver 60 210 80 260 55 205 85 265 0 $80 -1 0 255)
	(Display {Custom} 100 2 2 102 (Palette 5 200 30 30))
	(Open 70 11 180 200 0 0 15 30 250)
	(Put 2 0 4 4 90 60 {In |c1|colour, and |f1|tall |c|over two|f| lines, |c7|or|c2| more} 0)
	(Put 2 8 100 4 40 40 {Unbrokenwordoflength} 1)
	(Put 1 9 4 80 51 12 {Chosen} 0)
	(Put 1 1 64 80 51 12 {Lit} 0)
	(HiliteControl control)
	(Graph 4 100 4 105 180 200 -1 -1)
	(Graph 12 0 0 110 190 1)
	(SetPort 0)
	(Display {Off the edge} 100 300 100 102 200 103 17)
)

(procedure (Colours)
	(while windowCount (DisposeWindow [windows (-- windowCount)]))
	(Palette 4 10 100 55)
	(Palette 6 100 120 0 130 160 0)
)

(instance pages of Thing
	(method (play)
		(= room self)
		(SetCursor 2 0 0)
		(Actors)
		(AwaitKey)
		(Windows)
		(AwaitKey)
		(Colours)
		(AwaitKey)
		(PalVary 0 7 1 40 3)
		(repeat (Animate cast 0) (Wait 1))
	)
)
