//! A game's character set, and the resource of our own that records it.
//!
//! Being a resource, the record goes wherever the game does: loose, packed or in memory. It is two
//! words: its version, and the number of the code page.

pub use plain_text::CodePage;

use crate::bytes::{Reader, WriteWords};
use crate::resource::{Kind, ResourceError, ResourceId, Resources};
use crate::{FormatError, Result};

pub(crate) const CODE_PAGE: ResourceId = ResourceId::new(Kind::Vocab, 981);
const VERSION: u16 = 1;

pub fn read(data: &[u8]) -> Result<CodePage> {
    let mut reader = Reader::new(data);
    let version = reader.u16()?;
    if version != VERSION {
        let cause = format!("it has version {version}, and this build reads {VERSION}");
        return Err(FormatError::new(0, cause));
    }
    let number = reader.u16()?;
    CodePage::new(number)
        .ok_or_else(|| FormatError::new(2, format!("{number} is not a known code page")))
}

pub fn write(code_page: CodePage) -> Vec<u8> {
    let mut data = Vec::new();
    data.push_u16(VERSION);
    data.push_u16(code_page.number());
    data
}

/// The code page that a game records, if it does.
pub fn recorded(game: &Resources) -> std::result::Result<Option<CodePage>, ResourceError> {
    game.decode_optional(CODE_PAGE, read)
}

/// The code page of a game; 437 if it has no sound record of one.
pub fn of_game(game: &Resources) -> CodePage {
    recorded(game).ok().flatten().unwrap_or_default()
}

/// Overrides the game's record, in memory.
pub fn set(game: &mut Resources, code_page: CodePage) {
    game.insert(CODE_PAGE, write(code_page));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_reads_and_others_are_refused() {
        let hebrew = CodePage::new(1255).unwrap();
        assert_eq!(write(hebrew), [1, 0, 0xe7, 4]);
        assert_eq!(read(&[1, 0, 0xe7, 4]), Ok(hebrew));
        assert!(read(&[2, 0, 0xe7, 4]).is_err());
        assert!(read(&[1, 0, 1, 0]).is_err());
    }
}
