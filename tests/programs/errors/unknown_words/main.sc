(include test.sh)
(procedure (Main)
	(Said 'sink/ship') ; error: `sink` is not in the vocabulary
)
