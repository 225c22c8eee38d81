//! What interpreters other than late SCI0's want of a game before they start it.

use anyhow::{Result, anyhow};
use sci_assets::vocabulary::Vocabulary;
use sci_format::art::{self, Palette};
use sci_format::font::{Font, Glyph};
use sci_format::profile::{Art, Target};
use sci_format::resource::{ResourceKey, ResourceType};
use sci_format::view::{Cel, Loop, View};
use sci_format::vocab::ParserTables;

/// ScummVM tells the generation from a packed view. It must be tall, and for SCI01 shrink when compressed.
const VIEW_HEIGHT: u16 = 100;
/// Of the palette, and of the font in which a fault is shown.
const SYSTEM: u16 = 999;
const POSITIONS: u16 = 994;

pub fn all(target: Target) -> Result<Vec<(ResourceKey, Vec<u8>)>> {
    let profile = target.profile();
    let cel = Cel {
        width: 1,
        height: VIEW_HEIGHT,
        pixels: vec![0; VIEW_HEIGHT.into()],
        ..Cel::default()
    };
    let loops = vec![Loop {
        mirrored: false,
        cels: vec![cel],
    }];
    let blank = Glyph {
        width: 4,
        height: 1,
        pixels: vec![false; 4],
    };
    let font = Font {
        line_height: 8,
        glyphs: vec![blank; 128],
    }
    .write()?;
    // Every property is taken to be `name`, where a stray write does least harm.
    let positions = (profile.scripts.object_fields().name as u16)
        .to_le_bytes()
        .repeat(100);
    let mut all = vec![
        (
            ResourceType::View.key(0),
            art::View::from(View { loops }).write(profile.art)?,
        ),
        (ResourceType::Font.key(0), font.clone()),
        (ResourceType::Font.key(SYSTEM), font),
        (ResourceType::Vocab.key(POSITIONS), positions),
    ];
    if profile.art == Art::Ega {
        let vocabulary =
            Vocabulary::from_text("article: the", None).map_err(|it| anyhow!("{it:?}"))?;
        let tables = vocabulary.resources_in(parser_tables(target))?;
        all.extend(tables.into_iter().map(|(id, data)| (id.into(), data)));
    } else {
        all.push((
            ResourceType::Palette.key(SYSTEM),
            Palette::default().write(profile.art),
        ));
    }
    Ok(all)
}

pub fn parser_tables(target: Target) -> ParserTables {
    if target <= Target::Sci0 {
        ParserTables::SCI0
    } else {
        ParserTables::LATER
    }
}
