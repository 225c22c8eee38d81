(define KEY_RETURN 99)
