//! The headers, classes and assets that are built into `sc`.

use std::path::{Path, PathBuf};

/// How the library's folder is shown in paths.
pub const ROOT: &str = "<library>";

/// Paths under the library's folder, with `/`, and contents.
pub const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The path of the bundled file that `name` stands for, in any letter case.
pub(crate) fn find(name: &str) -> Option<PathBuf> {
    let file = FILES
        .iter()
        .find(|file| file.0.eq_ignore_ascii_case(name))?;
    Some(format!("{ROOT}/{}", file.0).into())
}

pub(crate) fn contents(path: &Path) -> Option<&'static [u8]> {
    let name = path.strip_prefix(ROOT).ok()?;
    FILES
        .iter()
        .find(|file| Path::new(file.0) == name)
        .map(|file| file.1)
}

/// The header through which the library offers a class or a procedure. A hint, from the look of the text.
pub(crate) fn header_offering(name: &str) -> Option<String> {
    let defines = |contents: &[u8]| {
        let text = String::from_utf8_lossy(contents);
        let mut publics = text
            .split("(public")
            .skip(1)
            .flat_map(|list| list.split(')').take(1))
            .flat_map(str::split_whitespace);
        let mut classes = text
            .split("\n(class ")
            .skip(1)
            .filter_map(|form| form.split_whitespace().next());
        publics.any(|public| public == name) || classes.any(|class| class == name)
    };
    let mut scripts = FILES.iter().rev().filter(|file| file.0.ends_with(".sc"));
    let (folder, _) = scripts.find(|file| defines(file.1))?.0.split_once('/')?;
    Some(format!("{folder}.sh"))
}
