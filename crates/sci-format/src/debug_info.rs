//! Debug information: `script.nnn.dbg`, which ties a script's addresses to names and source lines.

use std::ops::Range;

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

const MAGIC: &[u8; 4] = b"SCDB";
pub const VERSION: u16 = 1;

pub fn file_name(script: u16) -> String {
    format!("script.{script:03}.dbg")
}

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

    pub fn line_at(&self, address: u16) -> Option<Line> {
        self.routine_at(address)?;
        let after = self.lines.partition_point(|line| line.address <= address);
        Some(self.lines[after.checked_sub(1)?])
    }

    /// The path and line of the code at `address`.
    pub fn position(&self, address: u16) -> Option<(&str, u32)> {
        let line = self.line_at(address)?;
        Some((&self.files.get(usize::from(line.file))?.path, line.line))
    }

    pub fn object_name(&self, address: u16) -> Option<&str> {
        let found = self.objects.iter().find(|object| object.0 == address);
        found.map(|object| object.1.as_str())
    }

    pub fn write(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(1024 + 4 * self.lines.len());
        out.extend(MAGIC);
        out.push_u16(VERSION);
        out.push_u32(self.script_checksum);
        self.source_root.put(&mut out);
        self.files.put(&mut out);
        self.routines.put(&mut out);
        self.lines.put(&mut out);
        self.globals.put(&mut out);
        self.locals.put(&mut out);
        self.objects.put(&mut out);
        self.imports.put(&mut out);
        out
    }

    pub fn read(data: &[u8]) -> Result<Self> {
        let reader = &mut Reader::new(data);
        if reader.bytes(MAGIC.len())? != MAGIC {
            return Err(FormatError::new(0, "this is not debug information from sc"));
        }
        let version = reader.u16()?;
        if version != VERSION {
            let cause =
                format!("debug information has version {version}, and this build reads {VERSION}");
            return Err(FormatError::new(MAGIC.len(), cause));
        }
        let info = Self {
            script_checksum: reader.u32()?,
            source_root: Field::take(reader)?,
            files: Field::take(reader)?,
            routines: Field::take(reader)?,
            lines: Field::take(reader)?,
            globals: Field::take(reader)?,
            locals: Field::take(reader)?,
            objects: Field::take(reader)?,
            imports: Field::take(reader)?,
        };
        let lines = info.lines.iter().map(|line| line.file);
        let mut files = lines.chain(info.routines.iter().map(|routine| routine.file));
        if files.any(|file| usize::from(file) >= info.files.len()) {
            return Err(reader.error("a line belongs to no file"));
        }
        Ok(info)
    }
}

/// Numbers are LEB128; strings, lists and options start with their length.
trait Field: Sized {
    fn put(&self, out: &mut Vec<u8>);
    fn take(reader: &mut Reader) -> Result<Self>;
}

impl Field for u32 {
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest > 0x7f {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let mut value = 0;
        for shift in (0..32).step_by(7) {
            let byte = reader.u8()?;
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(reader.error("a number is too long"))
    }
}

impl Field for u16 {
    fn put(&self, out: &mut Vec<u8>) {
        u32::from(*self).put(out);
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        u16::try_from(u32::take(reader)?).map_err(|_| reader.error("a number is too large"))
    }
}

impl Field for String {
    fn put(&self, out: &mut Vec<u8>) {
        (self.len() as u32).put(out);
        out.extend(self.as_bytes());
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let length = u32::take(reader)? as usize;
        Ok(String::from_utf8_lossy(reader.bytes(length)?).into_owned())
    }
}

impl<T: Field> Field for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        (self.len() as u32).put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        (0..u32::take(reader)?).map(|_| T::take(reader)).collect()
    }
}

impl<T: Field> Field for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(self.is_some().into());
        self.iter().for_each(|item| item.put(out));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        (reader.u8()? != 0).then(|| T::take(reader)).transpose()
    }
}

impl<A: Field, B: Field> Field for (A, B) {
    fn put(&self, out: &mut Vec<u8>) {
        self.0.put(out);
        self.1.put(out);
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        Ok((A::take(reader)?, B::take(reader)?))
    }
}

macro_rules! records {
    ($($record:ty { $($field:ident),* })*) => {$(
        impl Field for $record {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }

            fn take(reader: &mut Reader) -> Result<Self> {
                Ok(Self { $($field: Field::take(reader)?),* })
            }
        }
    )*};
}

records! {
    Range<u16> { start, end }
    SourceFile { path, text }
    Routine { name, code, object, file, line, parameters, temporaries }
    Line { address, file, line }
    Variable { name, index, length }
    Import { name, script, export }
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
        assert_eq!(info.position(199), Some(("main.sc", 3)));
        assert_eq!(info.position(200), Some(("main.sc", 70_000)));
        assert_eq!(info.position(300), None);
        let name = |index| variable_name(&info.routines[0].temporaries, index);
        assert_eq!(
            [0, 1, 4, 5].map(name),
            [None, Some("buffer".into()), Some("[buffer 3]".into()), None]
        );
    }
}
