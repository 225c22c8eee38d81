; Menu items by their attributes and their keys.
; sci-only: ScummVM takes a function key's digit for the value, and knows Ctrl by the modifiers

(include test.sh)

(class Key
	(properties type 4 message 0 modifiers 0 claimed 0 x 0 y 0)
)

(procedure (Press code)
	(Key message: code claimed: 0)
	(Show (MenuSelect Key) (Key claimed?))
)

(procedure (Main)
	(AddMenu {File} {Save`#5:--!:Quit`^q})
	(AddMenu {Sound} {Off`#2=1:Louder`+})
	(Press $3f00) ; => 257 1
	(Press 17) ; => 259 1
	(Press 43) ; => 514 1
	(Press 113) ; => -1 0
	(Show (GetMenu $201 113) (GetMenu $201 111) (GetMenu $201 112)) ; => 1 15360 1
	(Print (GetMenu $103 110)) ; => Quit

	(SetMenu $101 112 0 110 {Keep} 113 7)
	(Press $3f00) ; => -1 0
	(Print (GetMenu $101 110)) ; => Keep
	(Show (GetMenu $101 113)) ; => 7

	(AddMenu {More} {Low`x:Off!`^w:Late`l!})
	(Show (GetMenu $301 111) (GetMenu $302 111) (GetMenu $302 112) (GetMenu $303 112)) ; => 88 23 0 0
	(Print (GetMenu $302 110)) ; => Off
	(Press 120) ; => 769 1
	(Press 23) ; => -1 0
)
