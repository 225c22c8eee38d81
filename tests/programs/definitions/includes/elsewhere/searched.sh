(define SEARCHED 5)
