//! Calls with which a game looks into the interpreter. Their reports go to standard error.

use std::fmt::Write;

use super::Args;
use super::Call::{self, Value, Void};
use super::files::print;
use crate::host::Stream;
use crate::machine::memory::STACK_START;
use crate::{Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("MemoryInfo", Value(memory_info)),
    ("StackUsage", Value(stack_usage)),
    ("InspectObj", Void(inspect_object)),
    ("ShowObjs", Void(show_objects)),
    ("ShowFree", Void(show_free)),
    ("ShowSends", Void(show_sends)),
    // The debugger watches for SetDebug, and --profile needs no switching on.
    ("SetDebug", Void(|_, _| Ok(()))),
    ("Profiler", Void(|_, _| Ok(()))),
];

/// Games compare sizes as signed numbers.
const LARGEST_SIZE: usize = i16::MAX as usize;

#[derive(Default)]
pub struct State {
    /// The free bytes that are never reported, so that the figure stays within [`LARGEST_SIZE`]
    /// and still falls by exactly what is allocated.
    unreported_heap: usize,
}

fn memory_info(machine: &mut Machine, args: Args) -> Result<u16> {
    const LARGEST_BLOCK: u16 = 0;
    const FREE_HEAP: u16 = 1;
    const LARGEST_HUNK_BLOCK: u16 = 2;
    const PARAGRAPH: usize = 16;
    machine.sweep();
    let free = machine.heap.free_bytes();
    let unreported = &mut machine.kernel.inspection.unreported_heap;
    *unreported = free.saturating_sub(LARGEST_SIZE & !1).max(*unreported);
    // A heap that is running short must not seem to be spent.
    let free = free - (free / 2).min(*unreported);
    let size = match args.get(0) {
        LARGEST_BLOCK => machine.heap.largest_free_block().min(free),
        FREE_HEAP => free,
        LARGEST_HUNK_BLOCK => machine.hunk.free_bytes(),
        _ => machine.hunk.free_bytes() / PARAGRAPH,
    };
    Ok(size.min(LARGEST_SIZE) as u16)
}

/// The arguments 0 to 2 and 3 to 5 ask for the size, the peak and the present use of Sierra's two
/// stacks. There is one here, and no record of its peak.
fn stack_usage(machine: &mut Machine, args: Args) -> Result<u16> {
    let end = match args.get(0) % 3 {
        0 => machine.heap.start(),
        _ => machine.stack_extent(),
    };
    Ok(end.saturating_sub(STACK_START))
}

fn inspect_object(machine: &mut Machine, args: Args) -> Result<()> {
    let mut report = format!("{}\n", machine.object_name(args.get(0)));
    for (selector, value) in machine.properties(args.get(0)) {
        let _ = writeln!(
            report,
            "  {} {}",
            machine.selector_name(selector),
            value as i16
        );
    }
    print(machine, Stream::Error, &report)
}

fn show_objects(machine: &mut Machine, _: Args) -> Result<()> {
    let line = |object| format!("${object:04x} {}\n", machine.object_name(object));
    let report: String = machine.objects().map(line).collect();
    print(machine, Stream::Error, &report)
}

fn show_free(machine: &mut Machine, _: Args) -> Result<()> {
    machine.sweep();
    let (free, largest) = (machine.heap.free_bytes(), machine.heap.largest_free_block());
    let report = format!("{free} bytes of heap are free, {largest} in the largest block\n");
    print(machine, Stream::Error, &report)
}

fn show_sends(machine: &mut Machine, _: Args) -> Result<()> {
    let calls = machine.backtrace().into_iter();
    let report: String = calls.map(|call| format!("  in {call}\n")).collect();
    print(machine, Stream::Error, &report)
}
