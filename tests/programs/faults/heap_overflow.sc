(include test.sh)
(procedure (Main)
	(repeat (Object new:))
)
; fault: out of heap
; fault: Clone (kernel)
; fault: Object::new ... objects.sc:
; fault: Main ... heap_overflow.sc:3
