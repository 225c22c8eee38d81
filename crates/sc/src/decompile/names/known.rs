//! The names that Sierra's class system and `sci.sh` give to numbers.

use sci_format::kernel::KernelTable;
use sci_format::module::Layout;
use sci_format::profile::{Profile, SoundCalls};

/// The first globals of every game whose script 994 has the class `Game`.
#[rustfmt::skip]
pub const GLOBALS: [&str; 17] = [
    "gEgo", "gGame", "gRoom", "gSpeed", "gQuit", "gCast", "gRegions", "gTimers", "gSounds",
    "gInventory", "gAddToPics", "gRoomNumber", "gPreviousRoomNumber", "gNewRoomNumber", "gDebugOn",
    "gScore", "gMaxScore",
];

const EVENT_TYPES: &str =
    "evMOUSEBUTTON evMOUSERELEASE evKEYBOARD evKEYUP evMENUSTART evMENUHIT evJOYSTICK evSAID";
const SIGNALS: &str =
    "notUpd - - - fixPriOn - - - - isExtra - noTurn skipCheck ignoreHorizon ignAct";

/// The headers that decompiled source includes. None of their words may name anything else.
pub const HEADERS: [&str; 3] = [
    include_str!("../../../library/sci.sh"),
    include_str!("../../../library/sci-later.sh"),
    include_str!("../../../library/keys.sh"),
];

fn nth(names: &'static str, index: u16) -> Option<&'static str> {
    names
        .split_whitespace()
        .nth(index.into())
        .filter(|&it| it != "-")
}

/// An export of the same games.
pub fn procedure(profile: &Profile, script: u16, slot: u16) -> Option<&'static str> {
    let names = match (script, profile.scripts.layout) {
        (921, Layout::Split) => "Prints Printf GetInput",
        (255, Layout::Split) => "",
        (255, _) => "Print ShowView GetInput GetNumber Printf MousedOn",
        (958, _) => "LoadMany",
        _ => "",
    };
    nth(names, slot)
}

/// Those of its scripts whose first class does not say what they hold.
pub fn script(number: u16) -> Option<&'static str> {
    Some(match number {
        255 => "Interface",
        990 => "Save",
        992 => "Motion",
        994 => "Game",
        995 => "Inventory",
        998 => "Actor",
        999 => "System",
        _ => return None,
    })
}

pub fn parameter(method: &str, number: u16) -> Option<&'static str> {
    let names = match method {
        "handleEvent" => "- event",
        "changeState" => "- newState",
        "newRoom" => "- roomNumber",
        "startRoom" => "- roomNumber",
        "doVerb" => "- theVerb",
        "setScript" => "- newScript",
        "changeScore" => "- amount",
        "posn" => "- newX newY newZ",
        _ => "",
    };
    nth(names, number)
}

