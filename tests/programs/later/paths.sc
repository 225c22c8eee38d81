; AvoidPath goes round each type of polygon, and MergePoly joins those that overlap.
; targets: sci1-ega to sci1.1
(include test.sh)
(local
	[square 8] = [100 50 200 50 200 100 100 100]
	[neighbour 10] = [180 80 220 80 220 120 180 120 $7777 $7777]
	polygons
)
(class Polygon of Object (properties size 4 points 0 type 0))
(procedure (ShowPoints block &tmp at)
	(for ((= at block)) (!= (Memory MReadWord at) $7777) ((+= at 4))
		(Printf "(%d %d)" (Memory MReadWord at) (Memory MReadWord (+ at 2)))
	)
	(Print)
	(Memory MDisposePtr block)
)
(procedure (Way access fromX fromY toX toY optimise)
	(Polygon type: access)
	(ShowPoints (AvoidPath fromX fromY toX toY polygons 1 optimise))
)
(procedure (Main)
	(Polygon points: @square)
	(AddToEnd (= polygons (NewList)) (NewNode Polygon) Polygon)
	(Show (AvoidPath 150 70 Polygon) (AvoidPath 100 70 Polygon) (AvoidPath 99 70 Polygon)) ; => 1 1 0
	(Way PBarredAccess 50 60 250 60 1) ; => (50 60)(100 50)(200 50)(250 60)
	(Way PBarredAccess 50 25 250 125 1) ; => (50 25)(200 50)(250 125)
	(Way PBarredAccess 50 60 190 70 1) ; => (50 60)(100 50)(200 50)(200 70)
	(Way PBarredAccess 105 70 50 70 1) ; => (105 70)(100 70)(50 70)
	(Way PNearestAccess 250 70 190 70 1) ; => (250 70)(200 70)(190 70)
	(Way PTotalAccess 50 70 190 70 1) ; => (50 70)(190 70)
	(Way PContainedAccess 150 70 300 80 1) ; => (150 70)(200 80)
	(Way PBarredAccess 50 60 50 60 1) ; => (50 60)(50 60)
	; From the keyboard, the second point is where the line is blocked.
	(Way PBarredAccess 50 60 250 60 0) ; => (50 60)(100 60)(100 50)(200 50)(250 60)
	(Way PBarredAccess 100 60 250 60 0) ; => (100 60)(100 60)(100 50)(200 50)(250 60)
	(Way PTotalAccess 50 60 250 60 0) ; => (50 60)(250 60)
	(ShowPoints (MergePoly @neighbour polygons 1))
	; => (100 50)(200 50)(200 80)(220 80)(220 120)(180 120)(180 100)(100 100)
	(Show (Polygon type?)) ; => 16
)
; sci-only: ScummVM refuses NewNode without a key
; sci-only: ScummVM orders the corners of an outline in its own way
; not-in-dos: a way from the keyboard has one more point there
