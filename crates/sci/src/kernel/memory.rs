//! Raw blocks of the heap, and the few bytes that outlive a restart.

use super::{Args, Binding, no_such_function, strings};
use crate::machine::Owner;
use crate::{Cause, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("Memory", memory),
    Binding::value("MemorySegment", memory_segment),
];

const NEED: u16 = 1;
const ASK_FOR: u16 = 2;
const FREE: u16 = 3;
const COPY: u16 = 4;
const PEEK: u16 = 5;
const POKE: u16 = 6;
/// Late games ask for this between rooms, with no argument, and take no result.
const TIDY: u16 = 7;

const KEEP: u16 = 0;
const GIVE_BACK: u16 = 1;
const SEGMENT_SIZE: usize = 256;

#[derive(Default)]
struct Segment(Vec<u8>);

fn memory(machine: &mut Machine, args: Args) -> Result<u16> {
    let (first, second) = (args.get(1), args.get(2));
    match args.get(0) {
        NEED => return machine.allocate_for_script(first.into()),
        ASK_FOR => {
            return match machine.allocate_for_script(first.into()) {
                Err(fault) if matches!(fault.cause(), Cause::OutOfHeap { .. }) => Ok(0),
                outcome => outcome,
            };
        }
        FREE if machine.heap.holds(first, Owner::Kernel) => machine.heap.free(first),
        FREE => machine.tolerate(|| format!("${first:04x} is freed, and is not a block"))?,
        PEEK => return Ok(machine.memory.word(first)),
        COPY | POKE if !strings::is_buffer(machine, first)? => {}
        COPY => machine.memory.copy(second, first, args.get(3).into()),
        POKE => machine.memory.set_word(first, second),
        TIDY => machine.sweep(),
        other => return no_such_function(machine, "Memory", other),
    }
    Ok(0)
}

/// Without a size, what is kept is a string.
fn memory_segment(machine: &mut Machine, args: Args) -> Result<u16> {
    let address = args.get(1);
    match args.get(0) {
        KEEP => {
            let size = match args.get(2) {
                0 => machine.memory.string(address).len() + 1,
                size => size.into(),
            };
            let bytes = machine.memory.bytes(address, size.min(SEGMENT_SIZE));
            machine.kernel.of_mut::<Segment>().0 = bytes.to_vec();
        }
        GIVE_BACK if !strings::is_buffer(machine, address)? => {}
        GIVE_BACK => (machine.memory).set_bytes(address, &machine.kernel.of::<Segment>().0),
        other => return no_such_function(machine, "MemorySegment", other),
    }
    Ok(address)
}
