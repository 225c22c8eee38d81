; targets: sci0 to sci1.1, as ScummVM leaves &rest out of a kernel call in early SCI0
(include test.sh)
(procedure (ToKernel buffer) (Format buffer &rest))
(procedure (Main &tmp [text 10])
	(Print (ToKernel @text "%d-%d" 4 5)) ; => 4-5
)
