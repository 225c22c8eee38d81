; The root of the class tree.

(script# 999)
(include kernel.sh)

(class Object
	; A copy of the receiver, which lasts until it is sent dispose.
	(method (new)
		(Clone self)
	)

	(method (init)
		self
	)

	(method (doit)
		self
	)

	; Frees an object that new made. A class or a declared instance stays.
	(method (dispose)
		(DisposeClone self)
	)

	; Copies the object's name to the buffer, and gives the buffer.
	(method (showStr buffer)
		(StrCpy buffer (Label name))
		buffer
	)

	(method (showSelf)
		(FPuts STDOUT (Label name))
		(FPuts STDOUT "\n")
		self
	)

	; Sends doit to a Code object, with the receiver as the first argument.
	(method (perform theCode)
		(theCode doit: self &rest)
	)

	; Is the receiver of this class, or of one below it? An instance stands for its class.
	(method (isKindOf other &tmp wanted ancestor)
		(if (not (IsObject other))
			(return FALSE)
		)
		(= wanted (ClassOf other))
		(for ((= ancestor self)) (IsObject ancestor) ((= ancestor (ancestor superClass?)))
			(if (== ancestor wanted)
				(return TRUE)
			)
		)
		FALSE
	)

	; Is the receiver this very object, or an instance of exactly this class?
	(method (isMemberOf other)
		(or (== other self) (== other (ClassOf self)))
	)

	(method (respondsTo aSelector)
		(RespondsTo self aSelector)
	)

	; Ends a send of several messages whose value should be the receiver.
	(method (yourself)
		self
	)
)

; A procedure that can be passed around: override doit.
(class Code of Object
	(method (doit)
		NULL
	)
)

(procedure (ClassOf anObject)
	(if (& (anObject -info-?) CLASS) anObject else (anObject superClass?))
)

; An object compiled with -n has no name.
(procedure (Label theName)
	(if (and theName (!= theName -1)) theName else "object")
)
