; The current directory is searched first, so this one is never read.
(define QUOTED 99)
