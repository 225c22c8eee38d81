//! What a game's resources show of one feature each. `None` means that they do not tell.

use super::{Art, Profile, SoundCalls, fixed};
use crate::kernel::KernelTable;
use crate::module::{Lofs, Module, ScriptFormat};
use crate::opcode::{Instruction, Op};
use crate::resource::{ResourceType, Resources};
use crate::script::{BlockKind, Script};
use crate::vocab::{self, class_table, names};

/// Where Sierra's games keep the room class, the collections and the sound class.
const GAME_SCRIPT: u16 = 994;
const SYSTEM_SCRIPT: u16 = 999;
const SOUND_SCRIPT: u16 = 989;
const MOTION_SCRIPT: u16 = 992;

/// How many resources of a type are asked. It keeps a game's start quick.
const SAMPLE: usize = 8;

/// The first games doubled every selector number, which shows in the root class. The leading count
/// of locals that their scripts have proves nothing: some late games carry such scripts too.
pub fn has_doubled_selectors(game: &Resources) -> bool {
    let doubled = || {
        let scripts = game.load_as(vocab::CLASS_TABLE, class_table::read).ok()?;
        let module = Module::load(game, ScriptFormat::SCI0, *scripts.first()?).ok()?;
        Some(module.classes().next()?.selectors.starts_with(&[0, 2, 4]))
    };
    doubled().unwrap_or(false)
}

/// SCI01 moved the words, the grammar and the suffixes to vocab.900, 901 and 902.
pub fn has_moved_vocabulary(game: &Resources) -> bool {
    game.has(ResourceType::Vocab.key(902)) && !game.has(vocab::WORDS)
}

/// The later sound calls keep a sound's place in `nodePtr`.
pub fn has_later_sound(game: &Resources) -> bool {
    let names = game.load_as(vocab::SELECTOR_NAMES, names::read_selectors);
    names.is_ok_and(|names| names.iter().any(|name| name == fixed::NODE_PTR.name()))
}

fn kernel_calls(module: &Module) -> impl Iterator<Item = Instruction> + '_ {
    let instructions = module.instructions().map(|(_, instruction)| instruction);
    instructions.filter(|instruction| instruction.op == Op::Callk)
}

/// When Sierra changed the rules of drawing, `DrawPic` also gained a fourth argument, which the
/// room class of every later game passes.
pub fn most_draw_pic_arguments(game: &Resources, profile: &Profile) -> Option<u16> {
    let module = Module::load(game, profile.scripts, GAME_SCRIPT).ok()?;
    module.object_named(b"Rm")?;
    let draw_pic = profile.kernel.number("DrawPic")?;
    let calls = kernel_calls(&module).filter(|call| call.operands[0] == draw_pic);
    calls.map(|call| call.frame_words()).max()
}

/// Whether the kernel has SCI0's four file calls, which moves the list calls after them. Only
/// Sierra's own collection class is asked: there `NewList` has no arguments and `DeleteKey` two.
pub fn has_file_calls(game: &Resources, format: ScriptFormat) -> Option<bool> {
    let module = Module::load(game, format, SYSTEM_SCRIPT).ok()?;
    let fits = |table: KernelTable| {
        [("NewList", 0), ("DeleteKey", 2)]
            .into_iter()
            .all(|(name, count)| {
                kernel_calls(&module).any(|call| {
                    Some(call.operands[0]) == table.number(name) && call.frame_words() == count
                })
            })
    };
    let (early, late) = (fits(KernelTable::Sci0), fits(KernelTable::Sci1));
    (early != late).then_some(early)
}

pub fn art(game: &Resources) -> Option<Art> {
    /// The size of an SCI1.1 pic's header, with which it starts.
    const PIC_HEADER: [u8; 2] = [0x26, 0];
    const VGA_VIEW: u8 = 0x80;
    let sample = |kind: ResourceType| {
        let numbers = game.numbers_of(kind).take(SAMPLE);
        numbers.filter_map(move |number| game.load(kind.key(number)).ok())
    };
    if game.has(ResourceType::Heap.key(0)) {
        let is_older = sample(ResourceType::Pic).any(|pic| !pic.starts_with(&PIC_HEADER));
        return Some(if is_older { Art::Vga } else { Art::Vga11 });
    }
    let is_vga = sample(ResourceType::View).map(|view| view.get(1) == Some(&VGA_VIEW));
    Some(if is_vga.max()? { Art::Vga } else { Art::Ega })
}

