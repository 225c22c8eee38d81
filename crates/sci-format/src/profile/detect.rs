//! Works out a game's profile from its resources.

use std::path::Path;

use super::{Profile, Target};
use crate::module::{Module, ScriptFormat};
use crate::opcode::Op;
use crate::resource::{Generation, ResourceError, ResourceType, Resources};
use crate::vocab::{self, class_table, names};

/// Where Sierra's games keep the room class.
const GAME_SCRIPT: u16 = 994;
const ROOM_CLASS: &[u8] = b"Rm";

impl Profile {
    /// Whatever is missing or damaged tells nothing, and is reported by the reader that needs it.
    pub fn of(game: &Resources) -> Self {
        let target = match has_doubled_selectors(game) {
            true => Target::Sci0Early,
            false => Target::Sci0,
        };
        let mut profile = target.profile();
        if let Ok(names) = game.load_as(vocab::SELECTOR_NAMES, names::read_selectors) {
            profile.selectors.check_z(&names);
        }
        if let Some(count) = most_draw_pic_arguments(game, &profile) {
            profile.quirks.first_drawing_rules = count < 4;
        }
        profile
    }
}

impl Resources {
    /// Refuses an early SCI0 game, whose files can be read but whose scripts mean something else.
    pub fn require_late_sci0(&self) -> Result<(), ResourceError> {
        if !has_doubled_selectors(self) {
            return Ok(());
        }
        let folder = self.home_of(ResourceType::Script.key(0));
        Err(ResourceError::OtherGeneration {
            folder: folder.unwrap_or(Path::new(".")).to_owned(),
            generation: Generation::EarlySci0,
        })
    }
}

/// The first games doubled every selector number, which shows in the root class. The leading count
/// of locals that their scripts have proves nothing: some late games carry such scripts too.
fn has_doubled_selectors(game: &Resources) -> bool {
    let doubled = || {
        let scripts = game.load_as(vocab::CLASS_TABLE, class_table::read).ok()?;
        let module = Module::load(game, ScriptFormat::SCI0, *scripts.first()?).ok()?;
        Some(module.classes().next()?.selectors.starts_with(&[0, 2, 4]))
    };
    doubled().unwrap_or(false)
}

/// When Sierra changed the rules of drawing, `DrawPic` also gained a fourth argument, which the
/// room class of every later game passes.
fn most_draw_pic_arguments(game: &Resources, profile: &Profile) -> Option<u16> {
    let module = Module::load(game, profile.scripts, GAME_SCRIPT).ok()?;
    module.object_named(ROOM_CLASS)?;
    let draw_pic = profile.kernel.number("DrawPic")?;
    let calls = module.instructions().map(|(_, instruction)| instruction);
    let calls = calls.filter(|it| it.op == Op::Callk && it.operands[0] == draw_pic);
    calls.map(|call| call.frame_words()).max()
}
