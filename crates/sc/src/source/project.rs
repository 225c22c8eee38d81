//! Projects: a folder of scripts, with or without SCI Companion's `game.ini`.

use std::path::{Path, PathBuf};

use super::decode::decode;
use super::{FileSource, find_ignoring_case};

/// The `[Script]` section of a `game.ini`.
#[derive(Debug, Clone)]
pub struct GameIni {
    pub path: PathBuf,
    /// Script numbers, and file names without `.sc`.
    pub scripts: Vec<(u16, String)>,
    text: String,
}

impl GameIni {
    pub fn in_folder(files: &dyn FileSource, folder: &Path) -> Result<Option<Self>, String> {
        let Some(path) = find_ignoring_case(files, folder, Path::new("game.ini")) else {
            return Ok(None);
        };
        let cannot = |cause: String| format!("cannot read {}: {cause}", path.display());
        let bytes = files
            .read(&path)
            .map_err(|error| cannot(error.to_string()))?;
        let text = decode(bytes).map_err(|cause| cannot(cause.into()))?.text;
        let scripts = section(&text, "script");
        Ok(Some(Self {
            path,
            scripts,
            text,
        }))
    }

    /// The numbers and names in another section, such as `view`.
    pub fn section(&self, name: &str) -> Vec<(u16, String)> {
        section(&self.text, name)
    }

    /// The `game.ini` that governs the scripts in `folder`: there, or above it if it is `src`.
    pub fn for_sources_in(files: &dyn FileSource, folder: &Path) -> Result<Option<Self>, String> {
        if let Some(found) = Self::in_folder(files, folder)? {
            return Ok(Some(found));
        }
        let real = files.identity(&Path::new(".").join(folder));
        if !real
            .file_name()
            .is_some_and(|name| name.eq_ignore_ascii_case("src"))
        {
            return Ok(None);
        }
        let above = folder.file_name().and(folder.parent());
        Self::in_folder(
            files,
            &above.map_or_else(|| folder.join(".."), Path::to_path_buf),
        )
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    pub fn number_of(&self, source: &Path) -> Option<u16> {
        let stem = source.file_stem()?;
        self.scripts
            .iter()
            .find(|script| stem.eq_ignore_ascii_case(&script.1))
            .map(|script| script.0)
    }
}

/// The entries under every heading of that name.
fn section(text: &str, name: &str) -> Vec<(u16, String)> {
    let (mut entries, mut is_inside) = (Vec::new(), false);
    for line in text.lines().map(str::trim) {
        match line.strip_prefix('[').and_then(|it| it.split(']').next()) {
            Some(heading) => is_inside = heading.trim().eq_ignore_ascii_case(name),
            None if is_inside => entries.extend(entry(line)),
            None => {}
        }
    }
    entries
}

/// A line such as `n042=Cave`.
fn entry(line: &str) -> Option<(u16, String)> {
    let (key, value) = line.split_once('=')?;
    let number = plain(key).strip_prefix(['n', 'N'])?.parse().ok()?;
    let name = plain(value);
    let stem = (name.rsplit_once('.')).filter(|(_, ending)| ending.eq_ignore_ascii_case("sc"));
    let name = stem.map_or(name, |(stem, _)| stem);
    (!name.is_empty()).then(|| (number, name.to_owned()))
}

/// A key or a value without its quotes, or without the comment after it.
fn plain(text: &str) -> &str {
    const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
    let text = text.trim();
    let quoted = |(open, close)| Some(text.strip_prefix(open)?.split_once(close)?.0);
    let starts_comment = |&(at, mark): &(usize, &str)| {
        mark == ";" || text[..at].ends_with(char::is_whitespace) && text[at + 1..].starts_with(' ')
    };
    let comment = text.match_indices([';', '#']).find(starts_comment);
    let bare = &text[..comment.map_or(text.len(), |(at, _)| at)];
    QUOTES.into_iter().find_map(quoted).unwrap_or(bare).trim()
}

#[derive(Debug, Clone)]
pub struct Project {
    pub sources: Vec<PathBuf>,
    /// Names that `game.ini` lists, and that have no source file.
    pub missing: Vec<String>,
    pub game_ini: Option<GameIni>,
}

impl Project {
    /// The scripts that the folder's `game.ini` lists, or else every `.sc` in it or in its `src`.
    pub fn open(files: &dyn FileSource, folder: &Path) -> Result<Self, String> {
        let source_folder = find_ignoring_case(files, folder, Path::new("src"));
        let mut sources = Vec::new();
        for folder in source_folder.as_deref().into_iter().chain([folder]) {
            let mut names = files.list(folder);
            names.sort();
            let paths = names.into_iter().map(|name| folder.join(name));
            sources.extend(paths.filter(|path| is_script(path)));
        }
        let game_ini = GameIni::for_sources_in(files, folder)?;
        let mut missing = Vec::new();
        if let Some(ini) = game_ini.as_ref().filter(|ini| !ini.scripts.is_empty()) {
            let all = std::mem::take(&mut sources);
            for (_, name) in &ini.scripts {
                let named = |path: &&PathBuf| {
                    path.file_stem()
                        .is_some_and(|stem| stem.eq_ignore_ascii_case(name))
                };
                match all
                    .iter()
                    .filter(named)
                    .min_by_key(|path| path.file_stem() != Some(name.as_ref()))
                {
                    Some(path) => sources.push(path.clone()),
                    None => missing.push(name.clone()),
                }
            }
        }
        Ok(Self {
            sources,
            missing,
            game_ini,
        })
    }
}

fn is_script(path: &Path) -> bool {
    let hidden = path
        .file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !hidden
        && path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("sc"))
}
