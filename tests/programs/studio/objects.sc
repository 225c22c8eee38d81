(version 2)
(include "test.sh")
(class Lamp of Object
	(properties fuel 10 {b-i1} (| 1 4) cond 0)
	(method (burn hours) Spend(hours) return(fuel))
	(method (list values) Show(rest values))
	(method (pass first others) (self:list(first) rest others))
	(method (relay) (send cond:fuel))
	(method (describe) Print("%s %d %d" objectName {b-i1} objectTotalProperties))
)
(procedure (Spend hours) of Lamp
	-= fuel hours
)
(instance {Old Lamp} of Lamp)
(instance {2nd} of Lamp (properties name "second"))
(procedure (Main)
	(var lamps[2], which, cond)
	= lamps[1] {Old Lamp}
	(send lamps[1]:describe()) ; => Old Lamp 5 7
	({2nd}:describe()) ; => second 5 7
	Show(({Old Lamp}:fuel(5) burn(2)) (send (lamps[1]):fuel)) ; => 3 3
	= which #burn
	Show(send lamps[1]:(which(1))) ; => 2
	(Lamp:pass(1 2 3)) ; => 1 2 3
	= cond lamps[1]
	Show((Lamp:cond(cond) relay())) ; => 2
)
; targets: sci0-early to sci1-late, whose objects have a header
; sci-only: ScummVM does not let a script read the header of an object
