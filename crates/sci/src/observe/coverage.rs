//! Counts how often each line and routine is reached, and writes that as an lcov tracefile.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::inspect::Counter;
use crate::inspect::calls::Calls;
use crate::inspect::catalog::{Catalog, Line, Script};
use crate::inspect::statements::Arrival;
use crate::output::Kind;
use crate::{Fault, Result};

pub const TRACEFILE: Kind = Kind {
    name: "an lcov tracefile",
    recognises: |_, text| {
        (text.starts_with(b"TN:") || text.starts_with(b"SF:"))
            && text.trim_ascii_end().ends_with(b"end_of_record")
    },
};

#[derive(Default)]
pub struct Coverage {
    /// By script and line.
    lines: FxHashMap<(u16, Line), u64>,
    /// By script and address.
    calls: FxHashMap<(u16, u16), u64>,
}

/// The counts of one source file, which several scripts may include.
#[derive(Default)]
struct Record {
    lines: BTreeMap<u32, u64>,
    /// By line and name.
    routines: BTreeMap<(u32, String), u64>,
}

impl Counter for Coverage {
    fn count(&mut self, calls: &Calls) {
        let call = calls.current();
        let script = call.script.number;
        if call.previous.is_none() {
            *self.calls.entry((script, call.entry)).or_default() += 1;
        }
        if let Some(Arrival::Start(line)) = call.arrival() {
            *self.lines.entry((script, line)).or_default() += 1;
        }
    }
}

impl Coverage {
    pub fn new(catalog: &Catalog) -> Result<Self> {
        if catalog.scripts().any(|script| script.has_lines()) {
            return Ok(Self::default());
        }
        Err(Fault::new(
            "--coverage needs the debug information that sc writes, and no script has its own",
        ))
    }

    /// The tracefile, and a summary. The bundled library is left out: it is on no disk.
    pub fn finish(&self, catalog: &Catalog, file: &Path) -> (String, String) {
        let (mut records, mut summary) = (BTreeMap::new(), String::new());
        for script in catalog.scripts() {
            summary.extend(script.problem.iter().map(|it| format!("warning: {it}\n")));
            self.add(&script, &mut records);
        }
        for path in records.keys().filter(|path| !path.is_file()) {
            _ = writeln!(summary, "warning: {} is missing", path.display());
        }
        let lines = tally(records.values().flat_map(|it| it.lines.values()));
        let routines = tally(records.values().flat_map(|it| it.routines.values()));
        _ = writeln!(
            summary,
            "Coverage: {} of {} lines and {} of {} routines were reached. The counts are in {}.",
            lines.0,
            lines.1,
            routines.0,
            routines.1,
            file.display()
        );
        let records = records.iter().map(|(path, record)| record.to_lcov(path));
        (records.collect(), summary)
    }

    fn add(&self, script: &Script, records: &mut BTreeMap<PathBuf, Record>) {
        let starts = script.statements().starts();
        for file in (0..script.debug.files.len()).map(|file| file as u16) {
            let Some(path) = script.source_path(file) else {
                continue;
            };
            let mut record = records.remove(&path).unwrap_or_default();
            let counts =
                |line: &&Line| line.file == file && !script.statements().is_closing(**line);
            for &line in starts.keys().filter(counts) {
                let count = self.lines.get(&(script.number, line));
                *record.lines.entry(line.number).or_default() += count.unwrap_or(&0);
            }
            for routine in script.routines.iter().filter(|it| it.file == file) {
                let calls = self.calls.get(&(script.number, routine.code.start));
                let (calls, key) = (calls.unwrap_or(&0), (routine.line, routine.name.clone()));
                *record.routines.entry(key).or_default() += calls;
                if starts
                    .get_key_value(&Line::heading(routine))
                    .is_none_or(|it| !counts(&it.0))
                {
                    *record.lines.entry(routine.line).or_default() += calls;
                }
            }
            if !record.lines.is_empty() {
                records.insert(path, record);
            }
        }
    }
}

/// How many counts are above zero, and how many there are.
fn tally<'a>(counts: impl Iterator<Item = &'a u64>) -> (usize, usize) {
    counts.fold((0, 0), |(hit, all), &it| {
        (hit + usize::from(it > 0), all + 1)
    })
}

impl Record {
    fn to_lcov(&self, path: &Path) -> String {
        let mut out = format!("TN:\nSF:{}\n", path.display());
        for (line, name) in self.routines.keys() {
            _ = writeln!(out, "FN:{line},{name}");
        }
        for ((_, name), calls) in &self.routines {
            _ = writeln!(out, "FNDA:{calls},{name}");
        }
        let (hit, found) = tally(self.routines.values());
        _ = writeln!(out, "FNF:{found}\nFNH:{hit}");
        for (line, count) in &self.lines {
            _ = writeln!(out, "DA:{line},{count}");
        }
        let (hit, found) = tally(self.lines.values());
        out + &format!("LF:{found}\nLH:{hit}\nend_of_record\n")
    }
}
