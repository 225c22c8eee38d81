; An object in export 0 is sent play.
(script# 0)
(include system.sh)
(public theGame 0)
(class Starter of Object
	(method (play) (Print "%s plays with %d arguments" (if (== self theGame) "it" else "?") argc))
)
(instance theGame of Starter) ; => it plays with 0 arguments
