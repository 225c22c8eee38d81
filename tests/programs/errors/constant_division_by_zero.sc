(include test.sh)
(local broken = (mod 1 0)) ; error: zero
(procedure (Main))
