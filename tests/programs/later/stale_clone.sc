; No new clone takes the address of a disposed one that a variable still holds.
; targets: sci01 to sci1.1
(include test.sh)
(local stale)
(procedure (Main &tmp count clone reused)
	((= stale (Object new:)) dispose:)
	(= reused 0)
	(for ((= count 0)) (< count 9000) ((++ count))
		(= clone (Object new:))
		(+= reused (IsObject stale))
		(clone dispose:)
	)
	(Show reused) ; => 0
)
; not-in-dos: Sierra's interpreter uses the address again
; sci-only: ScummVM still takes a disposed clone for an object
