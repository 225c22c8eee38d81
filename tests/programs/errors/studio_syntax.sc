// Each routine reports its first fault.
(script 0)
(procedure (A) (if (1 2) 3)) ; error: expected `and`, `or` or `)` here
(procedure (B) = 1 2) ; error: expected a variable
(procedure (C) (var n) Abs(rest n)) ; error: `rest` needs the name of a parameter
(class D
	(method (e) (+ 1)) ; error: expected a value before this
	(method (f) (else 1)) ; error: `else` belongs right after an `if`
)
(global g) ; error: `global` starts no declaration
(string s[2] = "abc") ; error: needs 4 bytes
