//! From a built game back to a project, with proof that the project builds the same game.
//!
//! Each script is written, compiled and compared with the original. A routine that is not shown to
//! be equivalent becomes `asm`, and a script that still differs is left to the game.
//!
//! ```
//! let mut files = sc::MemoryFiles::default();
//! files.insert("main.sc", "(script# 0) (public Main 0) (procedure (Main n) (if n (++ n)))");
//! let request = sc::Request { sources: vec!["main.sc".into()], ..Default::default() };
//! let game = sc::compile(&request, &files).resources();
//!
//! let project = sc::decompile::game(&game, None).unwrap();
//! assert_eq!((project.proven, project.assembly.len()), (1, 0));
//! assert!(project.files.contains_key(std::path::Path::new("src/Main.sc")));
//! ```

mod code;
mod game;
mod names;
mod original;
mod patch;
mod proof;
mod rounds;
mod write;

use std::collections::BTreeMap;
use std::path::PathBuf;

use sci_assets::{PROJECT_FILE, ProjectSettings};
use sci_format::code_page;
use sci_format::module::Module;
use sci_format::resource::{ResourceType, Resources};
use sci_format::vocab::{self, Words};

use crate::{format, parallel};
use code::Style;
use game::Game;
use names::Names;
use names::given::{self, Given};
pub use patch::{Patch, patch};

/// The file in which a user names things.
pub const NAMES_FILE: &str = given::FILE_NAME;

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Decompiled {
    /// By their path in the project: all of it but the assets, which `sci_assets` unpacks.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    /// How many scripts are rebuilt from source, and how many of their routines are structured.
    pub scripts: usize,
    pub proven: usize,
    /// The script of each routine that is `asm`, and the reason.
    pub assembly: Vec<(u16, String)>,
    /// The scripts that have no source, so that the game's own stay in use, and the reasons.
    pub left: Vec<(u16, String)>,
}

/// `names` is the text of the project's [`NAMES_FILE`], if it has one. Nothing is written.
pub fn game(resources: &Resources, names: Option<&str>) -> Result<Decompiled, String> {
    let given = Given::read(names.unwrap_or_default())?;
    if resources.numbers_of(ResourceType::Script).next().is_none() {
        return Err("it has no scripts".into());
    }
    if let Some(table) = [vocab::SELECTOR_NAMES, vocab::CLASS_TABLE]
        .into_iter()
        .find(|&it| !resources.has(it))
    {
        return Err(format!("it has no {table}"));
    }
    let mut decompiled = parallel::with_threads(|| project(resources, &given))?;
    decompiled.files.extend(
        names
            .is_none()
            .then(|| (NAMES_FILE.into(), given::TEMPLATE.into())),
    );
    Ok(decompiled)
}

/// Whether two builds of a script are proven to do the same. The proof is made for unoptimised
/// code in `rebuilt`, so it may fail where that is optimised.
pub fn is_equivalent(number: u16, original: &Module, rebuilt: &Module) -> bool {
    proof::compare(number, original, rebuilt).is_ok_and(|failures| failures.is_empty())
}

fn project(resources: &Resources, given: &Given) -> Result<Decompiled, String> {
    let code_page = code_page::of_game(resources);
    let game = Game::read(
        resources,
        Words::of_game(resources)
            .unwrap_or_default()
            .in_code_page(code_page),
    );
    let original = original::copy(resources, &game.profile)?;
    let names = Names::of(&game, given);
    let header = write::header(&game, &names);
    let progress = rounds::run(&game, &names, &header, &original.resources)?;

    let mut done = Decompiled {
        left: game.unreadable.clone(),
        ..Decompiled::default()
    };
    let mut texts = vec![(PathBuf::from(format!("src/{}", write::HEADER)), header)];
    for (index, (script, progress)) in game.scripts.iter().zip(progress).enumerate() {
        if let Some(reason) = progress.refusal {
            let heading = format!("; Not built: {}.\n", sci_format::printable(&reason));
            texts.push((
                format!("unproven/{}.sc", names.scripts[index].file).into(),
                heading + &progress.source.text,
            ));
            done.left.push((script.number, reason));
            continue;
        }
        done.scripts += 1;
        for attempt in progress.attempts.into_values() {
            match attempt.style {
                Style::Assembly => done.assembly.push((script.number, attempt.reason)),
                _ => done.proven += 1,
            }
        }
        texts.push((rounds::path_of(&names, index), progress.source.text));
    }
    // The formatter changes only white space, and checks that, so the proof holds for its result.
    let lay_out = |(): &mut (), (path, text): &(PathBuf, String)| {
        (
            path.clone(),
            format::text(text)
                .unwrap_or_else(|_| text.clone())
                .into_bytes(),
        )
    };
    done.files
        .extend(parallel::map_with(&texts, || (), lay_out));
    done.files.extend(
        original
            .files
            .into_iter()
            .map(|(name, data)| (name.into(), data)),
    );
    let mut settings = ProjectSettings::of_game(code_page, game.profile.target);
    settings.sierra = true;
    done.files.extend(
        settings
            .to_text()
            .map(|text| (PROJECT_FILE.into(), text.into_bytes())),
    );
    Ok(done)
}
