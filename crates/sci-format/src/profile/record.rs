//! The resource of our own that names the target of a build.
//!
//! A small program has too few features to be told by them. Being a resource, the record goes
//! wherever the game does. It is a word, its version, and then the target's name.

use super::Target;
use crate::bytes::{Reader, WriteWords};
use crate::resource::{LoadError, Resources};
use crate::{FormatError, Result, vocab};

const VERSION: u16 = 1;

pub fn read(data: &[u8]) -> Result<Target> {
    let mut reader = Reader::new(data);
    let version = reader.u16()?;
    if version != VERSION {
        let cause = format!("it has version {version}, and this build reads {VERSION}");
        return Err(FormatError::new(0, cause));
    }
    let name = String::from_utf8_lossy(reader.bytes(reader.remaining())?);
    Target::from_name(&name).ok_or_else(|| FormatError::new(2, "it names no known target"))
}

pub fn write(target: Target) -> Vec<u8> {
    let mut data = Vec::new();
    data.push_u16(VERSION);
    data.extend(target.name().bytes());
    data
}

/// The target that a game records, if it does.
pub fn of_game(game: &Resources) -> std::result::Result<Option<Target>, LoadError> {
    game.load_optional(vocab::TARGET, read)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_reads_and_others_are_refused() {
        assert_eq!(write(Target::Sci11), b"\x01\0sci1.1");
        assert_eq!(read(b"\x01\0sci1.1"), Ok(Target::Sci11));
        assert!(read(b"\x02\0sci1.1").is_err());
        assert!(read(b"\x01\0sci2").is_err());
    }
}
