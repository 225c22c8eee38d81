; Globals last as long as the program; locals as long as their script is loaded.
(include test.sh)
(include shared.sh)
(extern Count 4 0 Tally 4 1)
(procedure (Main)
	(Show (Count) (Count) total) ; => 11 12 2
	((ScriptID 4 2) size: 8)
	(Show (Tally)) ; => 8
	(DisposeScript 4)
	(Show (Count) total (Tally)) ; => 11 3 1
	(Show onlyInCounter) ; => 33
)
