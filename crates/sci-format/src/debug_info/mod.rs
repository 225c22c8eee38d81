//! Debug information, which ties a script's addresses to names and source lines.

mod encoding;
pub mod file;
mod sharing;

use std::ops::Range;

pub use sharing::{Piece, Spot, Turn};

/// The checksum by which debug information recognises its script.
pub fn checksum(data: &[u8]) -> u32 {
    crc32fast::hash(data)
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct DebugInfo {
    /// The [`checksum`] of the script's data, without the two bytes that head a loose file.
    pub script_checksum: u32,
    /// The folder that relative source paths start from, itself relative to this file's folder.
    pub source_root: String,
    /// The first is the script's own source file.
    pub files: Vec<SourceFile>,
    /// In address order.
    pub routines: Vec<Routine>,
    /// In address order. An entry covers the code up to the next one.
    pub lines: Vec<Line>,
    /// In script 0, all globals; elsewhere, those that the script uses.
    pub globals: Vec<Variable>,
    pub locals: Vec<Variable>,
    /// Addresses and source names, which survive `-n`.
    pub objects: Vec<(u16, String)>,
    /// The procedures of other scripts that this one calls.
    pub imports: Vec<Import>,
    /// In the order of their routines, and then as they would stand there.
    pub pieces: Vec<Piece>,
    /// Sorted.
    pub turns: Vec<Turn>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SourceFile {
    pub path: String,
    /// The text itself, for a file of the bundled library, which is on no disk.
    pub text: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Routine {
    /// `Procedure`, or `Object::method`.
    pub name: String,
    pub code: Range<u16>,
    /// The address of the object whose properties the routine sees.
    pub object: Option<u16>,
    /// Where the routine is defined: an index into the files, and a line.
    pub file: u16,
    pub line: u32,
    /// Numbered from 1, since parameter 0 is `argc`.
    pub parameters: Vec<Variable>,
    pub temporaries: Vec<Variable>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Line {
    pub address: u16,
    /// An index into the files.
    pub file: u16,
    /// Counted from 1.
    pub line: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub index: u16,
    /// In words; more than 1 for an array.
    pub length: u16,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Import {
    pub name: String,
    pub script: u16,
    pub export: u16,
}

/// The name of variable number `index`: `name`, or `[name 3]` inside an array.
pub fn variable_name(variables: &[Variable], index: u16) -> Option<String> {
    let holds = |variable: &&Variable| {
        index
            .checked_sub(variable.index)
            .is_some_and(|at| at < variable.length)
    };
    let variable = variables
        .iter()
        .filter(holds)
        .min_by_key(|variable| index - variable.index)?;
    Some(match index - variable.index {
        0 => variable.name.clone(),
        offset => format!("[{} {offset}]", variable.name),
    })
}

impl DebugInfo {
    pub fn belongs_to(&self, script: &[u8]) -> bool {
        self.script_checksum == checksum(script)
    }

    pub fn routine_at(&self, address: u16) -> Option<&Routine> {
        let index = self
            .routines
            .partition_point(|routine| routine.code.end <= address);
        self.routines
            .get(index)
            .filter(|routine| routine.code.contains(&address))
    }

    /// The routine on whose behalf an instruction runs.
    pub fn routine_of(&self, spot: Spot) -> Option<&Routine> {
        match self.piece(spot) {
            Some(piece) => self.routines.get(usize::from(piece.routine)),
            None => self.routine_at(spot.address),
        }
    }

    pub fn line_at(&self, spot: Spot) -> Option<Line> {
        if let Some(piece) = self.piece(spot) {
            return Some(piece.as_line());
        }
        self.routine_at(spot.address)?;
        let after = (self.lines).partition_point(|line| line.address <= spot.address);
        Some(self.lines[after.checked_sub(1)?])
    }

    /// The path and line of an instruction.
    pub fn position(&self, spot: Spot) -> Option<(&str, u32)> {
        let line = self.line_at(spot)?;
        Some((&self.files.get(usize::from(line.file))?.path, line.line))
    }

    pub fn object_name(&self, address: u16) -> Option<&str> {
        let found = self.objects.iter().find(|object| object.0 == address);
        found.map(|object| object.1.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> DebugInfo {
        let buffer = Variable {
            name: "buffer".into(),
            index: 1,
            length: 4,
        };
        let routine = Routine {
            name: "Main".into(),
            code: 12..300,
            temporaries: vec![buffer],
            ..Routine::default()
        };
        DebugInfo {
            script_checksum: checksum(b"script"),
            files: vec![SourceFile {
                path: "main.sc".into(),
                text: None,
            }],
            routines: vec![routine],
            lines: vec![
                Line {
                    address: 12,
                    file: 0,
                    line: 3,
                },
                Line {
                    address: 200,
                    file: 0,
                    line: 70_000,
                },
            ],
            objects: vec![(320, "door".into())],
            ..DebugInfo::default()
        }
    }

    #[test]
    fn it_reads_back_whole_or_not_at_all() {
        let data = sample().write();
        assert_eq!(DebugInfo::read(&data), Ok(sample()));
        assert!((0..data.len()).all(|length| DebugInfo::read(&data[..length]).is_err()));
    }

    #[test]
    fn addresses_map_to_lines_and_names() {
        let info = sample();
        assert!(info.belongs_to(b"script") && !info.belongs_to(b"another"));
        assert_eq!(info.position(Spot::own(199)), Some(("main.sc", 3)));
        assert_eq!(info.position(Spot::own(200)), Some(("main.sc", 70_000)));
        assert_eq!(info.position(Spot::own(300)), None);
        let name = |index| variable_name(&info.routines[0].temporaries, index);
        assert_eq!(
            [0, 1, 4, 5].map(name),
            [None, Some("buffer".into()), Some("[buffer 3]".into()), None]
        );
    }
}
