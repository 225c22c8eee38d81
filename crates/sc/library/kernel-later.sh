; What kernel.sh adds for SCI01 and the generations after it.

; More resource types.
(enum $8a BITMAP PALETTE CDAUDIO AUDIO SYNC MESSAGE MAP HEAP AUDIO36 SYNC36)

; The first argument of FileIO.
(enum
	fileOpen fileClose fileRead fileWrite fileUnlink fileFGets fileFPuts
	fileSeek fileFindFirst fileFindNext fileExists fileRename fileCopy
)
(enum fileSeekBeg fileSeekCur fileSeekEnd)

; The first argument of Memory, and that of MemorySegment.
(enum 1 MNeedPtr MNewPtr MDisposePtr MCopy MReadWord MWriteWord)
(enum MS_SAVE_FROM MS_RESTORE_TO)

; One more argument of MemoryInfo.
(define TotalHunk 4)

; Event types of the icon bar.
(define walkEvent $1000)
(define helpEvent $2000)
(define userEvent $4000)

; The type of a polygon, for AvoidPath.
(enum PTotalAccess PNearestAccess PBarredAccess PContainedAccess)

; The first argument of Palette, and how PALLoad places the colours.
(enum 1 PALLoad PALSet PALReset PALIntensity PALMatch PALCycle PALSave PALRestore)
(enum 1 PAL_MATCH PAL_REPLACE)

; The first argument of PalVary.
(enum PALVARYSTART PALVARYREVERSE PALVARYINFO PALVARYKILL PALVARYTARGET PALVARYNEWTIME PALVARYPAUSE)

; The first argument of Message.
(enum MsgGet MsgNext MsgSize MsgGetRefNoun MsgGetRefVerb MsgGetRefCase MsgPush MsgPop MsgGetKey)

; The first argument of DoSound, in the numbering of the game's interpreter.
#if (== SCI_SOUND_CALLS 1)
(enum
	MasterVol SoundOn RestoreSound NumVoices ChangeSndState
	InitSound KillSound PlaySound StopSound PauseSound FadeSound
	UpdateCues MidiSend SetReverb HoldSound MuteSound
)
#elif (== SCI_SOUND_CALLS 2)
(enum
	MasterVol SoundOn RestoreSound NumVoices NumDACs Suspend
	InitSound KillSound PlaySound StopSound PauseSound FadeSound
	HoldSound MuteSound SetVol SetPri SetLoop
	UpdateCues MidiSend SetReverb ChangeSndState
)
#endif
#if SCI_SOUND_CALLS
(define ChangeVolume 0) ; SCI0's name for MasterVol
#endif

; The first argument of DoAudio, and that of DoSync.
(enum 1 WPlay Play Stop Pause Resume Loc Rate Volume DACFound RedBook)
(enum StartSync NextSync StopSync)
