; Scripts in the two syntaxes work together.
(script# 2)
(include system.sh)

(class Sized of Object
	(properties width 0)
)
