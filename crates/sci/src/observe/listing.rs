//! `--disassemble`.

use std::rc::Rc;

use sci_format::printable;
use sci_format::resource::Resources;

use super::files;
use crate::Result;

/// The listing of a built script, and warnings about what it lacks.
pub fn disassemble(resources: Resources, number: u16) -> Result<(String, String)> {
    let catalog = files::catalog(Rc::new(resources));
    let script = catalog.script(number)?;
    let source = |file, line| {
        let source = catalog.source(&script, file);
        let fitting = source.line(line).filter(|_| source.problem.is_none());
        fitting.map(str::to_owned)
    };
    let listing = catalog.listing(&script).text(&source);
    let files = script.debug.files.iter().zip(0..);
    let stale = files.filter_map(|(_, file)| catalog.source(&script, file).problem.clone());
    let warnings = script.problem.iter().cloned().chain(stale);
    let warnings = warnings.map(|warning| format!("warning: {}\n", printable(&warning)));
    Ok((listing, warnings.collect()))
}
