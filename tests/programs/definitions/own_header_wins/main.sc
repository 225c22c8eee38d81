; A header of the user's hides the bundled one of that name.
(include test.sh)
(include keys.sh)
(procedure (Main) (Show KEY_RETURN)) ; => 99