/// The first argument of a kernel call that says what the call is to do.
pub fn function(profile: &Profile, call: &str, value: u16) -> Option<&'static str> {
    let is_later = profile.kernel != KernelTable::Sci0;
    let (first, names) = match (call, profile.sound_calls) {
        ("Load" | "UnLoad" | "Lock" | "ResCheck", _) => (0x80, "rsVIEW rsPIC rsSCRIPT rsTEXT rsSOUND rsMEMORY rsVOCAB rsFONT rsCURSOR rsPATCH"),
        ("MemoryInfo", _) => (0, "miFREEHEAP miLARGESTPTR miLARGESTHUNK miFREEHUNK"),
        ("DeviceInfo", _) => (0, "diGET_DEVICE diGET_CURRENT_DEVICE diPATHS_EQUAL diIS_FLOPPY"),
        ("OnControl", _) => (1, "ocVISUAL ocPRIORITY - ocSPECIAL"),
        ("Graph", _) => (2, "grGET_COLOURS - grDRAW_LINE - - grSAVE_BOX grRESTORE_BOX grFILL_BOX_BACKGROUND
            grFILL_BOX_FOREGROUND grFILL_BOX grUPDATE_BOX grREDRAW_BOX grADJUST_PRIORITY"),
        ("DoSound", SoundCalls::Sci0) => (0, "sndINIT sndPLAY sndNOP sndDISPOSE sndSET_SOUND sndSTOP sndPAUSE sndRESUME
            sndVOLUME sndUPDATE sndFADE sndCHECK_DRIVER sndSTOP_ALL"),
        _ if !is_later => return None,
        ("DoSound", SoundCalls::Sci1Early) => (0, "sndMASTER_VOLUME sndSET_SOUND sndRESTORE sndGET_POLYPHONY sndUPDATE sndINIT
            sndDISPOSE sndPLAY sndSTOP sndPAUSE sndFADE sndUPDATE_CUES sndSEND_MIDI sndGLOBAL_REVERB sndSET_HOLD"),
        ("DoSound", _) => (0, "sndMASTER_VOLUME sndSET_SOUND sndRESTORE sndGET_POLYPHONY sndGET_AUDIO_CAPABILITY
            sndSUSPEND sndINIT sndDISPOSE sndPLAY sndSTOP sndPAUSE sndFADE sndSET_HOLD sndDUMMY sndSET_VOLUME
            sndSET_PRIORITY sndSET_LOOP sndUPDATE_CUES sndSEND_MIDI sndGLOBAL_REVERB sndUPDATE"),
        ("Memory", _) => (1, "memALLOC_CRIT memALLOC_NONCRIT memFREE memCOPY memPEEK memPOKE"),
        ("FileIO", _) => (0, "fiOPEN fiCLOSE fiREAD fiWRITE fiUNLINK fiREAD_STRING fiWRITE_STRING fiSEEK
            fiFIND_FIRST fiFIND_NEXT fiEXISTS fiRENAME"),
        ("Palette", _) => (1, "palSET_FROM_RESOURCE palSET_FLAG palUNSET_FLAG palSET_INTENSITY palFIND_COLOR
            palANIMATE palSAVE palRESTORE"),
        ("PalVary", _) => (0, "pvINIT pvREVERSE pvGET_CURRENT_STEP pvUNINIT pvCHANGE_TARGET pvCHANGE_TICKS pvPAUSE_RESUME"),
        ("Message", _) => (0, "msgGET msgNEXT msgSIZE msgREF_NOUN msgREF_VERB msgREF_COND msgPUSH msgPOP msgLAST_MESSAGE"),
        ("DoAudio", _) => (1, "audWPLAY audPLAY audSTOP audPAUSE audRESUME audPOSITION audRATE audVOLUME audLANGUAGE audCD"),
        ("DoSync", _) => (0, "syncSTART syncNEXT syncSTOP"),
        _ => return None,
    };
    nth(names, value.checked_sub(first)?)
}

/// A set of bits whose members have names.
#[derive(Clone, Copy)]
pub enum Bits {
    EventType,
    Signal,
}

impl Bits {
    pub fn text(self, value: u16) -> String {
        let names = match self {
            Self::EventType => EVENT_TYPES,
            Self::Signal => SIGNALS,
        };
        if value.count_ones() > 12 && value != u16::MAX {
            return format!("(~ {})", self.text(!value));
        }
        let (mut parts, mut rest) = (Vec::new(), value);
        for bit in (0..16).filter(|bit| value >> bit & 1 != 0 && value != u16::MAX) {
            if let Some(name) = nth(names, bit) {
                parts.push(name.to_owned());
                rest &= !(1 << bit);
            }
        }
        match rest {
            0 if value == 0 => return "0".into(),
            0 => {}
            _ => parts.push(format!("${rest:04x}")),
        }
        match &parts[..] {
            [only] => only.clone(),
            _ => format!("(| {})", parts.join(" ")),
        }
    }
}
