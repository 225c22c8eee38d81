; Sorting, angles, strings in two languages, and what games ask of the computer.
; targets: sci1-ega to sci1.1
(script# 0)
(include system.sh)
(public game 0)
(class Bag of Object (properties elements 0 size 0))
(instance sorted of Bag)
(instance lastDigit of Object (method (doit number) (mod number 10)))
(class Game of Object (properties printLang 1 subtitleLang 0))
(instance game of Game
	(method (play &tmp node [text 20])
		(Bag elements: (NewList))
		(for ((= node 17)) (< node 60) ((+= node 14))
			(AddToEnd (Bag elements?) (NewNode node) node)
		)
		(Sort Bag sorted lastDigit)
		(for ((= node (FirstNode (sorted elements?)))) node ((= node (NextNode node)))
			(Printf "%d " (NodeValue node))
		)
		(Print "%d" (sorted size?)) ; => 31 45 17 59 4
		(Print "%d %d %d" (ATan 0 0 10 0) (ATan 0 0 0 10) (ATan 0 0 10 -10)) ; => 0 90 315
		(Print "%d %d" (GetAngle 0 0 10 -20) (GetAngle 0 0 -10 0)) ; => 27 270
		(Print "%d %d %d" (SinMult 80 1000) (SinMult 33 1000) (SinDiv 33 100)) ; => 984 544 183
		(Print "%d %d %d" (StrCmp "abc" "abd" 3) (StrCmp "abc" "abd" 2) (StrCmp "\80" "d")) ; => -1 0 28
		(Print (StrSplit @text "Yes#GJa" "/")) ; => Yes
		(= printLang 49)
		(= subtitleLang 1)
		(Print (StrSplit @text "Yes#GJa" "/")) ; => Ja/Yes
		(Print (StrSplit @text "Yes#GJa" 0)) ; => Ja
		(Print (StrSplit @text "Yes#FOui" 0)) ; => Yes
		(Print (DeviceInfo 8 @text "demo" 7)) ; => demosg.007
		(Print "%d %d" (ResCheck SCRIPT 0) (ResCheck VIEW 0)) ; => 1 0
	)
)
; sci-only: ScummVM refuses NewNode without a key
; sci-only: ScummVM names saved games, and chooses the language, in its own way
; not-in-dos: a saved game's name has a drive there
