//! What a file's name says: which resource it is for, and in which form.

use std::path::Path;

use sci_format::resource::{Kind, ResourceId};
use sci_graphics::Layer;

use crate::error::{AssetError, Result};
use crate::files::lowercase_name;
use crate::pic::PLANE_ENDINGS;

/// The folder of a project that holds its assets.
pub const ASSETS_FOLDER: &str = "assets";

/// What may follow the number in a name.
const SEPARATORS: [char; 4] = ['-', '_', ' ', '.'];

/// The kinds that have descriptions, whose names end in the kind's.
pub(crate) const DESCRIBED: [Kind; 6] = [
    Kind::View,
    Kind::Pic,
    Kind::Font,
    Kind::Cursor,
    Kind::Text,
    Kind::Sound,
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Description,
    /// The PNG of a view, a font or a cursor.
    Png,
    Plane(Layer),
    Midi,
    ReadyMade,
}

/// The kind and the form that a name's ending stands for.
fn ending(name: &str) -> Option<(Kind, Form)> {
    let described = DESCRIBED.map(|kind| (format!(".{}", kind.name()), kind, Form::Description));
    let pngs = [Kind::View, Kind::Font, Kind::Cursor]
        .map(|kind| (format!(".{}.png", kind.name()), kind, Form::Png));
    let planes =
        PLANE_ENDINGS.map(|(ending, layer)| (ending.to_owned(), Kind::Pic, Form::Plane(layer)));
    let midi = [".mid", ".midi"].map(|ending| (ending.to_owned(), Kind::Sound, Form::Midi));
    let mut all = described.into_iter().chain(pngs).chain(planes).chain(midi);
    all.find(|(ending, ..)| name.ends_with(ending))
        .map(|(_, kind, form)| (kind, form))
}

/// `None` for a file that is no asset by itself; an error for one that lacks a good number.
pub(crate) fn recognise(path: &Path) -> Option<(Form, Result<ResourceId>)> {
    let name = lowercase_name(path);
    if let Some(id) = ResourceId::from_file_name(&name) {
        return Some((Form::ReadyMade, Ok(id)));
    }
    let (kind, form) = ending(&name)?;
    let digits = name.split(SEPARATORS).next()?;
    let numbered = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let id = match digits.parse() {
        Ok(number @ ..=ResourceId::MAX_NUMBER) if numbered => Ok(ResourceId::new(kind, number)),
        _ if numbered => Err(AssetError::in_file(
            path,
            format!("resource numbers end at {}", ResourceId::MAX_NUMBER),
        )),
        _ if form == Form::Midi => return None,
        _ => Err(
            AssetError::in_file(path, "the name does not start with a resource number")
                .with_help(format!("call it something like 001-{name}")),
        ),
    };
    Some((form, id))
}

/// For an image whose name has a resource's number and not its kind: the number, and what to do.
pub(crate) fn misnamed_image(path: &Path) -> Option<(u16, AssetError)> {
    const IMAGES: [&str; 6] = ["png", "bmp", "gif", "pcx", "jpg", "jpeg"];
    const DRAWN: [Kind; 4] = [Kind::Pic, Kind::View, Kind::Font, Kind::Cursor];
    let name = lowercase_name(path);
    let (stem, format) = name.rsplit_once('.').filter(|it| IMAGES.contains(&it.1))?;
    let number = stem.split(SEPARATORS).next()?.parse().ok();
    let number = number.filter(|&it| it <= ResourceId::MAX_NUMBER && ending(&name).is_none())?;
    let stem = path.file_stem()?.to_string_lossy();
    let folder = path.parent().map(lowercase_name).unwrap_or_default();
    let named = |kind: Kind| format!("{stem}.{kind}.png");
    let right = match DRAWN.into_iter().find(|it| folder.starts_with(it.name())) {
        _ if ending(&format!("{stem}.png").to_lowercase()).is_some() => format!("{stem}.png"),
        Some(kind) => named(kind),
        None => format!(
            "{}, or likewise .view.png, .font.png or .cursor.png",
            named(Kind::Pic)
        ),
    };
    let (cause, remedy) = match format {
        "png" => (
            "the name does not say which kind of resource it is",
            "call it",
        ),
        _ => ("it is not a PNG", "save it as"),
    };
    let hint = AssetError::in_file(path, format!("this is not built: {cause}"));
    Some((number, hint.with_help(format!("{remedy} {right}"))))
}
