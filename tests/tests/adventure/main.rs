//! Builds and plays the games made with the adventure library, through the real command lines.

mod folder;
mod resuming;
mod tutorial;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, ensure};
use folder::Folder;
use libtest_mimic::{Arguments, Trial};

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn trial(name: &str, test: impl FnOnce() -> Result<()> + Send + 'static) -> Trial {
    Trial::test(name, || test().map_err(|error| format!("{error:#}").into()))
}

fn main() -> ExitCode {
    if let Some(status) = folder::act_as_command() {
        return status;
    }
    let mut trials = vec![
        trial(
            "the_example_reaches_its_ending_from_the_packed_files",
            example,
        ),
        trial("the_example_plays_when_resumed_once_a_tick", resuming::play),
        trial("a_new_game_follows_its_walkthrough", || new_game(&[])),
        trial("so_does_one_built_with_other_options", || {
            new_game(&["-z", "-n", "--sierra"])
        }),
        trial("a_status_line_needs_no_menu_bar", status_line),
        trial("the_tutorial_can_be_followed", tutorial::follow),
    ];
    trials.extend(library_trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn example() -> Result<()> {
    let folder = Folder::new()?;
    folder.copy_in(&repository("examples/gull-rock"), "game")?;
    folder.run(&["sc", "game", "-o", "out", "--pack"])?;
    fs::create_dir(folder.join("packed"))?;
    for name in ["resource.map", "resource.001"] {
        fs::copy(
            folder.join("out").join(name),
            folder.join("packed").join(name),
        )?;
    }
    let steps = "@game/walkthrough.steps";
    let shown = folder.run(&["sci", "packed", "--play", steps, "--transcript"])?;
    ensure!(shown.contains("Thank you for playing"), "{shown}");
    Ok(())
}

fn new_game(options: &[&str]) -> Result<()> {
    let folder = Folder::new()?;
    folder.run(&["sc", "--new", "my game"])?;
    folder.run(&[&["sc", "my game", "-o", "out"], options].concat())?;
    let steps = "@my game/walkthrough.steps";
    let shown = folder.run(&["sci", "out", "--play", steps, "--transcript"])?;
    for text in ["My Game", "Score: 5 of 5"] {
        ensure!(shown.contains(text), "no {text:?} in {shown}");
    }
    Ok(())
}

/// `sci` is strict here, so it warns if the line is drawn or hidden before there is a menu.
fn status_line() -> Result<()> {
    let source = r#"(script# 0) (include adventure.sh) (public game 0)
        (instance game of Game
            (properties title "Lonely")
            (method (init)
                (StatusLine enable:, disable:, enable:)
                (self setScript: later)))
        (instance later of Script
            (method (changeState newState)
                (switch (= state newState)
                    (0 (= seconds 2))
                    (1 (StatusLine disable:) (MenuBar init:) (MenuBar draw:)
                        (Print (GetMenu $101 p_text))
                        (Print (GetMenu $201 p_text))))))"#;
    let folder = Folder::new()?;
    fs::create_dir(folder.join("game"))?;
    fs::write(folder.join("game/main.sc"), source)?;
    folder.run(&["sc", "game", "-o", "out", "--pack", "-A", "no-vocabulary"])?;
    let steps = "wait 1; expect Lonely; wait 3; expect Help; key Return; expect Inventory";
    folder.run(&["sci", "out", "--play", steps]).map(drop)
}

/// One trial for each step file of `tests/adventure`. They share a build.
fn library_trials() -> Vec<Trial> {
    let built = Arc::new(OnceLock::new());
    let files = fs::read_dir(repository("tests/adventure/steps")).expect("the steps are there");
    let to_trial = |entry: std::io::Result<fs::DirEntry>| {
        let steps = entry.expect("the steps can be listed").path();
        let name = steps.file_stem().unwrap_or_default().display().to_string();
        let built = Arc::clone(&built);
        trial(&format!("library::{name}"), move || {
            let game = built.get_or_init(build_library_rooms).as_ref();
            let game = game.map_err(|error| anyhow!("{error:#}"))?;
            let folder = Folder::new()?;
            folder.copy_in(&game.join("out"), "out")?;
            folder.run(&["sci", "out", "--play", &format!("@{}", steps.display())])?;
            if name == "saving" {
                let shot = |name| fs::read(folder.join(name)).context(name);
                let is_same = shot("saved.png")? == shot("restored.png")?;
                ensure!(is_same, "a restored game looks different");
            }
            Ok(())
        })
    };
    files.map(to_trial).collect()
}

fn build_library_rooms() -> Result<Folder> {
    let folder = Folder::new()?;
    folder.run(&["sc", "--new", "game"])?;
    fs::remove_dir_all(folder.join("game/src"))?;
    folder.copy_in(&repository("tests/adventure"), "game")?;
    folder.run(&["sc", "game", "-o", "out"])?;
    Ok(folder)
}
