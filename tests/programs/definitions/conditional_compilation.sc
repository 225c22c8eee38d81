; options: -D FROM_OUTSIDE -D LEVEL=3
(include test.sh)
(define ON 1)
(define OFF 0)
#ifdef ON
(define CHOSEN 1)
#else
(define CHOSEN 2)
#endif
(procedure (Main)
	(Show CHOSEN LEVEL) ; => 1 3
#if OFF
	(Print "off") (no such thing)
#elif (== LEVEL 3)
	(Print "level three") ; => level three
#elif ON
	(Print "a later branch")
#else
	(Print "else")
#endif
	#ifndef FROM_OUTSIDE
		(Print "undefined")
	#elifdef MISSING
		(Print "missing")
	#elifndef MISSING
		#if (and ON (not OFF))
			(Print "nested") ; => nested
		#else
			(Print "nested else")
		#endif
	#endif
#if 0
	#if 1
	(Print "inside a skipped branch")
	#else
	(Print "its else")
	#endif
#endif
	(Show 1
#ifdef OFF
		2
#endif
		3) ; => 1 2 3
)
