//! The file of a saved game.

use sci_format::bytes::{Reader, WriteWords};
use sci_format::{FormatError, Result};

const MAGIC: &[u8; 4] = b"SCSV";
const VERSION: u16 = 1;
const CHECKSUM_SIZE: usize = 4;

/// What a list of saved games shows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Label {
    /// Higher than that of every game saved before it.
    pub sequence: u32,
    pub description: Vec<u8>,
}

impl Label {
    /// Reads only the start of a file, so that one which is damaged further on is still listed.
    pub fn read(reader: &mut Reader) -> Result<Self> {
        if reader.bytes(MAGIC.len())? != MAGIC {
            return Err(FormatError::new(0, "it is not a game that sci has saved"));
        }
        let version = reader.u16()?;
        if version != VERSION {
            let cause = format!("it has version {version}, and this sci reads version {VERSION}");
            return Err(FormatError::new(MAGIC.len(), cause));
        }
        Ok(Self {
            sequence: reader.u32()?,
            description: reader.c_string()?.to_vec(),
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SavedGame {
    pub label: Label,
    /// The version string that the game gave.
    pub game_version: Vec<u8>,
    /// The checksum of the game's scripts.
    pub build: u32,
    /// Names and contents.
    pub sections: Vec<(Vec<u8>, Vec<u8>)>,
}

impl SavedGame {
    /// Empty if there is none of that name.
    pub fn section(&self, name: &str) -> &[u8] {
        let found = self.sections.iter().find(|it| it.0 == name.as_bytes());
        found.map_or(&[], |section| &section.1)
    }

    pub fn write(&self) -> Vec<u8> {
        let mut out = MAGIC.to_vec();
        out.push_u16(VERSION);
        out.push_u32(self.label.sequence);
        out.extend(self.label.description.iter().chain(&[0]));
        out.extend(self.game_version.iter().chain(&[0]));
        out.push_u32(self.build);
        for (name, contents) in &self.sections {
            out.extend(name.iter().chain(&[0]));
            out.push_u32(contents.len() as u32);
            out.extend(contents);
        }
        out.push_u32(crc32fast::hash(&out));
        out
    }

    pub fn read(data: &[u8]) -> Result<Self> {
        let body = &data[..data.len().saturating_sub(CHECKSUM_SIZE)];
        let mut reader = Reader::new(body);
        let label = Label::read(&mut reader)?;
        if Reader::at(data, body.len()).u32()? != crc32fast::hash(body) {
            return Err(FormatError::new(
                body.len(),
                "it is damaged: the checksum is wrong",
            ));
        }
        let mut game = Self {
            label,
            game_version: reader.c_string()?.to_vec(),
            build: reader.u32()?,
            sections: Vec::new(),
        };
        while reader.remaining() > 0 {
            let name = reader.c_string()?.to_vec();
            let size = reader.u32()? as usize;
            game.sections.push((name, reader.bytes(size)?.to_vec()));
        }
        Ok(game)
    }
}
