; One send meets objects of scripts that come and go, perhaps at the same address.
(include test.sh)
(class Visitor of Object (properties size 0) (method (doit) -1))
(procedure (Visit number &tmp who)
	(= who (ScriptID number 0))
	(Printf "%d/%d;" (who doit:) (who size?))
	(DisposeScript number)
)
(procedure (Main)
	(Visit 1) (Visit 2) (Visit 1) (Visit 2)
	(Print) ; => 11/1;22/2;11/1;22/2;
)
