//! Writes files that a user may edit, and that a later run replaces only if they have not been.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Component, Path, PathBuf};

use sci_assets::Memory;
use sci_format::debug_info::checksum;

use super::unpack;
use crate::Disk;
use crate::source::find_ignoring_case;

/// After its heading, a checksum and a path on each line.
const RECORD: &str = ".sc-generated";
const HEADING: &str = "sc-generated 1";

fn recorded(output: &Path) -> BTreeMap<PathBuf, u32> {
    let text = fs::read_to_string(output.join(RECORD)).unwrap_or_default();
    let entry = |line: &str| {
        let (sum, path) = line.split_once(' ')?;
        let is_inside = Path::new(path)
            .components()
            .all(|it| matches!(it, Component::Normal(_)));
        is_inside.then_some((path.into(), u32::from_str_radix(sum, 16).ok()?))
    };
    (text.strip_prefix(HEADING).unwrap_or_default().lines())
        .filter_map(entry)
        .collect()
}

/// Writes nothing if an edit would be lost. The files that are `handed_over` are the user's from now on.
pub fn write(mut files: Memory, output: &Path, handed_over: &[&str]) -> Result<(), String> {
    let earlier = recorded(output);
    let mut sums = BTreeMap::from_iter(
        files
            .iter()
            .map(|(path, data)| (path.clone(), checksum(data))),
    );
    sums.retain(|path, _| !handed_over.iter().any(|it| path == Path::new(it)));
    let (mut edited, mut stale) = (Vec::new(), Vec::new());
    for path in sums
        .keys()
        .chain(earlier.keys().filter(|&it| !sums.contains_key(it)))
    {
        let Some(found) = find_ignoring_case(&Disk, output, path) else {
            continue;
        };
        let present = fs::read(&found)
            .map_err(|error| format!("cannot read {}: {error}", found.display()))?;
        let (present, old, new) = (
            Some(checksum(&present)),
            earlier.get(path).copied(),
            sums.get(path).copied(),
        );
        if present == new || old == new {
            files.remove(path);
        } else if present != old {
            edited.push(found);
        } else if new.is_none() {
            stale.push(found);
        }
    }
    if let [first, rest @ ..] = &edited[..] {
        let others = if rest.is_empty() {
            String::new()
        } else {
            format!(" and {} more", rest.len())
        };
        let first = first.display();
        return Err(format!(
            "this would overwrite your work in {first}{others}; give another folder with -o"
        ));
    }
    // Removal comes first, since a new name may differ from a stale one only in letter case.
    for path in stale {
        fs::remove_file(&path)
            .map_err(|error| format!("cannot remove {}: {error}", path.display()))?;
    }
    unpack::store(&files, output)?;
    let mut record = format!("{HEADING}\n");
    for (path, sum) in sums {
        _ = writeln!(
            record,
            "{sum:08x} {}",
            path.to_string_lossy().replace('\\', "/")
        );
    }
    unpack::store(
        &Memory::from([(RECORD.into(), record.into_bytes())]),
        output,
    )
}
