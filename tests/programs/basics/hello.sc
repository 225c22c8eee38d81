(script# 0) (include system.sh) (public Main 0)
(procedure (Main) (Print "Hello.")) ; => Hello.
