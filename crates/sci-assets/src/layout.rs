//! What a file's name says: which resource it is for, and in which form.

use std::path::Path;

use sci_format::profile::{Profile, Target};
use sci_format::resource::{FileNames, ResourceKey, ResourceType};
use sci_graphics::Layer;

use crate::error::{AssetError, Result};
use crate::files::lowercase_name;
use crate::pic::PLANE_ENDINGS;

/// The folder of a project that holds its assets.
pub const ASSETS_FOLDER: &str = "assets";

/// What may follow the number in a name.
const SEPARATORS: [char; 4] = ['-', '_', ' ', '.'];

/// Of the files that are no resources, and give headers.
pub(crate) const NAMES_ENDING: &str = ".names";
pub(crate) const POLYGONS_ENDING: &str = ".polygons";

/// Whether the type is built from anything but ready-made files. In a project for SCI0, files with
/// the endings of the later types are the author's own.
pub(crate) fn has_own_forms(kind: ResourceType, target: Target) -> bool {
    use ResourceType::*;
    match kind {
        View | Pic | Font | Cursor | Text | Sound => true,
        Palette | Message | Audio => target > Target::Sci0,
        _ => false,
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Description,
    /// The PNG of a view, a font, a cursor or a palette.
    Png,
    Plane(Layer),
    Midi,
    Wave,
    ReadyMade,
}

/// The type and the form that a name's ending stands for.
fn ending(name: &str, target: Target) -> Option<(ResourceType, Form)> {
    use ResourceType::*;
    let described = [View, Pic, Font, Cursor, Text, Sound, Palette, Message]
        .map(|kind| (format!(".{kind}"), kind, Form::Description));
    let pngs = [View, Font, Cursor, Palette].map(|kind| (format!(".{kind}.png"), kind, Form::Png));
    let planes = PLANE_ENDINGS.map(|(ending, layer)| (ending.to_owned(), Pic, Form::Plane(layer)));
    let sounds = [
        (".mid", Sound, Form::Midi),
        (".midi", Sound, Form::Midi),
        (".wav", Audio, Form::Wave),
    ];
    let sounds = sounds.map(|(ending, kind, form)| (ending.to_owned(), kind, form));
    let mut all = described
        .into_iter()
        .chain(pngs)
        .chain(planes)
        .chain(sounds);
    all.find(|(ending, kind, _)| name.ends_with(ending) && has_own_forms(*kind, target))
        .map(|(_, kind, form)| (kind, form))
}

fn leading_digits(name: &str) -> Option<&str> {
    let first = name.split(SEPARATORS).next();
    first.filter(|it| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The number that a file's name starts with.
pub(crate) fn number(path: &Path, max: u16) -> Result<u16> {
    let name = lowercase_name(path);
    let digits = leading_digits(&name).ok_or_else(|| {
        AssetError::in_file(path, "the name does not start with a resource number")
            .with_help(format!("call it something like 001-{name}"))
    })?;
    let number = digits.parse().ok().filter(|&number| number <= max);
    number.ok_or_else(|| AssetError::in_file(path, format!("resource numbers end at {max}")))
}

/// `None` for a file that is no asset by itself; an error for one that lacks a good number.
pub(crate) fn recognise(path: &Path, profile: &Profile) -> Option<(Form, Result<ResourceKey>)> {
    let name = lowercase_name(path);
    if let Some((key, style)) = FileNames::recognise(&name)
        && (profile.target > Target::Sci0
            || style == FileNames::TypeFirst && key.kind <= ResourceType::Patch)
    {
        return Some((Form::ReadyMade, Ok(key)));
    }
    let (kind, form) = ending(&name, profile.target)?;
    if matches!(form, Form::Midi | Form::Wave) {
        leading_digits(&name)?;
    }
    let number = number(path, profile.storage.map.max_number());
    Some((form, number.map(|number| kind.key(number))))
}

/// For an image whose name has a resource's number and not its kind: the number, and what to do.
pub(crate) fn misnamed_image(path: &Path, profile: &Profile) -> Option<(u16, AssetError)> {
    const IMAGES: [&str; 6] = ["png", "bmp", "gif", "pcx", "jpg", "jpeg"];
    const DRAWN: [ResourceType; 4] = [
        ResourceType::Pic,
        ResourceType::View,
        ResourceType::Font,
        ResourceType::Cursor,
    ];
    let name = lowercase_name(path);
    let (stem, format) = name.rsplit_once('.').filter(|it| IMAGES.contains(&it.1))?;
    let number = stem.split(SEPARATORS).next()?.parse().ok();
    let number = number.filter(|&it| {
        it <= profile.storage.map.max_number() && ending(&name, profile.target).is_none()
    })?;
    let stem = path.file_stem()?.to_string_lossy();
    let folder = path.parent().map(lowercase_name).unwrap_or_default();
    let named = |kind: ResourceType| format!("{stem}.{kind}.png");
    let right = match DRAWN.into_iter().find(|it| folder.starts_with(it.name())) {
        _ if ending(&format!("{stem}.png").to_lowercase(), profile.target).is_some() => {
            format!("{stem}.png")
        }
        Some(kind) => named(kind),
        None => format!(
            "{}, or likewise .view.png, .font.png or .cursor.png",
            named(ResourceType::Pic)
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
