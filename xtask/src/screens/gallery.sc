; Shows a page at each key. Text resource N describes page N, a number an entry: the pic, the
; count of cels, and for each cel its view, loop, cel, x and y.

(script# 0)
(public gallery 0)

; ScummVM looks at the first hundred globals.
(global firstGlobal 0 lastGlobal 99)
(local page entry)

(define KEY_DOWN 4)
(define AT_ONCE 100)
(define SCREEN_PORT -1)
(define VISUAL 1)
(define PRIORITY 2)
(define CONTROL 4)
(define FILL_BOX 11)
(define SHOW_BOX 12)

(procedure (Next &tmp [digits 8])
	(GetFarText page entry @digits)
	(++ entry)
	(ReadNumber @digits)
)

; Brings a hidden plane into the shot, as a checksum of 16 squares in the status line.
(procedure (ShowChecksum plane left &tmp sum column row oldPort)
	(= sum 0)
	(for ((= row 0)) (< row 190) ((++ row))
		(for ((= column 0)) (< column 320) ((++ column))
			(= sum (+ (* (| (<< sum 1) (>> sum 15)) 31) (OnControl plane column row)))
		)
	)
	(= oldPort (GetPort))
	(SetPort SCREEN_PORT)
	(for ((= column left)) (< column (+ left 128)) ((+= column 8))
		(Graph FILL_BOX 0 column 8 (+ column 8) VISUAL (if (& sum 1) 15 else 1) 0 0)
		(= sum (>> sum 1))
	)
	(Graph SHOW_BOX 0 0 8 320 VISUAL)
	(SetPort oldPort)
)

(class Gallery
	(properties type 0 message 0 modifiers 0 x 0 y 0 claimed 0)

	(method (play)
		(repeat
			(while (not (GetEvent KEY_DOWN self)) (Wait 1))
			(Rm draw:)
			(++ page)
		)
	)
)

(instance gallery of Gallery)

; ScummVM goes by the DrawPic in an object of this name when it chooses its rules of drawing.
(instance Rm of Gallery
	(method (draw &tmp cels)
		(= entry 0)
		(DrawPic (Next) AT_ONCE 1 0)
		(for ((= cels (Next))) cels ((-- cels))
			(AddToPic (Next) (Next) (Next) (Next) (Next) -1 15)
		)
		(Animate 0)
		(ShowChecksum PRIORITY 0)
		(ShowChecksum CONTROL 160)
	)
)
