//! One script's debug information as bytes.

use std::ops::Range;

use super::{DebugInfo, Import, Line, Piece, Routine, SourceFile, Spot, Turn, Variable};
use crate::Result;
use crate::bytes::{Reader, WriteWords};

impl DebugInfo {
    pub fn write(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(1024 + 4 * self.lines.len());
        out.push_u32(self.script_checksum);
        self.source_root.put(&mut out);
        self.files.put(&mut out);
        self.routines.put(&mut out);
        self.lines.put(&mut out);
        self.globals.put(&mut out);
        self.locals.put(&mut out);
        self.objects.put(&mut out);
        self.imports.put(&mut out);
        self.pieces.put(&mut out);
        self.turns.put(&mut out);
        out
    }

    pub fn read(data: &[u8]) -> Result<Self> {
        Self::take_from(&mut Reader::new(data))
    }

    pub(super) fn take_from(reader: &mut Reader) -> Result<Self> {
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
            pieces: Field::take(reader)?,
            turns: Field::take(reader)?,
        };
        let lines = info.lines.iter().map(|line| line.file);
        let lines = lines.chain(info.pieces.iter().map(|piece| piece.file));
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

impl Field for bool {
    fn put(&self, out: &mut Vec<u8>) {
        out.push((*self).into());
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        Ok(reader.u8()? != 0)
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
    Piece { routine, code, stands_at, file, line }
    Spot { address, piece }
    Turn { from, is_taken, piece }
}
