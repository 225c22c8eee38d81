//! `sc --new`: writes the one-room game under `template/` to a folder.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const TEMPLATE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/template.rs"));

/// The template's title, which the folder's name replaces.
const PLACEHOLDER: &str = "Untitled";

/// What fits in the status line beside the score.
const LONGEST_TITLE: usize = 30;

/// A fresh repository often has these already, and the game does not need ours.
const OPTIONAL: [&str; 2] = ["README.md", ".gitignore"];

/// Writes the whole template, or nothing. No existing file is touched.
pub fn create(folder: &Path) -> Result<(), String> {
    let title = title_of(folder);
    let mut files = Vec::new();
    for &(name, text) in TEMPLATE {
        // Under its real name, Git and Cargo would obey the file instead of packaging it.
        let name = if name == "gitignore" {
            ".gitignore"
        } else {
            name
        };
        let path = folder.join(name);
        if path.symlink_metadata().is_err() {
            let text = String::from_utf8_lossy(text).replace(PLACEHOLDER, &title);
            files.push((path, text));
        } else if !OPTIONAL.contains(&name) {
            let path = path.display();
            return Err(format!("{path} already exists, so no game was started"));
        }
    }
    let mut created = Vec::new();
    for (path, text) in &files {
        if let Err(error) = write_new(path, text, &mut created) {
            remove_all(&created);
            return Err(format!("cannot write {}: {error}", path.display()));
        }
    }
    Ok(())
}

/// What to type next.
pub fn advice(folder: &Path) -> String {
    match shell_word(folder) {
        Some(folder) => format!("To build and play it: sc {folder} -o out && sci out"),
        None => "To build and play it, in its folder: sc . -o out && sci out".into(),
    }
}

/// The path as one argument of the system's shell, if there is a way to show and type that.
fn shell_word(path: &Path) -> Option<String> {
    let text = path.to_str().filter(|it| !it.contains(char::is_control))?;
    let text = match text.starts_with('-') {
        true => Path::new(".").join(text).to_str()?.to_owned(),
        false => text.to_owned(),
    };
    let is_plain =
        |c: char| c.is_alphanumeric() || "-_./:".contains(c) || c == std::path::MAIN_SEPARATOR;
    if text.chars().all(is_plain) {
        Some(text)
    } else if cfg!(windows) {
        // Double quotes are all that cmd and PowerShell share, and these act even inside them.
        let text = text.trim_end_matches('\\');
        (!text.contains(['%', '!', '$', '`'])).then(|| format!("\"{text}\""))
    } else {
        Some(format!("'{}'", text.replace('\'', r"'\''")))
    }
}

/// Notes in `created` each file and folder that it makes, parents first.
fn write_new(path: &Path, text: &str, created: &mut Vec<PathBuf>) -> io::Result<()> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.is_dir();
    let missing: Vec<_> = path.ancestors().skip(1).take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        if !folder.is_dir() {
            fs::create_dir(folder).map_err(|error| match error.kind() {
                io::ErrorKind::AlreadyExists => {
                    io::Error::other(format!("{} is not a folder", folder.display()))
                }
                _ => error,
            })?;
            created.push(folder.to_owned());
        }
    }
    let mut file = File::create_new(path)?;
    created.push(path.to_owned());
    file.write_all(text.as_bytes())
}

fn remove_all(created: &[PathBuf]) {
    for path in created.iter().rev() {
        // The error that led here is the one worth reporting.
        let _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
    }
}

/// `the-lost_key` gives "The Lost Key". A name that would not suit a string or the font gives none.
fn title_of(folder: &Path) -> String {
    let folder = std::path::absolute(folder).unwrap_or_default();
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let words: Vec<_> = name
        .split(['-', '_', ' '])
        .filter(|word| !word.is_empty())
        .collect();
    let is_plain = |word: &&str| word.chars().all(|c| c.is_ascii_alphanumeric() || c == '\'');
    if words.is_empty() || name.len() > LONGEST_TITLE || !words.iter().all(is_plain) {
        return PLACEHOLDER.to_owned();
    }
    let capitalised = |word: &&str| word[..1].to_ascii_uppercase() + &word[1..];
    words.iter().map(capitalised).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries(folder: &Path) -> usize {
        fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn the_folder_names_the_game() {
        for (folder, title) in [
            ("games/the-lost_key/", "The Lost Key"),
            ("mygame", "Mygame"),
            ("say \"hi\"", PLACEHOLDER),
            ("冒険", PLACEHOLDER),
            ("---", PLACEHOLDER),
        ] {
            assert_eq!(title_of(Path::new(folder)), title);
        }
    }

    #[test]
    fn a_file_in_the_way_stops_everything() {
        let folder = tempfile::tempdir().unwrap();
        let words = folder.path().join("vocab.txt");
        fs::write(&words, "mine").unwrap();
        let error = create(folder.path()).unwrap_err();
        assert!(error.contains("vocab.txt already exists"), "{error}");
        assert_eq!(fs::read_to_string(words).unwrap(), "mine");
        assert_eq!(entries(folder.path()), 1);
    }

    #[test]
    fn a_failure_half_way_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("src"), "mine").unwrap();
        let error = create(folder.path()).unwrap_err();
        assert!(error.contains("src is not a folder"), "{error}");
        assert_eq!(entries(folder.path()), 1);
    }

    #[test]
    fn a_readme_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let readme = folder.path().join("README.md");
        fs::write(&readme, "mine").unwrap();
        create(folder.path()).unwrap();
        assert_eq!(fs::read_to_string(readme).unwrap(), "mine");
        assert!(folder.path().join("src/Main.sc").is_file());
        assert!(folder.path().join(".gitignore").is_file());
    }
}
