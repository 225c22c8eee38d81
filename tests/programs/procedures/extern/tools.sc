; The entries are out of order and have gaps. The script's own procedures hide their externs.
(script# 200)
(include entries.sh)
(procedure Sum)
(public Sum 5 Last 300 CallBack 1)
(procedure (Sum n &tmp i total)
	(for ((= i (= total 0))) (< i argc) ((++ i)) (+= total [n i]))
	total
)
(procedure (CallBack) (Shout &rest (Sum)))
(procedure (Last) 77)
