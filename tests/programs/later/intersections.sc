; Where a line, and the same line from far behind, meets a closed chain of points.
; targets: sci01 to sci1-early
(include test.sh)
(local [chain 8] = [$200a 10 50 10 50 50 10 50] [found 6])
(procedure (Main)
	(Show (Intersections 30 20 90 20 @chain 0 6 2 @found FALSE)) ; => 1
	(Show (Intersections 30 20 90 20 @chain 0 6 2 @found TRUE)) ; => 2
	(Show [found 0] [found 1] [found 2] [found 3] [found 4] [found 5]) ; => 50 20 4 10 20 0
)
; sci-only: ScummVM takes a line from behind only to the edge of the picture
