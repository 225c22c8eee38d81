//! Calls with which a game looks into the interpreter. Their reports go to standard error.

use std::fmt::Write;

use sci_format::printable;

use super::{Args, Binding};
use crate::host::Stream;
use crate::machine::SIERRA_HEADER;
use crate::machine::sierra::{NATIVE_STACK_SIZE, STACK_SIZE};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("MemoryInfo", memory_info),
    Binding::value("StackUsage", stack_usage),
    Binding::void("InspectObj", inspect_object),
    Binding::void("ShowObjs", show_objects),
    Binding::void("ShowFree", show_free),
    Binding::void("ShowSends", show_sends),
    // The debugger watches for SetDebug, and --profile needs no switching on.
    Binding::void("SetDebug", |_, _| Ok(())),
    Binding::void("Profiler", |_, _| Ok(())),
];

/// Games compare sizes as signed numbers.
const LARGEST_SIZE: usize = i16::MAX as usize;

/// The free bytes and the largest free block of Sierra's heap. A game that has outgrown that is
/// told of the real one, as if in one piece, so that it sees no reason to give up.
fn heap_figures(machine: &mut Machine) -> (usize, usize) {
    let sierra = &machine.heap.sierra;
    if !sierra.has_overflowed() {
        return (sierra.free_bytes(), sierra.largest_free_block());
    }
    machine.sweep();
    let free = machine.heap.free_bytes().min(LARGEST_SIZE & !1);
    (free, free.saturating_sub(SIERRA_HEADER))
}

fn memory_info(machine: &mut Machine, args: Args) -> Result<u16> {
    const LARGEST_BLOCK: u16 = 0;
    const FREE_HEAP: u16 = 1;
    const LARGEST_HUNK_BLOCK: u16 = 2;
    const PARAGRAPH: usize = 16;
    let size = match args.get(0) {
        LARGEST_BLOCK => heap_figures(machine).1,
        FREE_HEAP => heap_figures(machine).0,
        LARGEST_HUNK_BLOCK => machine.hunk.free_bytes().min(LARGEST_SIZE),
        _ => (machine.hunk.free_bytes() / PARAGRAPH).min(LARGEST_SIZE),
    };
    Ok(size as u16)
}

/// The arguments 0 to 2 and 3 to 5 ask for the size, the peak and the present use of Sierra's two
/// stacks: its own, and the scripts'. The present use of the one here stands for every use.
fn stack_usage(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(match args.get(0) {
        0 => NATIVE_STACK_SIZE,
        3 => STACK_SIZE,
        _ => machine.stack_bytes_below(machine.stack_extent()),
    } as u16)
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
    machine.print(Stream::Error, &printable(&report))
}

fn show_objects(machine: &mut Machine, _: Args) -> Result<()> {
    let line = |object| format!("${object:04x} {}\n", machine.object_name(object));
    let report: String = machine.objects().map(line).collect();
    machine.print(Stream::Error, &printable(&report))
}

fn show_free(machine: &mut Machine, _: Args) -> Result<()> {
    let (free, largest) = heap_figures(machine);
    let report = format!("{free} bytes of heap are free, {largest} in the largest block\n");
    machine.print(Stream::Error, &printable(&report))
}

fn show_sends(machine: &mut Machine, _: Args) -> Result<()> {
    let calls = machine.backtrace().into_iter();
    let report: String = calls.map(|call| format!("  in {call}\n")).collect();
    machine.print(Stream::Error, &printable(&report))
}
