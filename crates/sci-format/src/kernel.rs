//! The names and numbers of the kernel calls of late SCI0.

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
