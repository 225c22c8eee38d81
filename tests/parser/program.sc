; Tries every sentence against every word-string, and writes a line for each sentence:
;   sentence | what the game was told, the result of Parse, claimed | the word-strings that matched
; A match that left the event unclaimed is marked with >. The sentences are text resources from 1 on.
; Synonyms are in force for the second half.

(script# 0)
(include kernel.sh)
(public game 0)

(local
	[reserved 100]	; ScummVM looks at the globals of Sierra's class library.
	output
	[line 60]
	[piece 60]
)

; Defines SENTENCES, SENTENCES_A_TEXT and WORD_STRINGS, the array wordStrings, and the synonyms.
(include cases.sh)

(class Thing
	(properties type 0 message 0 modifiers 0 y 0 x 0 claimed 0 elements 0 number 0)
)

(instance event of Thing)
(instance regions of Thing)

(procedure (Write)
	(FPuts output (Format @piece &rest))
)

(procedure (UseSynonyms &tmp list)
	(= list (NewList))
	(AddToEnd list (NewNode game game))
	(regions elements: list)
	(SetSynonyms regions)
)

(procedure (Try sentence &tmp index result claimed)
	(GetFarText (+ 1 (/ sentence SENTENCES_A_TEXT)) (mod sentence SENTENCES_A_TEXT) @line)
	(Write "%s |" @line)
	(event type: saidEvent claimed: 7)
	(= result (Parse @line event))
	(= claimed (event claimed?))
	(Write " %d %d |" result claimed)
	(for ((= index 0)) (< index WORD_STRINGS) ((++ index))
		(event claimed: 0)
		(if (Said [wordStrings index])
			(Write (if (event claimed?) " %d" else " %d>") index)
			(if (and (event claimed?) (Said [wordStrings index]))
				(Write " again")
			)
		)
	)
	; Asking for another event ends the sentence. It takes ScummVM a while, so not every time.
	(if (not (mod sentence 16))
		(GetEvent 0 event)
		(event claimed: 0)
		(if (Said '/') (Write " stale"))
	)
	(Write "\n")
)

(class Game of Thing
	(method (play &tmp sentence)
		(= output (FOpen "output.txt" 2))
		(for ((= sentence 0)) (< sentence SENTENCES) ((++ sentence))
			(if (== sentence (/ SENTENCES 2)) (UseSynonyms))
			(Try sentence)
		)
		(FClose output)
	)

	(method (wordFail word)
		(Write " unknown %s" word)
		(return 5)
	)

	(method (syntaxFail)
		(Write " syntax")
		(return 6)
	)
)

(instance game of Game)
