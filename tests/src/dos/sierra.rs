//! The user's own copy of Sierra's interpreter.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use sci_format::profile::Target;

/// What an interpreter needs beside a game.
struct Edition {
    target: Target,
    /// The names that its program goes by.
    programs: &'static [&'static str],
    /// Each setting of `RESOURCE.CFG` that names a driver, and that driver.
    drivers: &'static [(&'static str, &'static str)],
    /// Its other settings.
    settings: &'static str,
    /// Other files that it reads.
    extras: &'static [&'static str],
}

const EDITIONS: &[Edition] = &[
    Edition {
        target: Target::Sci0,
        programs: &["SCIV.EXE", "SCIDHUV.EXE"],
        drivers: &[
            ("videoDrv", "EGA320.DRV"),
            ("kbdDrv", "IBMKBD.DRV"),
            ("soundDrv", "STD.DRV"),
        ],
        settings: "",
        extras: &[],
    },
    Edition {
        target: Target::Sci11,
        programs: &["SIERRA.EXE"],
        drivers: &[
            ("videoDrv", "VGA320.DRV"),
            ("kbdDrv", "IBMKBD.DRV"),
            ("soundDrv", "STD.DRV"),
            ("audioDrv", "AUDNONE.DRV"),
        ],
        settings: "minHunk = 220k\r\n",
        extras: &["INTERP.ERR"],
    },
];

pub struct Sierra {
    pub target: Target,
    /// The command that starts it, in a folder where it is installed.
    pub program: &'static str,
    files: Vec<(&'static str, Vec<u8>)>,
}

impl Sierra {
    /// Takes the program and its drivers from a folder, and nothing else.
    pub fn open(folder: &Path) -> Result<Self> {
        let found = files_of(folder)?;
        let lacks = |name| format!("{} has no {name}", folder.display());
        let mut programs = (EDITIONS.iter())
            .flat_map(|edition| edition.programs.iter().map(move |&name| (edition, name)));
        let (edition, program) = (programs.find(|(_, name)| found.contains_key(*name)))
            .with_context(|| lacks("SCIV.EXE or SIERRA.EXE"))?;
        let read = |name| anyhow::Ok(fs::read(found.get(name).with_context(|| lacks(name))?)?);
        let mut files = vec![(program, read(program)?)];
        let mut settings = format!("mouseDrv = YES\r\n{}", edition.settings);
        for &(setting, driver) in edition.drivers {
            files.push((driver, read(driver)?));
            settings += &format!("{setting} = {driver}\r\n");
        }
        for &name in edition.extras {
            files.push((name, read(name)?));
        }
        files.push(("RESOURCE.CFG", settings.into()));
        Ok(Self {
            target: edition.target,
            program,
            files,
        })
    }

    pub fn install(&self, folder: &Path) -> Result<()> {
        for (name, contents) in &self.files {
            fs::write(folder.join(name), contents)?;
        }
        Ok(())
    }
}

/// By their names in capitals, as DOS sees them.
pub fn files_of(folder: &Path) -> Result<BTreeMap<String, PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| folder.display().to_string())?;
    let named = |entry: fs::DirEntry| {
        let name = entry.file_name().to_string_lossy().to_uppercase();
        (name, entry.path())
    };
    entries.map(|entry| Ok(named(entry?))).collect()
}
