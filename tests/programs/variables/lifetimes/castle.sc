; The file's name has no bearing on its number.
(script# 4)
(include system.sh)
(global total 5 onlyInCounter 40 = 33 beyondScriptZero 90)
(public Count 0 Tally 1 pile 2)
(local calls = 10)
(instance pile of Collection (properties size 1))
(procedure (Count) (++ total) (= beyondScriptZero 1) (++ calls))
(procedure (Tally) (pile size?))
