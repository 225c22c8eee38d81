//! The bytes of code that a project compiles to.

use super::measure::Job;
use super::{Bench, Build, table};
use anyhow::{Context, Result};
use sci_format::module::{Layout, Module};
use sci_format::profile::Profile;
use sci_format::resource::{ResourceType, Resources};
use std::collections::BTreeMap;
use std::path::Path;

pub fn measure(bench: &Bench) -> Result<()> {
    let game = bench
        .options
        .game
        .as_ref()
        .context("the size section needs --game DIR")?;
    let shipped = code_bytes(game)?;
    let compile = |build: &Build| {
        let (mut sc, folder) = (build.command("sc"), bench.folder()?);
        sc.arg(game).arg("-o").arg(&folder);
        if !shipped.is_empty() {
            sc.arg("--game").arg(game);
        }
        Job::new(sc).run()?;
        code_bytes(&folder)
    };
    let ours = compile(&bench.ours)?;
    let (name, original) = match &bench.against {
        Some(other) => ("other build", compile(other)?),
        None => ("as shipped", shipped),
    };
    let total: usize = ours.values().sum();
    // A ratio means something only if the game has every script that we built.
    let (reference, ratio) = match ours
        .keys()
        .map(|number| original.get(number))
        .sum::<Option<usize>>()
    {
        Some(before) => (
            format!("{name}, {before} B"),
            format!("{:.3}", total as f64 / before as f64),
        ),
        None => Default::default(),
    };
    let work = format!("Code blocks of {} scripts", ours.len());
    table::print([&work, &format!("{total} B"), &reference, &ratio, "", "", ""]);
    Ok(())
}

/// The bytes in each script's code blocks, with their headers, by script number.
pub fn code_bytes(folder: &Path) -> Result<BTreeMap<u16, usize>> {
    const BLOCK_HEADER: usize = 4;
    let resources = Resources::open_from(&sc::Disk, [folder])?;
    let format = Profile::of(&resources).scripts;
    let header = match format.layout {
        Layout::Split => 0,
        _ => BLOCK_HEADER,
    };
    let bytes = |number| {
        let code = Module::load(&resources, format, number)?.code_ranges;
        Ok((number, code.iter().map(|it| header + it.len()).sum()))
    };
    resources
        .numbers_of(ResourceType::Script)
        .map(bytes)
        .collect()
}
