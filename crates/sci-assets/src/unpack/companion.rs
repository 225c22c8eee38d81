//! What a project of SCI Companion keeps in headers and a game does not have: the names in
//! messages, and polygons.

use std::collections::BTreeMap;
use std::path::Path;

use sci_format::files::{FileSource, find_ignoring_case};

use crate::files::{self, Memory, lowercase_name};
use crate::layout::{ASSETS_FOLDER, NAMES_ENDING, POLYGONS_ENDING};
use crate::message::{Names, Part};
use crate::polygons::Polygons;

/// The headers in `src` that all messages share, without their ending.
const SHARED: [(&str, Part); 2] = [("verbs", Part::Verb), ("talkers", Part::Talker)];

#[derive(Default)]
pub(super) struct Headers {
    pub of_modules: BTreeMap<u16, Names>,
    shared: Vec<(&'static str, Names)>,
    polygons: BTreeMap<u16, Polygons>,
}

fn text(files: &dyn FileSource, path: &Path) -> Option<String> {
    Some(files::read_text(files, path, Default::default()).ok()?.text)
}

/// The texts of the files in a folder that are called a number and then `ending`.
fn numbered(
    files: &dyn FileSource,
    project: &Path,
    folder: &str,
    ending: &str,
) -> Vec<(u16, String)> {
    let folders = files::named(files, project, folder);
    let paths = folders
        .iter()
        .flat_map(|folder| files::list(files, folder, false).unwrap_or_default());
    let read = |path: &Path| {
        Some((
            lowercase_name(path).strip_suffix(ending)?.parse().ok()?,
            text(files, path)?,
        ))
    };
    paths.filter_map(|path| read(&path)).collect()
}

impl Headers {
    pub fn read(files: &dyn FileSource, project: &Path) -> Self {
        let shared = SHARED.into_iter().filter_map(|(stem, part)| {
            let path = find_ignoring_case(files, project, Path::new(&format!("src/{stem}.sh")))?;
            Some((stem, Names::from_header(&text(files, &path)?, part)))
                .filter(|it| !it.1.is_empty())
        });
        let of_modules = numbered(files, project, "msg", ".shm").into_iter();
        let polygons = numbered(files, project, "poly", ".shp").into_iter();
        Self {
            shared: shared.collect(),
            of_modules: of_modules
                .map(|(number, text)| (number, Names::from_header(&text, Part::Noun)))
                .collect(),
            polygons: polygons
                .filter_map(|(number, text)| Some((number, Polygons::from_header(&text, number)?)))
                .collect(),
        }
    }

    pub fn shared(&self) -> Names {
        let mut all = Names::default();
        self.shared.iter().for_each(|(_, names)| all.extend(names));
        all
    }

    /// The files that descriptions of messages need beside them.
    pub fn names_files(&self) -> Memory {
        let folder = Path::new(ASSETS_FOLDER).join("messages");
        let file = |(stem, names): &(&str, Names)| {
            (
                folder.join(format!("{stem}{NAMES_ENDING}")),
                names.describe().into(),
            )
        };
        self.shared.iter().map(file).collect()
    }

    /// Those, and the polygons.
    pub fn descriptions(&self) -> Memory {
        let folder = Path::new(ASSETS_FOLDER).join("polygons");
        let file = |(number, polygons): (&u16, &Polygons)| {
            (
                folder.join(format!("{number:03}{POLYGONS_ENDING}")),
                polygons.describe().into(),
            )
        };
        self.polygons
            .iter()
            .map(file)
            .chain(self.names_files())
            .collect()
    }
}
