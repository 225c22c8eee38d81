; FileIO reads, writes, seeks, finds, renames and deletes, and only in the save folder.
; targets: sci01 to sci1.1
(include test.sh)
(procedure (Main &tmp file [bytes 10])
	(= file (FileIO fileOpen "/a.dat" fTrunc))
	(Show (FileIO fileWrite file "ab\00cd" 5) (FileIO fileSeek file 1 fileSeekBeg)) ; => 5 1
	(FileIO fileFPuts file "X")
	(Show (FileIO fileSeek file 0 fileSeekCur) (FileIO fileSeek file -1 fileSeekEnd)) ; => 2 4
	(FileIO fileClose file)
	(= file (FileIO fileOpen "A.DAT" fRead))
	(Show (FileIO fileRead file @bytes 20) (FileIO fileRead file @bytes 20)) ; => 5 0
	(Show (StrAt @bytes 1) (StrAt @bytes 2) (StrAt @bytes 4)) ; => 88 0 100
	(FileIO fileClose file)
	(Show (FileIO fileCopy "a.dat" "b.dat") (FileIO fileRename "a.dat" "b.dat")) ; => 0 -1
	(Show (FileIO fileRename "a.dat" "c.dat") (FileIO fileExists "a.dat")) ; => 0 0
	(Printf "%d%s " (FileIO fileFindFirst "*.dat" @bytes 0) @bytes)
	(Printf "%d%s " (FileIO fileFindNext @bytes) @bytes)
	(Show (FileIO fileFindNext @bytes)) ; => 1b.dat 1c.dat 0
	(FileIO fileUnlink "b.dat")
	(Show (FileIO fileExists "b.dat") (FileIO fileExists "c.dat")) ; => 0 1
	(FileIO fileFPuts (= file (FileIO fileOpen "c.dat" fTrunc)) "\n")
	(FileIO fileSeek file 0 fileSeekBeg)
	(Show (== (FileIO fileFGets @bytes 9 file) @bytes) (FileIO fileFGets @bytes 9 file)) ; => 1 0
	(Show (FileIO fileOpen "../x" fTrunc) (FileIO fileOpen "/tmp/x" fTrunc)) ; => -1 -1
)
; sci-only: ScummVM's files are saved games, which cannot be both written and sought in
; sci-only: ScummVM renames and finds files in its own way
; not-in-dos: it copies no file, and reaches other folders
