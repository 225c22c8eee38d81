; Text on the standard streams.

(script# 997)
(include kernel.sh)

(public
	Print 0
	Printf 1
	GetInput 2
	GetNumber 3
)

; A value below this is the number of a text resource, not the address of a string.
(define FIRST_STRING 1000)
; Room for the longest text, 2000 bytes, and its terminator.
(define TEXT_WORDS 1001)
; Printf writes in pieces, so that no output is too long for it.
(define PIECE_BYTES 80)
(define PIECE_WORDS 41)
; Room for a directive such as %-20s.
(define DIRECTIVE_BYTES 8)
(define DIRECTIVE_WORDS 6)

(define PERCENT 37)
(define LETTER_D 100)
(define LETTER_S 115)

; While Printf follows a text resource: where it holds the text, and which one that is.
(local heldText heldResource heldEntry)

; Writes a line. One argument is written as it is; with more, they are those of Printf.
(procedure (Print text)
	(cond
		((> argc 1) (Printf text &rest))
		(argc (FPuts STDOUT text))
	)
	(FPuts STDOUT "\n")
	NULL
)

; Writes the values as the kernel's Format lays them out.
(procedure (Printf text values &tmp i used char filled [piece PIECE_WORDS])
	(if (u< text FIRST_STRING)
		(return (PrintResource text values &rest))
	)
	(= used (= filled 0))
	(for ((= i 0)) (= char (StrAt text i)) ((++ i))
		(if (or (== char PERCENT) (== filled PIECE_BYTES))
			(Flush @piece filled)
			(= filled 0)
		)
		(if (and (== char PERCENT) (!= (StrAt text (++ i)) PERCENT))
			(= char (DirectiveEnd text i))
			(breakif (not (StrAt text char)))
			(+= used
				(PrintValue
					(+ text (- i 1))
					(+ (- char i) 2)
					(if (< used (- argc 1)) [values used] else 0)
					(if (< used (- argc 2)) [values (+ used 1)] else 0)
					(- argc (+ used 1))
				)
			)
			(= i char)
		else
			(StrAt @piece filled char)
			(++ filled)
		)
	)
	(Flush @piece filled)
	NULL
)

; Reads a line of at most size - 1 bytes, without its line end. FALSE at the end of the input.
(procedure (GetInput buffer size prompt)
	(if (> argc 2)
		(FPuts STDOUT prompt)
	)
	(StrAt buffer 0 0)
	(if (FGets buffer size STDIN) TRUE else FALSE)
)

; Reads a line and gives the number on it, or -1 if it is empty or the input has ended.
(procedure (GetNumber &tmp [line PIECE_WORDS])
	(if (and (GetInput @line PIECE_BYTES &rest) (StrLen @line))
		(ReadNumber @line)
	else
		-1
	)
)

(procedure (PrintResource resource entry &tmp [text TEXT_WORDS])
	(= heldText (GetFarText (= heldResource resource) (= heldEntry entry) @text))
	(Printf @text &rest)
	(= heldText NULL)
)

(procedure (Flush piece filled)
	(if filled
		(StrAt piece filled 0)
		(FPuts STDOUT piece)
	)
)

; The position of the letter that ends a directive, past its alignment and width.
(procedure (DirectiveEnd text i &tmp char)
	(while (or (<= `0 (= char (StrAt text i)) `9) (== char `-) (== char `=))
		(++ i)
	)
	i
)

; Writes one value by the directive of `length` bytes at `start`. Gives how many values it took.
(procedure (PrintValue start length value entry available &tmp [directive DIRECTIVE_WORDS])
	(if (> length DIRECTIVE_BYTES)
		(return 1)
	)
	(StrCpy @directive start length)
	(StrAt @directive length 0)
	(cond
		((!= (StrAt @directive (- length 1)) LETTER_S) (PrintField @directive value 0) 1)
		((< available 1) 1)
		((u< value FIRST_STRING) (PrintResourceField @directive value entry) 2)
		(else (PrintField @directive value (StrLen value)) 1)
	)
)

; Sierra's stack has room for only one text, so this borrows the place of one that is held.
(procedure (PrintResourceField directive resource entry)
	(if heldText
		(PrintThrough heldText directive resource entry)
		(GetFarText heldResource heldEntry heldText)
	else
		(PrintThroughStack directive resource entry)
	)
)

(procedure (PrintThroughStack &tmp [text TEXT_WORDS])
	(PrintThrough @text &rest)
)

(procedure (PrintThrough buffer directive resource entry)
	(GetFarText resource entry buffer)
	(PrintField directive buffer (StrLen buffer))
)

; `length` is that of a string value, and 0 for any other.
(procedure (PrintField directive value length &tmp i width char [field PIECE_WORDS])
	(= width 0)
	(for ((= i 1)) (= char (StrAt directive i)) ((++ i))
		(if (and (<= `0 char `9) (<= width PIECE_BYTES))
			(= width (+ (* width 10) (- char `0)))
		)
	)
	(if (and length (>= length width))
		(return (FPuts STDOUT value))
	)
	(if (> width PIECE_BYTES)
		; Too wide for a piece: keep the letter and drop the width.
		(StrAt directive 1 (StrAt directive (- i 1)))
		(StrAt directive 2 0)
		(return (PrintField directive value length))
	)
	; Sierra's Format cannot centre, nor write the lowest number.
	(= char (StrAt directive (-- i)))
	(if (== (StrAt directive 1) `=)
		(if (== char LETTER_S)
			(PrintSpaces (/ (- width length) 2))
			(FPuts STDOUT value)
			(return (PrintSpaces (/ (+ (- width length) 1) 2)))
		)
		(Format @field "%c%d%c" PERCENT width char)
		(return (PrintField (StrCpy directive @field) value length))
	)
	(if (and (== char LETTER_D) (== value $8000))
		(StrAt directive i LETTER_S)
		(= value "-32768")
	)
	(Format @field directive value)
	(FPuts STDOUT @field)
)

(procedure (PrintSpaces count)
	(while (>= (-- count) 0)
		(FPuts STDOUT " ")
	)
)
