//! The files that may stand for a resource.

use std::collections::BTreeMap;
use std::path::Path;

use sci_format::Result;
use sci_format::art::{self, Palette};
use sci_format::font::Font;
use sci_format::message::Messages;
use sci_format::pic::Pic;
use sci_format::profile::Art;
use sci_format::recording::Recording;
use sci_format::resource::{ResourceKey, ResourceType, Speech, SpeechKey};
use sci_graphics::EGA_PALETTE;

use super::{PREVIEWS_FOLDER, Unpacker};
use crate::compare::{read_view, shown_pic};
use crate::description::Written;
use crate::files::Memory;
use crate::image::Image;
use crate::layout::{ASSETS_FOLDER, has_own_forms};
use crate::sound::{Music, sample};
use crate::{cursor, font, message, palette, pic, text, view};

impl Unpacker<'_> {
    /// The best first; none for a type that has no text form.
    pub(super) fn forms(&self, key: ResourceKey, data: &[u8], stem: &str) -> Result<Vec<Memory>> {
        let (profile, kind) = (&self.options.profile, key.kind.name());
        let folder = Path::new(ASSETS_FOLDER).join(format!("{kind}s"));
        let png = format!("{stem}.png");
        let with_png =
            |(text, image): (String, Image)| vec![(text, vec![(png.clone(), image.to_png())])];
        let mut previews = None;
        let forms: Vec<Written> = match key.kind {
            _ if !has_own_forms(key.kind, profile.target) => Vec::new(),
            ResourceType::View => self.view_forms(data, &png)?,
            ResourceType::Font => with_png(font::describe(&Font::read(data)?, &png)),
            ResourceType::Cursor => {
                with_png(cursor::describe(&cursor::read(profile.target, data)?, &png))
            }
            ResourceType::Sound => vec![Music::read(profile, data)?.describe(stem)],
            ResourceType::Palette => vec![(palette::describe(&Palette::read(data)?), Vec::new())],
            ResourceType::Message => vec![self.message_form(key.number, data, stem)?],
            ResourceType::Pic if profile.art == Art::Ega => {
                let pic = Pic::read(data)?;
                previews = Some(pic::plane_pngs(&pic));
                vec![(pic::describe(&pic), Vec::new())]
            }
            ResourceType::Pic => {
                let (shown, pic) = (
                    shown_pic(profile, data)?,
                    art::Pic::read(data, profile.art)?,
                );
                let game = self.game_palette();
                previews = Some(shown.plane_pngs(&game));
                let form = |is_indexed| {
                    let (text, bitmap) = shown.describe(&pic, &game, &png, is_indexed);
                    (
                        text,
                        Vec::from_iter(bitmap.map(|bitmap| (png.clone(), bitmap))),
                    )
                };
                [false, true].map(form).into()
            }
            ResourceType::Audio => {
                let path = Path::new(ASSETS_FOLDER)
                    .join("samples")
                    .join(format!("{stem}.wav"));
                return Ok(vec![
                    [(path, sample::to_wave(&Recording::read(data)?))].into(),
                ]);
            }
            _ => vec![(text::describe(data, self.options.code_page), Vec::new())],
        };
        let previews = pic::PLANE_ENDINGS
            .into_iter()
            .zip(previews.into_iter().flatten());
        let previews: Memory = previews
            .map(|((ending, _), png)| {
                (
                    Path::new(PREVIEWS_FOLDER).join(format!("{stem}{ending}")),
                    png,
                )
            })
            .collect();
        let files = |(text, named): Written| {
            let all = named
                .into_iter()
                .chain([(format!("{stem}.{kind}"), text.into_bytes())]);
            let all = all.map(|(name, bytes)| (folder.join(name), bytes));
            all.chain(previews.clone()).collect()
        };
        Ok(forms.into_iter().map(files).collect())
    }

    fn game_palette(&self) -> Palette {
        self.options
            .base_palette
            .clone()
            .unwrap_or_else(palette::bundled)
    }

    /// Colours survive an editor better than indices do, so those are the second choice.
    fn view_forms(&self, data: &[u8], png: &str) -> Result<Vec<Written>> {
        let (art, view) = (
            self.options.profile.art,
            read_view(&self.options.profile, data)?,
        );
        let (colours, choices) = match art {
            Art::Ega => (EGA_PALETTE.to_vec(), &[false][..]),
            _ => (
                palette::for_png(view.palette.as_ref(), &self.game_palette()),
                &[false, true][..],
            ),
        };
        let form = |&is_indexed: &bool| {
            let (text, sheet) = view::describe(&view, png, art, is_indexed);
            (text, vec![(png.to_owned(), sheet.to_png_in(&colours))])
        };
        Ok(choices.iter().map(form).collect())
    }

    fn message_form(&self, module: u16, data: &[u8], stem: &str) -> Result<Written> {
        let messages = Messages::read(data)?;
        let spoken = messages.messages.iter().filter_map(|message| {
            let part = |kind| {
                self.speech
                    .get(&(
                        SpeechKey {
                            module,
                            id: message.id,
                        },
                        kind,
                    ))
                    .cloned()
            };
            Some((
                message.id,
                Speech {
                    sample: part(ResourceType::Audio)?,
                    sync: part(ResourceType::Sync),
                },
            ))
        });
        let speech: BTreeMap<_, _> = spoken.collect();
        let own = self
            .headers
            .of_modules
            .get(&module)
            .cloned()
            .unwrap_or_default();
        let game = (self.options.profile.target, self.options.code_page);
        message::describe(
            &messages,
            speech,
            (&own, &self.headers.shared()),
            game,
            stem,
        )
    }
}
