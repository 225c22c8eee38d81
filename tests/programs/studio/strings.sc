(version 1)
(include "test.sh")
(string
	greeting = "Hello there"
	pieces = ("A" $20 "B" 0)
	left[8] = "x"
	right[8] = "x"
	empty[9]
)
(procedure (Main)
	ShowBytes(" a  _}\\\"\t\n\41") ; => 20 61 20 20 5f 7d 5c 22 9 a 34 31
	Print("one "+
		"two"+ " three") ; => one two three
	Print("%s|%s|%s" greeting greeting[6] pieces) ; => Hello there|there|A B
	StrCpy(left "1234567")
	StrCpy(empty "abcdefgh")
	Print("%s %s %s" left right empty[2]) ; => 1234567 x cdefgh
)
