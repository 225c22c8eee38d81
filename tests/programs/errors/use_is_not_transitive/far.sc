(script# 2)
(public Far 0)
(procedure (Far) 1)
