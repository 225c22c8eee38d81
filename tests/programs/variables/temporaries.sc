; Each call has temporaries and parameters of its own.
(include test.sh)
(local shadowed = 1)
(procedure (Nest depth &tmp mine [row 2])
	(= mine (* depth 10))
	(= [row 1] depth)
	(if (< depth 3) (Nest (+ depth 1)))
	(Printf "%d/%d;" mine [row 1])
)
(procedure (Change n) (= n 99))
(procedure (Hide shadowed) (++ shadowed))
(procedure (Main &tmp n)
	(Nest 1) (Print) ; => 30/3;20/2;10/1;
	(= n 1) (Change n) (Show n) ; => 1
	(Show (Hide 7) shadowed) ; => 8 1
)
