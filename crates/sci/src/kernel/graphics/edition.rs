//! Tells which rules of drawing a game was written for.
//!
//! No file says so. But when Sierra changed the rules, `DrawPic` also gained a fourth argument,
//! which the room class of every later game passes.

use sci_format::kernel;
use sci_format::opcode::{Instruction, Op};
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::script::{BlockKind, Script};
use sci_graphics::Edition;

/// Where Sierra's games keep the room class.
const GAME_SCRIPT: u16 = 994;
const ROOM_CLASS: &[u8] = b"Rm";

pub fn detect(resources: &Resources) -> Edition {
    match most_draw_pic_arguments(resources) {
        Some(..4) => Edition::First,
        _ => Edition::Revised,
    }
}

fn most_draw_pic_arguments(resources: &Resources) -> Option<u16> {
    let data = (resources.read(ResourceId::new(Kind::Script, GAME_SCRIPT))).ok()?;
    let script = Script::read(&data).ok()?;
    let mut objects = script.objects.iter();
    objects.find(|object| script.object_name(&data, object) == Some(ROOM_CLASS))?;
    let draw_pic = kernel::number("DrawPic")?;
    let mut most = None;
    for code in script.blocks_of(BlockKind::Code) {
        let mut address = code.start;
        while let Ok(instruction) = Instruction::decode(&data[..code.end], address) {
            if let (Op::Callk, [number, frame, _]) = (instruction.op, instruction.operands)
                && number == draw_pic
            {
                most = most.max(Some(frame / 2));
            }
            address += instruction.size();
        }
    }
    most
}
