; The dialogs for saving and restoring.

(script# 979)
(include adventure.sh)

(public
	SaveDialog 0
	RestoreDialog 1
)

; GetSaveFiles lists at most this many games, with this many bytes for each name.
(define MOST_GAMES 20)
(define NAME_SIZE 36)
(define NAME_WORDS (/ NAME_SIZE 2))
(define LIST_WORDS (+ (* MOST_GAMES NAME_WORDS) 1))

; Saving under a name that is in the list replaces that game.
(procedure
	(SaveDialog id gameVersion
		&tmp [names LIST_WORDS] [slots MOST_GAMES] [wanted NAME_WORDS] count i slot
	)
	(= count (ListGames id @names @slots))
	(StrCpy @wanted "")
	(repeat
		(if (not (Choose "Save a game" "Save" @names @wanted))
			(return FALSE)
		)
		(for ((= i 0)) (and (< i count) (StrCmp @wanted @[names (* i NAME_WORDS)])) ((++ i)))
		(cond
			((not (StrLen @wanted)) (Print "Type a name for the game."))
			((< i count)
				(= slot [slots i])
				(break)
			)
			((== count MOST_GAMES) (Print "The list is full. Choose a game to replace."))
			(else
				; The lowest number that no game has.
				(for ((= slot (= i 0))) (< i count) ()
					(if (== [slots i] slot)
						(++ slot)
						(= i 0)
					else
						(++ i)
					)
				)
				(break)
			)
		)
	)
	(if (SaveGame id slot @wanted gameVersion)
		(return TRUE)
	)
	(Print "The game could not be saved.")
	FALSE
)

; Returns only if no game was restored.
(procedure (RestoreDialog id gameVersion &tmp [names LIST_WORDS] [slots MOST_GAMES] slot)
	(cond
		((not (ListGames id @names @slots)) (Print "There are no saved games."))
		((Choose "Restore a game" "Restore" @names NULL)
			(= slot [slots (gameList value?)])
			(if (CheckSaveGame id slot gameVersion)
				(RestoreGame id slot gameVersion)
			)
			(Print "That game is damaged, or was saved by another version.")
		)
	)
	FALSE
)

(procedure (ListGames id names slots &tmp count)
	(= count (GetSaveFiles id names slots))
	(if (< count 0)
		(= count 0)
	)
	(StrAt names (* count NAME_SIZE) 0)
	count
)

; Shows the list, under a field for a name if there is a buffer for one. FALSE if cancelled.
(procedure (Choose caption action names buffer &tmp dialog accept cancel top answer)
	(= dialog ((Dialog new:) title: caption, yourself:))
	(= top MARGIN)
	(nameField text: buffer)
	(if buffer
		(dialog add: (nameField moveTo: MARGIN top))
		(= top (+ (nameField nsBottom?) MARGIN))
	)
	(gameList text: names, value: 0, topIndex: 0, moveTo: MARGIN top)
	(= top (+ (gameList nsBottom?) MARGIN))
	(= accept ((DButton new:) text: action, moveTo: MARGIN top))
	(= cancel ((DButton new:) text: "Cancel", moveTo: (+ (accept nsRight?) MARGIN) top))
	(dialog add: gameList accept cancel)
	(= answer (dialog doit:))
	(= answer (and answer (!= answer cancel)))
	(dialog dispose:)
	answer
)

(instance nameField of DEdit
	(properties
		max (- NAME_SIZE 1)
	)
)

(instance gameList of DSelector
	(properties
		x NAME_SIZE
	)

	(method (choose position)
		(super choose: position)
		(if (nameField text?)
			(StrCpy (nameField text?) cursor)
			(nameField cursor: (StrLen cursor), draw:)
		)
		TRUE
	)
)
