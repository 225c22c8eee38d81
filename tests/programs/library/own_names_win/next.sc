(script# 997)
(public Next 0)
(procedure (Next) 997)
