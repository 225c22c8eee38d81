//! What a resource of any generation is called: a type and a number.

use std::fmt;

macro_rules! resource_types {
    ($($(#[$doc:meta])* $number:literal $variant:ident $name:literal $extension:literal,)*) => {
        /// With the numbers that files give them.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        #[non_exhaustive]
        pub enum ResourceType {
            $($(#[$doc])* $variant = $number,)*
        }

        impl ResourceType {
            /// In the order of their numbers.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The stem of a loose file such as `script.004`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The extension of a loose file such as `4.scr`.
            pub fn extension(self) -> &'static str {
                match self {
                    $(Self::$variant => $extension,)*
                }
            }
        }
    };
}

resource_types! {
    0 View "view" "v56",
    1 Pic "pic" "p56",
    2 Script "script" "scr",
    3 Text "text" "tex",
    4 Sound "sound" "snd",
    /// Blocks that the engine allocates while it runs; never found in a game's files.
    5 Memory "memory" "mem",
    6 Vocab "vocab" "voc",
    7 Font "font" "fon",
    8 Cursor "cursor" "cur",
    9 Patch "patch" "pat",
    10 Bitmap "bitmap" "bit",
    11 Palette "palette" "pal",
    12 CdAudio "cdaudio" "cda",
    13 Audio "audio" "aud",
    14 Sync "sync" "syn",
    15 Message "message" "msg",
    /// Says where samples and speech lie in their own volumes.
    16 AudioMap "map" "map",
    /// The variables, objects and strings of an SCI1.1 script.
    17 Heap "heap" "hep",
}

impl ResourceType {
    pub fn number(self) -> u8 {
        self as u8
    }

    /// Takes the number with or without the `$80` that scripts and loose files add to it.
    pub fn from_number(number: u16) -> Option<Self> {
        Self::ALL.get(usize::from(number & !0x80)).copied()
    }

    /// Letter case does not matter.
    pub fn from_name(name: &str) -> Option<Self> {
        let named = |kind: &Self| kind.name().eq_ignore_ascii_case(name);
        Self::ALL.iter().copied().find(named)
    }

    /// The resource of this type with that number.
    pub const fn key(self, number: u16) -> ResourceKey {
        ResourceKey { kind: self, number }
    }
}

impl fmt::Display for ResourceType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Displays as `script.004`, whatever its file is called.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResourceKey {
    pub kind: ResourceType,
    pub number: u16,
}

impl ResourceKey {
    pub const fn new(kind: ResourceType, number: u16) -> Self {
        Self { kind, number }
    }
}

impl fmt::Display for ResourceKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:03}", self.kind, self.number)
    }
}
