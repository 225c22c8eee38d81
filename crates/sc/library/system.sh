; The system library: the root classes, collections and the console.
; A program gets only the scripts whose names it refers to.

(include kernel.sh)

(use system/objects)
(use system/collections)
(use system/console)
