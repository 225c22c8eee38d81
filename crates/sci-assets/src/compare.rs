//! Whether two resources mean the same, however they are stored.

use sci_format::art::{self, Loop, Palette, View};
use sci_format::font::Font;
use sci_format::message::Messages;
use sci_format::pic::{Command, Pic};
use sci_format::profile::{Art, Profile, Target};
use sci_format::recording::{Recording, read_sync};
use sci_format::resource::{ResourceKey, ResourceType};
use sci_format::vocab::{ParserTables, Words, grammar, suffixes};
use sci_format::{FormatError, Result, text};

use crate::cursor;
use crate::pic::Shown;
use crate::sound::Music;

/// The same pixels, colours, strings, words, events or levels, in a game with that profile. What
/// cannot be read is only alike byte for byte.
pub fn alike_in(profile: &Profile, key: ResourceKey, a: &[u8], b: &[u8]) -> bool {
    let pair = Pair(a, b);
    a == b
        || match key.kind {
            ResourceType::View => pair.agree(|data| shown_view(profile, data)),
            ResourceType::Pic if profile.art == Art::Ega => pair.agree(drawn_pic),
            ResourceType::Pic => pair.agree(|data| shown_pic(profile, data)),
            ResourceType::Palette => pair.agree(Palette::read),
            ResourceType::Font => pair.agree(Font::read),
            ResourceType::Cursor => pair.agree(|data| cursor::read(profile.target, data)),
            ResourceType::Sound => pair.agree(|data| Music::read(profile, data)),
            ResourceType::Audio => pair.agree(Recording::read),
            ResourceType::Sync => pair.agree(read_sync),
            ResourceType::Message => {
                pair.agree(|data| Messages::read(data).map(|it| (it.version / 1000, it.messages)))
            }
            ResourceType::Text => text::strings(a).eq(text::strings(b)),
            _ => [ParserTables::SCI0, ParserTables::LATER]
                .iter()
                .any(|tables| {
                    key == tables.words.into() && pair.agree(Words::read)
                        || key == tables.grammar.into() && pair.agree(grammar::read)
                        || key == tables.suffixes.into() && pair.agree(suffixes::read)
                }),
        }
}

struct Pair<'a>(&'a [u8], &'a [u8]);

impl Pair<'_> {
    fn agree<T: PartialEq>(&self, read: impl Fn(&[u8]) -> Result<T>) -> bool {
        matches!((read(self.0), read(self.1)), (Ok(a), Ok(b)) if a == b)
    }
}

/// Without what the game's interpreter takes no notice of.
pub(crate) fn read_view(profile: &Profile, data: &[u8]) -> Result<View> {
    if profile.art == Art::Ega && View::format_of(data, Art::Ega) != Art::Ega {
        return Err(FormatError::new(1, "this is a 256-colour view, not SCI0's"));
    }
    let mut view = View::read(data, profile.art)?;
    view.mappings.take_if(|_| profile.target < Target::Sci1Ega);
    Ok(view)
}

fn shown_view(profile: &Profile, data: &[u8]) -> Result<View> {
    let mut view = read_view(profile, data)?;
    for each in &mut view.loops {
        *each = Loop {
            mirrored: false,
            cels: each.shown_cels(),
        };
    }
    Ok(view)
}

pub(crate) fn shown_pic(profile: &Profile, data: &[u8]) -> Result<Shown> {
    let shown = Shown::of(&art::Pic::read(data, profile.art)?);
    shown.ok_or_else(|| FormatError::new(0, "it has a bitmap on top of its lines"))
}

fn drawn_pic(data: &[u8]) -> Result<impl PartialEq + use<>> {
    let pic = Pic::read(data)?;
    let bands = pic
        .commands
        .iter()
        .rfind(|command| matches!(command, Command::PriorityTable(_)));
    Ok((crate::pic::planes(&pic), bands.cloned()))
}
