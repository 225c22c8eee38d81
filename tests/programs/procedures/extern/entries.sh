(extern
	Sum 200 5
	CallBack 200 1
	Last 200 300
	Shout 0 3
)
