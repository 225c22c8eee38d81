; The message of a key event, under the names that SCI Companion source uses.

;; Keys that type a character give its code

(enum 48
	KEY_0 KEY_1 KEY_2 KEY_3 KEY_4 KEY_5 KEY_6 KEY_7 KEY_8 KEY_9
)
(enum 65
	KEY_A KEY_B KEY_C KEY_D KEY_E KEY_F KEY_G KEY_H KEY_I KEY_J KEY_K KEY_L KEY_M KEY_N KEY_O
	KEY_P KEY_Q KEY_R KEY_S KEY_T KEY_U KEY_V KEY_W KEY_X KEY_Y KEY_Z
)
(enum 97
	KEY_a KEY_b KEY_c KEY_d KEY_e KEY_f KEY_g KEY_h KEY_i KEY_j KEY_k KEY_l KEY_m KEY_n KEY_o
	KEY_p KEY_q KEY_r KEY_s KEY_t KEY_u KEY_v KEY_w KEY_x KEY_y KEY_z
)
(enum 42 KEY_MULTIPLY KEY_ADD)
(enum 45 KEY_SUBTRACT KEY_DECIMAL KEY_DIVIDE)
(define KEY_SEPARATOR 47)
(define KEY_SPACE 32)
(define KEY_PERCENT 37)
(define KEY_QUESTION 63)

(enum 8 KEY_BACK KEY_TAB)
(define KEY_RETURN 13)
(define KEY_ESCAPE 27)
(define KEY_ESC 27)

;; The others give their scan code in the high byte

(define KEY_SHIFTTAB $0f00)

(define KEY_F1 $3b00)
(define KEY_F2 $3c00)
(define KEY_F3 $3d00)
(define KEY_F4 $3e00)
(define KEY_F5 $3f00)
(define KEY_F6 $4000)
(define KEY_F7 $4100)
(define KEY_F8 $4200)
(define KEY_F9 $4300)
(define KEY_F10 $4400)

; The keypad, row by row, with the other name of each key. The two page keys are named the
; wrong way round, as existing source expects.
(define KEY_NUMPAD7 $4700) (define KEY_HOME $4700)
(define KEY_NUMPAD8 $4800) (define KEY_UP $4800)
(define KEY_NUMPAD9 $4900) (define KEY_PAGEDOWN $4900)
(define KEY_NUMPAD4 $4b00) (define KEY_LEFT $4b00)
(define KEY_NUMPAD5 $4c00)
(define KEY_NUMPAD6 $4d00) (define KEY_RIGHT $4d00)
(define KEY_NUMPAD1 $4f00) (define KEY_END $4f00)
(define KEY_NUMPAD2 $5000) (define KEY_DOWN $5000)
(define KEY_NUMPAD3 $5100) (define KEY_PAGEUP $5100)
(define KEY_NUMPAD0 $5200) (define KEY_INSERT $5200)
(define KEY_DELETE $5300)

; A letter with Alt.
(define KEY_ALT_a $1e00)
(define KEY_ALT_b $3000)
(define KEY_ALT_c $2e00)
(define KEY_ALT_d $2000)
(define KEY_ALT_e $1200)
(define KEY_ALT_f $2100)
(define KEY_ALT_g $2200)
(define KEY_ALT_h $2300)
(define KEY_ALT_i $1700)
(define KEY_ALT_j $2400)
(define KEY_ALT_k $2500)
(define KEY_ALT_l $2600)
(define KEY_ALT_m $3200)
(define KEY_ALT_n $3100)
(define KEY_ALT_o $1800)
(define KEY_ALT_p $1900)
(define KEY_ALT_q $1000)
(define KEY_ALT_r $1300)
(define KEY_ALT_s $1f00)
(define KEY_ALT_t $1400)
(define KEY_ALT_u $1600)
(define KEY_ALT_v $2f00)
(define KEY_ALT_w $1100)
(define KEY_ALT_x $2d00)
(define KEY_ALT_y $1500)
(define KEY_ALT_z $2c00)

;; Windows key codes. No such key sends them, but source uses them for the characters of that value

(define KEY_CLEAR 12)
(enum 16 KEY_SHIFT KEY_CONTROL KEY_MENU KEY_PAUSE KEY_CAPITAL)
(enum 33 KEY_PRIOR KEY_NEXT)
(enum 41 KEY_SELECT KEY_PRINT KEY_EXECUTE KEY_SNAPSHOT)
(define KEY_HELP 47)

;; The message of a direction event

(enum
	JOY_NULL JOY_UP JOY_UPRIGHT JOY_RIGHT JOY_DOWNRIGHT JOY_DOWN JOY_DOWNLEFT JOY_LEFT JOY_UPLEFT
)
