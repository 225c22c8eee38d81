//! The names and numbers of the kernel calls. The functions and [`NAMES`] are of SCI0's table.

/// Indexed by number.
#[rustfmt::skip]
pub const NAMES: [&str; 114] = [
    "Load", "UnLoad", "ScriptID", "DisposeScript", "Clone",
    "DisposeClone", "IsObject", "RespondsTo", "DrawPic", "Show",
    "PicNotValid", "Animate", "SetNowSeen", "NumLoops", "NumCels",
    "CelWide", "CelHigh", "DrawCel", "AddToPic", "NewWindow",
    "GetPort", "SetPort", "DisposeWindow", "DrawControl", "HiliteControl",
    "EditControl", "TextSize", "Display", "GetEvent", "GlobalToLocal",
    "LocalToGlobal", "MapKeyToDir", "DrawMenuBar", "MenuSelect", "AddMenu",
    "DrawStatus", "Parse", "Said", "SetSynonyms", "HaveMouse",
    "SetCursor", "FOpen", "FPuts", "FGets", "FClose",
    "SaveGame", "RestoreGame", "RestartGame", "GameIsRestarting", "DoSound",
    "NewList", "DisposeList", "NewNode", "FirstNode", "LastNode",
    "EmptyList", "NextNode", "PrevNode", "NodeValue", "AddAfter",
    "AddToFront", "AddToEnd", "FindKey", "DeleteKey", "Random",
    "Abs", "Sqrt", "GetAngle", "GetDistance", "Wait",
    "GetTime", "StrEnd", "StrCat", "StrCmp", "StrLen",
    "StrCpy", "Format", "GetFarText", "ReadNumber", "BaseSetter",
    "DirLoop", "CanBeHere", "OnControl", "InitBresen", "DoBresen",
    "DoAvoider", "SetJump", "SetDebug", "InspectObj", "ShowSends",
    "ShowObjs", "ShowFree", "MemoryInfo", "StackUsage", "Profiler",
    "GetMenu", "SetMenu", "GetSaveFiles", "GetCWD", "CheckFreeSpace",
    "ValidPath", "CoordPri", "StrAt", "DeviceInfo", "GetSaveDir",
    "CheckSaveGame", "ShakeScreen", "FlushResources", "SinMult", "CosMult",
    "SinDiv", "CosDiv", "Graph", "Joystick",
];

/// Older names of four calls, which source still uses.
pub const ALIASES: [(&str, u16); 4] = [
    ("TimesSin", 108),
    ("TimesCos", 109),
    ("TimesTan", 110),
    ("TimesCot", 111),
];

pub fn name(number: u16) -> Option<&'static str> {
    NAMES.get(usize::from(number)).copied()
}

/// Every name, the older ones too, with its number.
pub fn all() -> impl Iterator<Item = (&'static str, u16)> {
    NAMES.into_iter().zip(0..).chain(ALIASES)
}

pub fn number(name: &str) -> Option<u16> {
    all().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// SCI0's four file calls, which later tables lack.
const FILE_CALLS: std::ops::Range<u16> = 41..45;

/// What follows `Joystick` in later tables, as SCI1.1 has it.
#[rustfmt::skip]
const LATER_NAMES: [&str; 27] = [
    "ShiftScreen", "Palette", "MemorySegment", "PalVary", "Memory",
    "ListOps", "FileIO", "DoAudio", "DoSync", "AvoidPath",
    "Sort", "ATan", "Lock", "StrSplit", "Message",
    "IsItSkip", "MergePoly", "ResCheck", "AssertPalette", "TextColors",
    "TextFonts", "Record", "PlayBack", "ShowMovie", "SetVideoMode",
    "SetQuitStr", "DbugStr",
];

/// A numbering of the kernel calls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum KernelTable {
    Sci0,
    Sci01,
    Sci1,
    Sci1Late,
    Sci11,
}

impl KernelTable {
    pub fn name(self, number: u16) -> Option<&'static str> {
        if self == Self::Sci0 {
            return name(number);
        }
        let gap = if number < FILE_CALLS.start {
            0
        } else {
            FILE_CALLS.len()
        };
        let index = usize::from(number) + gap;
        let usual = NAMES.get(index);
        let usual = *usual.or_else(|| LATER_NAMES.get(index - NAMES.len()))?;
        Some(match (usual, self) {
            ("CanBeHere", Self::Sci1Late | Self::Sci11) => "CantBeHere",
            ("DoAvoider", Self::Sci11) => "Platform",
            ("SetSynonyms", Self::Sci11) => "Portrait",
            ("PalVary", Self::Sci01 | Self::Sci1) => "Intersections",
            ("PalVary", Self::Sci1Late) => "MoveCursor",
            ("Sort", Self::Sci01) => "StrSplit",
            ("StrSplit", Self::Sci01) => "Empty",
            ("Message", Self::Sci01 | Self::Sci1 | Self::Sci1Late) => "GetMessage",
            _ => usual,
        })
    }

    /// The names in the order of their numbers.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        (0..).map_while(move |number| self.name(number))
    }

    /// Every name, the older ones too, with its number.
    pub fn all(self) -> impl Iterator<Item = (&'static str, u16)> {
        let gap = if self == Self::Sci0 {
            0
        } else {
            FILE_CALLS.len() as u16
        };
        let aliases = ALIASES.map(|(name, number)| (name, number - gap));
        self.names().zip(0..).chain(aliases)
    }

    pub fn number(self, name: &str) -> Option<u16> {
        self.all()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }
}

#[cfg(test)]
mod tests {
    use super::KernelTable::*;

    #[test]
    fn later_tables_lack_the_file_calls_and_go_on() {
        assert_eq!(Sci0.number("DeleteKey"), Some(0x3f));
        assert_eq!(Sci0.number("FileIO"), None);
        assert_eq!(Sci1.number("DeleteKey"), Some(0x3b));
        assert_eq!(Sci1.number("TimesSin"), Sci1.number("SinMult"));
        assert_eq!(Sci01.number("FileIO"), Some(0x74));
        assert_eq!(Sci01.number("StrSplit"), Some(0x78));
        assert_eq!(Sci11.number("Message"), Some(0x7c));
        assert_eq!(Sci11.names().count(), 0x89);
    }
}
