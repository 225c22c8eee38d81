; Memory gives blocks that count in the heap until they are freed.
; targets: sci01 to sci1.1
(include test.sh)
(local [words 3] = [7 0 9])
(procedure (Main &tmp block free)
	(Printf "")
	(= free (MemoryInfo FreeHeap))
	(= block (Memory MNeedPtr 10))
	(Show (- free (MemoryInfo FreeHeap)) (Memory MNewPtr 65000)) ; => 12 0
	(StrCpy block @words -6)
	(Memory MWriteWord block -2)
	(Memory MCopy (+ block 6) block 2)
	(Show (Memory MReadWord (+ block 4)) (Memory MReadWord (+ block 6))) ; => 9 -2
	(MemorySegment MS_SAVE_FROM (+ block 4) 4)
	(Memory MDisposePtr block)
	(MemorySegment MS_RESTORE_TO @words)
	(Show (- free (MemoryInfo FreeHeap)) [words 0] [words 1] [words 2]) ; => 0 9 -2 9
)
; sci-only: ScummVM has no heap to count
; sci-only: ScummVM has no heap to count
; not-in-dos: the room that is left there depends on the drivers
