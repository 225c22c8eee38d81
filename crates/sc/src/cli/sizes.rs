//! The table of `-v`: each script's bytes by part.

use std::fmt::Write;

use sci_format::script::{BlockKind, Script};

use crate::CompiledScript;

const PARTS: [(&str, &[BlockKind]); 6] = [
    ("code", &[BlockKind::Code]),
    ("objects", &[BlockKind::Class, BlockKind::Instance]),
    ("text", &[BlockKind::Strings]),
    ("said", &[BlockKind::Saids, BlockKind::Synonyms]),
    ("variables", &[BlockKind::Locals]),
    ("tables", &[BlockKind::Exports, BlockKind::Relocations]),
];

pub fn table(scripts: &[CompiledScript]) -> String {
    let mut out = String::new();
    let headings = PARTS.iter().map(|part| part.0).chain(["bytes", "heap"]);
    row(&mut out, "script", headings, "source");
    let mut totals = [0; PARTS.len() + 2];
    for compiled in scripts {
        let script = Script::read(&compiled.data).expect("what was assembled reads back");
        let parts = PARTS
            .iter()
            .map(|part| part.1.iter().map(|&kind| script.bytes_in(kind)).sum());
        let sizes: Vec<usize> = parts.chain([script.size, script.heap_cost()]).collect();
        totals
            .iter_mut()
            .zip(&sizes)
            .for_each(|(total, size)| *total += size);
        row(
            &mut out,
            &compiled.id().file_name(),
            sizes,
            &compiled.source.to_string_lossy(),
        );
    }
    if scripts.len() > 1 {
        row(
            &mut out,
            "total",
            totals,
            &format!("{} scripts", scripts.len()),
        );
    }
    out
}

fn row(
    out: &mut String,
    first: &str,
    cells: impl IntoIterator<Item = impl std::fmt::Display>,
    last: &str,
) {
    let cells: String = cells
        .into_iter()
        .map(|cell| format!(" {cell:>9}"))
        .collect();
    _ = writeln!(out, "{first:<10}{cells}  {last}");
}
