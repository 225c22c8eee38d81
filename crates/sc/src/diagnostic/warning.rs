//! The warnings, by the names that silence them.

macro_rules! warnings {
    ($($warning:ident $name:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Warning { $($warning),* }

        impl Warning {
            pub const ALL: &[Self] = &[$(Self::$warning),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$warning => $name),* }
            }
        }
    };
}

warnings! {
    UnsetTemporary "unset-temporary"
    UnknownSelector "unknown-selector"
    PropertyArguments "property-arguments"
    UnreachableCase "unreachable-case"
    CaseAfterElse "case-after-else"
    IndexOutOfRange "index-out-of-range"
    UnmatchableSaid "unmatchable-said"
    HiddenObject "hidden-object"
    SharedGlobal "shared-global"
    Redefined "redefined"
    EmptySend "empty-send"
    LoopLevel "loop-level"
    DivisionByZero "division-by-zero"
    UnknownEscape "unknown-escape"
    CodePage "code-page"
    NoVocabulary "no-vocabulary"
    StaleScript "stale-script"
    Project "project"
}

impl Warning {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|warning| warning.name() == name)
    }
}
