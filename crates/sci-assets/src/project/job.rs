//! One resource to build, and the choice of its converter.

use std::path::PathBuf;

use sci_format::art::Palette;
use sci_format::message::MessageId;
use sci_format::profile::{Art, Target};
use sci_format::resource::{ResourceKey, ResourceType as Type, Speech, loose};
use sci_graphics::Layer;

use crate::description::Source;
use crate::error::Converted;
use crate::layout::Form;
use crate::message::{self, Names};
use crate::palette::{self, GameColours};
use crate::{cursor, font, pic, sound, text, view};

pub(super) struct Job {
    pub key: ResourceKey,
    pub path: PathBuf,
    pub form: Form,
    /// Of a pic from PNGs.
    pub planes: Vec<(Layer, PathBuf)>,
}

/// What a resource depends on in the project's other files.
#[derive(Default)]
pub(super) struct Shared {
    pub colours: GameColours,
    pub names: Names,
}

/// What a job gives besides its resource.
#[derive(Default)]
pub(super) struct ByProducts {
    pub speech: Vec<(MessageId, Speech)>,
    pub header: Option<String>,
    /// The colours that a view adds to the game's.
    pub colours: Palette,
}

impl Job {
    pub fn convert(&self, source: &Source, shared: &Shared, more: &mut ByProducts) -> Converted {
        let (art, colours) = (source.profile.art, &shared.colours);
        let mut view = |(data, added)| {
            more.colours = added;
            data
        };
        let data = match (self.form, self.key.kind) {
            (Form::ReadyMade, kind) => {
                let file = source.bytes()?;
                loose::data_of(kind, &file)
                    .map_err(|error| source.error(error.cause))?
                    .to_vec()
            }
            (Form::Plane(_), _) if art == Art::Ega => pic::from_pngs(source, &self.planes)?,
            (Form::Plane(_), _) => pic::vga::from_pngs(source, &self.planes, colours)?,
            (Form::Midi, _) => sound::from_midi(source)?,
            (Form::Wave, _) => sound::sample::from_wave(source, source.path, &source.bytes()?)?,
            (Form::Png, Type::View) => view(view::from_png(source, colours)?),
            (Form::Png, Type::Font) => font::from_png(source)?,
            (Form::Png, Type::Palette) => palette::from_png(source)?.write(art),
            (Form::Png, _) => cursor::from_png(source)?,
            (Form::Description, Type::View) => view(view::from_description(source, colours)?),
            (Form::Description, Type::Pic) if art == Art::Ega => pic::from_description(source)?,
            (Form::Description, Type::Pic) => pic::vga::from_description(source, colours)?,
            (Form::Description, Type::Font) => font::from_description(source)?,
            (Form::Description, Type::Cursor) => cursor::from_description(source)?,
            (Form::Description, Type::Text) => text::from_description(source)?,
            (Form::Description, Type::Palette) => palette::from_description(source)?.write(art),
            (Form::Description, Type::Message) => {
                let made = message::from_description(source, &shared.names);
                (more.speech, more.header) = (made.speech, Some(made.header));
                if source.profile.target < Target::Sci1Late {
                    let error = source.error(format!("{} has no messages", source.profile.target));
                    return Err(error
                        .with_help("build with --target sci1.1, or use a text")
                        .into());
                }
                made.resource?
            }
            (Form::Description, _) => sound::from_description(source)?,
        };
        Ok(if self.key.kind == Type::Audio {
            data
        } else {
            source.within_limit(data)?
        })
    }
}
