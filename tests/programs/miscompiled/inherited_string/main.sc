; Sierra's compiler inherited only the offset of a string, which means nothing in another script.
(include test.sh)
(use signs)
(class Notice of Sign)
(instance plain of Sign)
(instance pinned of Notice)
(procedure (Main)
	(Print "other text, to move the strings") ; => other text, to move the strings
	(Print "%s/%s/%s" (plain words?) (Notice words?) (pinned words?)) ; => Keep out/Keep out/Keep out
)
