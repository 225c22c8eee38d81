(define INNER 3)
(include deeper\innermost.sh)
