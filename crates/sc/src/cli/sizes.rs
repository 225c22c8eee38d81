//! The table of `-v`: each script's bytes by part.

use std::fmt::Write;

use sci_format::module::Module;
use sci_format::script::{BlockKind, Script};

use crate::Build;

const PARTS: [(&str, &[BlockKind]); 6] = [
    ("code", &[BlockKind::Code]),
    ("objects", &[BlockKind::Class, BlockKind::Instance]),
    ("text", &[BlockKind::Strings]),
    ("said", &[BlockKind::Saids, BlockKind::Synonyms]),
    ("variables", &[BlockKind::Locals]),
    ("tables", &[BlockKind::Exports, BlockKind::Relocations]),
];

pub fn table(build: &Build) -> String {
    let scripts = &build.outcome.scripts;
    let mut out = String::new();
    let headings = PARTS.iter().map(|part| part.0).chain(["bytes", "heap"]);
    row(&mut out, "script", headings, "source");
    let mut totals = [0; PARTS.len() + 2];
    for compiled in scripts {
        let sizes = match build.heaps.contains_key(&compiled.number) {
            true => of_pair(&build.module(compiled)),
            false => of_blocks(&compiled.data),
        };
        totals
            .iter_mut()
            .zip(&sizes)
            .for_each(|(total, size)| *total += size);
        row(
            &mut out,
            &build.profile.storage.file_names.of(compiled.id()),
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

fn of_blocks(data: &[u8]) -> Vec<usize> {
    let script = Script::read(data).expect("what was assembled reads back");
    let parts = PARTS
        .iter()
        .map(|part| part.1.iter().map(|&kind| script.bytes_in(kind)).sum());
    parts.chain([script.size, script.heap_cost()]).collect()
}

/// Of a script whose code and tables cost no heap.
fn of_pair(module: &Module) -> Vec<usize> {
    let length = |ranges: &[std::ops::Range<usize>]| ranges.iter().map(|it| it.len()).sum();
    let objects = module.objects.iter();
    let objects =
        objects.map(|it| 2 * (it.values.len() + it.selectors.len() + 1 + 2 * it.methods.len()));
    let parts = [
        length(&module.code_ranges),
        objects.sum(),
        length(&module.strings),
        0,
        2 * module.variable_count(),
    ];
    let tables = module.stored_size() - parts.iter().sum::<usize>();
    parts
        .into_iter()
        .chain([tables, module.stored_size(), module.data_size()])
        .collect()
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
