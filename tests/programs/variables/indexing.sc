; Variables lie in the order of their declarations, and any of them can be indexed.
(include test.sh)
(local var1 var2 var3 var4)
(local single [array1 10] [array2 5] last)
(global before 23 block 24 after 34)
(procedure (Parameters a b c) (Show [a 0] [a 2] [c -1] [b (Id 1)] [a (Id -1)]))
(procedure (Main &tmp i [row 3] end)
	(= var4 11) (= var1 var4) (Show var1) ; => 11
	(= var4 12) (= var1 [var2 2]) (Show var1) ; => 12
	(= var4 13) (= var1 [var3 1]) (Show var1) ; => 13
	(= var4 14) (= [var2 -1] [var1 3]) (Show var1) ; => 14

	(for ((= i 0)) (< i 17) ((++ i)) (= [single i] (* i i)))
	(Show single array1 [array1 9] array2 [array2 4] last) ; => 0 1 100 121 225 256
	(Show [last (Id -16)] [last (Id -1)]) ; => 0 225

	(for ((= i 0)) (< i 12) ((++ i)) (= [before i] (+ 100 i)))
	(Show before block [block 7] after) ; => 100 101 108 111

	(for ((= i 0)) (< i 3) ((++ i)) (= [row i] (- i)))
	(= end -3)
	(Show row [row 2] end [end (Id -2)]) ; => 0 -2 -3 -1
	(Parameters 5 6 7) ; => 5 7 6 7 3
)
