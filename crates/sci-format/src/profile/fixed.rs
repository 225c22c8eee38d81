//! The selectors by which an interpreter reaches into objects, whatever their numbers in a game.

/// One of those selectors. [`FixedSelectors`](super::FixedSelectors) gives its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fixed(u8);

impl Fixed {
    pub const COUNT: usize = NAMES.len();

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    pub fn name(self) -> &'static str {
        NAMES[self.index()]
    }

    /// Below [`COUNT`](Self::COUNT), for tables.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

macro_rules! fixed {
    ($($constant:ident $name:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index {
            $($constant,)*
        }

        $(pub const $constant: Fixed = Fixed(Index::$constant as u8);)*

        const NAMES: &[&str] = &[$($name),*];
    };
}

fixed! {
    SPECIES "species",
    SUPER_CLASS "superClass",
    INFO "-info-",
    Y "y",
    X "x",
    VIEW "view",
    LOOP "loop",
    CEL "cel",
    UNDER_BITS "underBits",
    NS_TOP "nsTop",
    NS_LEFT "nsLeft",
    NS_BOTTOM "nsBottom",
    NS_RIGHT "nsRight",
    LS_TOP "lsTop",
    LS_LEFT "lsLeft",
    LS_BOTTOM "lsBottom",
    LS_RIGHT "lsRight",
    SIGNAL "signal",
    ILLEGAL_BITS "illegalBits",
    BR_TOP "brTop",
    BR_LEFT "brLeft",
    BR_BOTTOM "brBottom",
    BR_RIGHT "brRight",
    NAME "name",
    KEY "key",
    TIME "time",
    TEXT "text",
    ELEMENTS "elements",
    COLOR "color",
    BACK "back",
    MODE "mode",
    STYLE "style",
    STATE "state",
    FONT "font",
    TYPE "type",
    WINDOW "window",
    CURSOR "cursor",
    MAX "max",
    MARK "mark",
    WHO "who",
    MESSAGE "message",
    EDIT "edit",
    PLAY "play",
    NUMBER "number",
    HANDLE "handle",
    CLIENT "client",
    DX "dx",
    DY "dy",
    B_MOVE_CNT "b-moveCnt",
    B_I1 "b-i1",
    B_I2 "b-i2",
    B_DI "b-di",
    B_X_AXIS "b-xAxis",
    B_INCR "b-incr",
    X_STEP "xStep",
    Y_STEP "yStep",
    MOVE_SPEED "moveSpeed",
    CAN_BE_HERE "canBeHere",
    HEADING "heading",
    MOVER "mover",
    DOIT "doit",
    IS_BLOCKED "isBlocked",
    LOOPER "looper",
    PRIORITY "priority",
    MODIFIERS "modifiers",
    REPLAY "replay",
    SET_PRI "setPri",
    AT "at",
    NEXT "next",
    DONE "done",
    WIDTH "width",
    WORD_FAIL "wordFail",
    SYNTAX_FAIL "syntaxFail",
    SEMANTIC_FAIL "semanticFail",
    PRAGMA_FAIL "pragmaFail",
    SAID "said",
    CLAIMED "claimed",
    VALUE "value",
    SAVE "save",
    RESTORE "restore",
    TITLE "title",
    BUTTON "button",
    ICON "icon",
    DRAW "draw",
    DELETE "delete",
    Z "z",
    NODE_PTR "nodePtr",
    PARSE_LANG "parseLang",
    PRINT_LANG "printLang",
    SUBTITLE_LANG "subtitleLang",
    SIZE "size",
    POINTS "points",
    PALETTE "palette",
    DATA_INC "dataInc",
    MIN "min",
    SEC "sec",
    FRAME "frame",
    VOL "vol",
    PRI "pri",
    PERFORM "perform",
    MOVE_DONE "moveDone",
    CANT_BE_HERE "cantBeHere",
    TOP_STRING "topString",
    FLAGS "flags",
    QUIT_GAME "quitGame",
    RESTART "restart",
    HIDE "hide",
    SCALE_SIGNAL "scaleSignal",
    SCALE_X "scaleX",
    SCALE_Y "scaleY",
    MAX_SCALE "maxScale",
    VANISHING_X "vanishingX",
    VANISHING_Y "vanishingY",
    X_LAST "xLast",
    Y_LAST "yLast",
    SYNC_TIME "syncTime",
    SYNC_CUE "syncCue",
    OBJECT_ID "-objID-",
    OBJECT_SIZE "-size-",
    PROPERTY_TABLE "-propDict-",
    METHOD_TABLE "-methDict-",
    CLASS_SCRIPT "-classScript-",
    CLASS_NUMBER "-script-",
    SUPER "-super-",
}
