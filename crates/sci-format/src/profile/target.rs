//! The eight 16-bit generations, and what each usually has.

use std::fmt;
use std::sync::OnceLock;

use super::{Art, Drawing, FixedSelectors, Profile, Quirks, SoundCalls};
use crate::kernel::KernelTable;
use crate::module::{Layout, Lofs, ScriptFormat};
use crate::resource::{FileNames, Headers, MapLayout, Methods, Storage};

/// Oldest first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Target {
    Sci0Early,
    #[default]
    Sci0,
    Sci01,
    Sci1Ega,
    Sci1Early,
    Sci1Middle,
    Sci1Late,
    Sci11,
}

impl Target {
    pub const ALL: &[Self] = &[
        Self::Sci0Early,
        Self::Sci0,
        Self::Sci01,
        Self::Sci1Ega,
        Self::Sci1Early,
        Self::Sci1Middle,
        Self::Sci1Late,
        Self::Sci11,
    ];

    /// As on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sci0Early => "sci0-early",
            Self::Sci0 => "sci0",
            Self::Sci01 => "sci01",
            Self::Sci1Ega => "sci1-ega",
            Self::Sci1Early => "sci1-early",
            Self::Sci1Middle => "sci1-middle",
            Self::Sci1Late => "sci1-late",
            Self::Sci11 => "sci1.1",
        }
    }

    /// Letter case does not matter.
    pub fn from_name(name: &str) -> Option<Self> {
        let named = |target: &Self| target.name().eq_ignore_ascii_case(name);
        Self::ALL.iter().copied().find(named)
    }

    /// What `sc` builds for this target. A real game of the generation may differ in any field.
    pub fn profile(self) -> Profile {
        static PROFILES: [OnceLock<Profile>; Target::ALL.len()] =
            [const { OnceLock::new() }; Target::ALL.len()];
        *PROFILES[self as usize].get_or_init(|| self.usual_profile())
    }

    fn usual_profile(self) -> Profile {
        let scripts = self.script_format();
        Profile {
            target: self,
            scripts,
            storage: self.storage(),
            kernel: match self {
                Self::Sci0Early | Self::Sci0 => KernelTable::Sci0,
                Self::Sci01 => KernelTable::Sci01,
                Self::Sci1Ega | Self::Sci1Early => KernelTable::Sci1,
                Self::Sci1Middle | Self::Sci1Late => KernelTable::Sci1Late,
                Self::Sci11 => KernelTable::Sci11,
            },
            selectors: FixedSelectors::from_names(self.fixed_selectors(), scripts),
            art: match self {
                Self::Sci11 => Art::Vga11,
                _ if self >= Self::Sci1Early => Art::Vga,
                _ => Art::Ega,
            },
            sound_calls: match self {
                Self::Sci0Early | Self::Sci0 | Self::Sci01 => SoundCalls::Sci0,
                Self::Sci1Ega | Self::Sci1Early => SoundCalls::Sci1Early,
                _ => SoundCalls::Sci1Late,
            },
            drawing: Drawing::usual_for(self),
            quirks: Quirks {
                first_drawing_rules: self == Self::Sci0Early,
            },
        }
    }

    fn script_format(self) -> ScriptFormat {
        ScriptFormat {
            layout: match self {
                Self::Sci0Early => Layout::CountAndBlocks,
                Self::Sci11 => Layout::Split,
                _ => Layout::Blocks,
            },
            lofs: if self >= Self::Sci1Middle {
                Lofs::Absolute
            } else {
                Lofs::Relative
            },
            wide_exports: matches!(self, Self::Sci1Middle | Self::Sci1Late),
            doubled_selectors: self == Self::Sci0Early,
        }
    }

    fn storage(self) -> Storage {
        Storage {
            map: match self {
                Self::Sci1Middle => MapLayout::FlatWithFewVolumes,
                Self::Sci1Late => MapLayout::Directories,
                Self::Sci11 => MapLayout::DirectoriesOfOneVolume,
                _ => MapLayout::Flat,
            },
            headers: match self {
                Self::Sci1Late => Headers::Long,
                Self::Sci11 => Headers::LongWithExactSize,
                _ => Headers::Short,
            },
            methods: if self >= Self::Sci1Ega {
                Methods::HuffmanFirst
            } else {
                Methods::LzwFirst
            },
            file_names: if self >= Self::Sci1Middle {
                FileNames::NumberFirst
            } else {
                FileNames::TypeFirst
            },
        }
    }
}

impl std::str::FromStr for Target {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::from_name(name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|target| target.name()).collect();
            format!("the targets are {}", names.join(", "))
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
