//! The bundled font, for a game in another code page than the 437 that it is drawn in.

use std::path::Path;

use sci_assets::{AssetError, GameAssets};
use sci_format::code_page::CodePage;
use sci_format::font::{Font, Glyph};
use sci_format::resource::{ResourceKey, ResourceType};

/// Changes the fonts of `assets` that come from no file of the project.
pub fn fit(assets: &mut GameAssets, code_page: CodePage) {
    let is_bundled_font =
        |id: &ResourceKey| id.kind == ResourceType::Font && !assets.origins.contains_key(id);
    for (id, data) in &mut assets.resources {
        if code_page == CodePage::default() || !is_bundled_font(id) {
            continue;
        }
        let missing;
        (*data, missing) = in_code_page(data, code_page);
        if id.number == 0 && !missing.is_empty() {
            let message =
                format!("the bundled font lacks letters of code page {code_page}: {missing}");
            let warning = AssetError::in_file(Path::new(&id.to_string()), message);
            let help = "they show as `?` until the project has a font 0 of its own";
            assets.code_page_warnings.push(warning.with_help(help));
        }
    }
}

/// The font with each glyph where `code_page` has its character, and the letters that it lacks.
fn in_code_page(bundled: &[u8], code_page: CodePage) -> (Vec<u8>, String) {
    let drawn = Font::read(bundled).expect("the bundled font reads");
    let glyph_of = |character: char| {
        let code = CodePage::default().encode_char(character)?;
        let glyph = drawn.glyphs.get(usize::from(code))?;
        (character.is_ascii() || glyph.pixels.contains(&true)).then(|| glyph.clone())
    };
    let characters = (0..=u8::MAX).map(|code| code_page.decode_byte(code));
    // A missing letter shows as a question mark, rather than as nothing.
    let shown = |character| -> Glyph { glyph_of(character).or(glyph_of('?')).unwrap_or_default() };
    let font = Font {
        line_height: drawn.line_height,
        glyphs: characters.clone().map(shown).collect(),
    };
    let missing = characters.filter(|&it| it.is_alphabetic() && glyph_of(it).is_none());
    let data = font.write().expect("the bundled font fits");
    (data, missing.collect())
}
