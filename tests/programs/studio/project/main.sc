(script 0)
(include "system.sh")
(include "shape.shp")
(use "tools")
(version 1)
(string early = "text")
(local shared = 4)
(exports 0 Main)
(procedure public (Main)
	Print("%d %d" corners[2] Double(shared)) ; => 30 8
	// Objects are exported before procedures.
	Print("%s" (send ScriptID(1 0):name)) ; => tool
	(switch (8) (case Double(4) Print("called"))) ; => called
	Print("%d" (send ScriptID(1 0):doit())) ; => 12
)
