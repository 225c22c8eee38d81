//! Does what `docs/tutorial.md` tells its reader to do.
//!
//! A `sh` block is run. Any other block goes to the file that the prose last named: a `diff`
//! edits it, and a plain block is added to its end.

use std::fs;
use std::io::Write;

use anyhow::{Context, Result, bail, ensure};

use crate::folder::Folder;

pub fn follow() -> Result<()> {
    let page = fs::read_to_string(crate::repository("docs/tutorial.md"))?;
    let folder = Folder::new()?;
    let mut file = "";
    let mut parts = page.split("```");
    while let (Some(prose), Some(block)) = (parts.next(), parts.next()) {
        file = prose
            .rsplit('`')
            .find(|code| code.starts_with("mygame/"))
            .unwrap_or(file);
        let (language, text) = block.split_once('\n').context("a block has lines")?;
        let path = folder.join(file);
        match language {
            "sh" => text.lines().try_for_each(|line| run(&folder, line))?,
            "diff" => fs::write(&path, edited(&fs::read_to_string(&path)?, text)?)?,
            "" => {
                let is_new = prose.contains("Create `");
                ensure!(path.exists() != is_new, "the page is wrong about {file}");
                let mut file = fs::File::options().create(true).append(true).open(path)?;
                file.write_all(text.as_bytes())?;
            }
            _ => bail!("a block in {language}"),
        }
    }
    for made in ["beach.png", "out/resource.map", "out/script.002"] {
        ensure!(folder.join(made).is_file(), "there is no {made}");
    }
    Ok(())
}

fn run(folder: &Folder, line: &str) -> Result<()> {
    let mut command: Vec<_> = line.split_whitespace().collect();
    // Where the reader would play in a window, see that the game starts and answers.
    if command == ["sci", "out"] {
        command.extend(["--play", "wait 1; type look; key Return; expect meadow"]);
    }
    folder.run(&command).map(drop)
}

fn edited(text: &str, diff: &str) -> Result<String> {
    let side = |without: char| -> String {
        let lines = diff.lines().filter(|line| !line.starts_with(without));
        lines
            .flat_map(|line| ["\n", &line[1..]])
            .collect::<String>()
            + "\n"
    };
    let (before, after) = (side('+'), side('-'));
    ensure!(
        text.matches(&before).count() == 1,
        "the reader cannot tell where this goes:\n{diff}"
    );
    Ok(text.replace(&before, &after))
}
