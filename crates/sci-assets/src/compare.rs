//! Whether two resources mean the same, however they are stored.

use sci_format::cursor::Cursor;
use sci_format::font::Font;
use sci_format::pic::{Command, Pic};
use sci_format::resource::{Kind, ResourceId};
use sci_format::sound::Sound;
use sci_format::view::{Cel, View};
use sci_format::vocab::{self, Words, grammar, suffixes};
use sci_format::{Result, text};

/// The same pixels, strings, words or events. What cannot be read is only alike byte for byte.
pub fn alike(id: ResourceId, a: &[u8], b: &[u8]) -> bool {
    fn same<T: PartialEq>(read: impl Fn(&[u8]) -> Result<T>, a: &[u8], b: &[u8]) -> bool {
        matches!((read(a), read(b)), (Ok(a), Ok(b)) if a == b)
    }
    a == b
        || match id.kind {
            Kind::View => same(shown_cels, a, b),
            Kind::Pic => same(drawn_pic, a, b),
            Kind::Font => same(Font::read, a, b),
            Kind::Cursor => same(Cursor::read, a, b),
            Kind::Sound => same(Sound::read, a, b),
            Kind::Text => text::strings(a).eq(text::strings(b)),
            _ if id == vocab::WORDS => same(Words::read, a, b),
            _ if id == vocab::GRAMMAR => same(grammar::read, a, b),
            _ if id == vocab::SUFFIXES => same(suffixes::read, a, b),
            _ => false,
        }
}

fn shown_cels(data: &[u8]) -> Result<Vec<Vec<Cel>>> {
    Ok(View::read(data)?
        .loops
        .iter()
        .map(|each| each.shown_cels())
        .collect())
}

fn drawn_pic(data: &[u8]) -> Result<impl PartialEq + use<>> {
    let pic = Pic::read(data)?;
    let bands = pic
        .commands
        .iter()
        .rfind(|command| matches!(command, Command::PriorityTable(_)));
    Ok((crate::pic::planes(&pic), bands.cloned()))
}
