(define INNERMOST 4)
