; Laid over a new project, whose pictures and views these rooms use.

(include adventure.sh)

(enum 1 CYCLERS MOVERS TIMING DIALOGS STORY NEXT_DOOR)
(define WEATHER 20)

(define MEADOW_PIC 1)
(enum vHero vHeroStanding vKey)
