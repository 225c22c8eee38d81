;;; Sierra Script 1.0 - (do not remove this comment)
; game.ini does not list this file, so it is no part of the game.
(script# 43)
(procedure (Broken) nonsense)
