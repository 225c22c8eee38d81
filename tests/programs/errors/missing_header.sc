(include test.sh)
(include nowhere.sh) ; error: nowhere.sh
(procedure (Main))
