; Numbers have 16 bits, and are written in decimal, hex or binary.
(include test.sh)
(procedure (Main)
	(Show 1024 $400 %10000000000) ; => 1024 1024 1024
	(Show -32768 32767 0 -1) ; => -32768 32767 0 -1
	(Show $7fff $8000 $FFFF $aB) ; => 32767 -32768 -1 171
	(Show %0 %1111111111111111) ; => 0 -1
	(Show 32768 40000 65535) ; => -32768 -25536 -1
	(Show 007 010) ; => 7 10
	; On either side of what a one-byte operand holds.
	(Show 2 3 127 128 255 256 -128 -129) ; => 2 3 127 128 255 256 -128 -129
	(Show (Id (+ (Id 0) 127)) (+ (Id 0) 128) (+ (Id 0) -128) (+ (Id 0) -129)) ; => 127 128 -128 -129
	(Show (+ (Id 32767) 1) (- (Id -32768) 1)) ; => -32768 32767
)
