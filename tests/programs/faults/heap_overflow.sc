(include test.sh)
(procedure (Main &tmp last) (= last 0)
	(repeat (= last ((Object new:) name: last yourself:)))
)
; fault: out of heap
; fault: Clone (kernel)
; fault: Object::new ... objects.sc:
; fault: Main ... heap_overflow.sc:3
