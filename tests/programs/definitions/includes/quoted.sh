(define QUOTED 1)
(global sharedGlobal 2 = 7)
(procedure (FromHeader) 6)
