(script# 7)
(include system.sh)
(class Sign of Object
	(properties words "Keep__\"out\" \_\\" controls "\01\n\r\ff" posts 4)
	(method (doit) posts)
)