/// The first SCI1.1 interpreters still merge palettes, and their games' own is in SCI1's format.
pub fn has_sci1_palette(game: &Resources) -> bool {
    let palette = game.load(ResourceType::Palette.key(999));
    palette.is_ok_and(|data| crate::signature::is_sci1_palette(&data))
}

/// Whether the motion class looks at the time itself, which takes `Abs`, before it takes a step.
pub fn times_its_steps(game: &Resources, profile: &Profile) -> Option<bool> {
    let module = Module::load(game, profile.scripts, MOTION_SCRIPT).ok()?;
    let doit = profile.selectors.number(fixed::DOIT);
    let methods = &module.object_named(b"Motion")?.methods;
    let entry = methods.iter().find(|it| it.selector == doit)?.address;
    let code = module.instructions().skip_while(|it| it.0 < entry);
    let mut calls = code.filter(|it| it.1.op == Op::Callk);
    calls.find_map(|(_, call)| match profile.kernel.name(call.operands[0])? {
        "Abs" => Some(true),
        "DoBresen" => Some(false),
        _ => None,
    })
}

pub fn wide_exports(game: &Resources) -> Option<bool> {
    let script = game
        .load_as(ResourceType::Script.key(0), Script::read)
        .ok()?;
    let block = script.blocks_of(BlockKind::Exports).next()?;
    let count = script.exports.len();
    (count > 0).then(|| block.len() >= 2 + 4 * count)
}

/// The reading by which more operands land on an object or a literal.
pub fn lofs(game: &Resources, format: ScriptFormat) -> Option<Lofs> {
    let mut lead = 0i64;
    for number in game.numbers_of(ResourceType::Script).take(SAMPLE) {
        let Ok(module) = Module::load(game, format, number) else {
            continue;
        };
        let lands = |address: u16| i64::from(module.datum_at(address).is_some());
        for (address, instruction) in module.instructions() {
            if matches!(instruction.op, Op::Lofsa | Op::Lofss) {
                lead +=
                    lands(instruction.operands[0]) - instruction.target(address).map_or(0, lands);
            }
        }
    }
    (lead != 0).then_some(if lead > 0 {
        Lofs::Absolute
    } else {
        Lofs::Relative
    })
}

/// The sub-function that the sound class's `play` calls last.
pub fn sound_calls(game: &Resources, profile: &Profile) -> Option<SoundCalls> {
    let module = Module::load(game, profile.scripts, SOUND_SCRIPT).ok()?;
    let play = profile.selectors.number(fixed::PLAY);
    let methods = &module.object_named(b"Sound")?.methods;
    let entry = methods.iter().find(|it| it.selector == play)?.address;
    let do_sound = profile.kernel.number("DoSound")?;
    let (mut stack, mut found) = (Vec::new(), None);
    for (_, instruction) in module.instructions().skip_while(|it| it.0 < entry) {
        let (popped, pushed) = instruction.stack_effect();
        let words = stack.split_off(stack.len().saturating_sub(popped.into()));
        match instruction.op {
            Op::Ret => break,
            Op::Callk if instruction.operands[0] == do_sound => match words.get(1) {
                Some(Some(1)) => found = Some(SoundCalls::Sci0),
                Some(Some(7)) => found = Some(SoundCalls::Sci1Early),
                Some(Some(8)) => found = Some(SoundCalls::Sci1Late),
                _ => {}
            },
            Op::Pushi => stack.push(Some(instruction.operands[0])),
            Op::Push1 => stack.push(Some(1)),
            _ => stack.resize(stack.len() + usize::from(pushed), None),
        }
    }
    found
}
