(define OUTER 2)
(include inner.sh)
