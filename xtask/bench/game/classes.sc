; The classes of the generated game. It is work for the compiler, and is never played.
(script# 999)
(include world.sh)

(class Object
	(properties)

	(method (new)
		(Clone self)
	)

	(method (init))

	(method (doit))

	(method (dispose)
		(DisposeClone self)
	)
)

(class Scene of Object
	(properties
		step 0
		delay 0
		owner 0
	)

	(method (advance to)
		(= step to)
	)

	(method (cue)
		(self advance: (+ step 1))
	)
)

(class Tune of Object
	(properties
		number 0
		loop 1
	)

	(method (play)
		(DoSound 1 self)
	)
)

(class Place of Object
	(properties
		picture 0
		ahead 0
		behind 0
		scene 0
		points 0
	)

	(method (enter where)
		(= cameFrom picture)
		(= here (ScriptID where))
	)

	(method (stage what)
		((= scene what) owner: self, advance: 0)
	)

	(method (award worth)
		(+= points worth)
	)
)

(class Item of Object
	(properties
		x 0
		y 0
		view 0
		loop 0
		cel 0
		priority 0
		signal 0
		holder 0
	)

	(method (put atX atY)
		(= x atX)
		(= y atY)
	)

	(method (near other reach)
		(< (GetDistance x y (other x?) (other y?)) reach)
	)

	(method (vanish)
		(|= signal 8)
	)

	(method (act deed)
		(Tell {You cannot do that.} deed)
	)
)

(class Walker of Item
	(properties
		pace 1
		gait 0
		goal 0
	)

	(method (go how toX toY whom)
		(= goal ((how new:) toX: toX, toY: toY, whom: whom))
	)
)

(class Stroll of Object
	(properties
		toX 0
		toY 0
		whom 0
	)
)

(class Dash of Stroll)

(class Creep of Stroll)

(class Swim of Creep)
