//! What a build of assets must know of its game.

use sci_format::art::Palette;
use sci_format::code_page::CodePage;
use sci_format::profile::{Profile, Target};
use sci_format::resource::{ResourceType, Resources};
use sci_format::vocab::{self, ParserTables, Words};

use crate::palette::GAME_PALETTE;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuildOptions {
    pub profile: Profile,
    /// [`ProjectSettings`](crate::ProjectSettings) has the one that a project asks for.
    pub code_page: CodePage,
    /// Word groups keep the numbers that they have here.
    pub previous_words: Option<Words>,
    pub parser_tables: ParserTables,
    /// Counts unless the project has a palette 999 of its own.
    pub(crate) base_palette: Option<Palette>,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self::new(Profile::default(), CodePage::default(), None)
    }
}

impl BuildOptions {
    /// `base` is the game that the assets will be laid over.
    pub fn new(profile: Profile, code_page: CodePage, base: Option<&Resources>) -> Self {
        let has_first_tables =
            profile.target < Target::Sci01 || base.is_some_and(|it| it.has(vocab::WORDS));
        let palette = ResourceType::Palette.key(GAME_PALETTE);
        Self {
            profile,
            code_page,
            previous_words: None,
            parser_tables: if has_first_tables {
                ParserTables::SCI0
            } else {
                ParserTables::LATER
            },
            base_palette: base.and_then(|it| it.load_as(palette, Palette::read).ok()),
        }
    }
}
