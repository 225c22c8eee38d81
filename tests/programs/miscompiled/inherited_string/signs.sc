(script# 7)
(include system.sh)
(class Sign of Object (properties words "Keep out"))
