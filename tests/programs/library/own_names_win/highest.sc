(script# 999)
(public Highest 0)
(procedure (Highest) 999)
