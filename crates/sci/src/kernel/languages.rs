//! Strings in two languages, such as `Yes#GJa`, of which the game object chooses.

use sci_format::profile::Fixed;
use sci_format::profile::fixed::{PRINT_LANG, SUBTITLE_LANG};

use super::{Args, Binding, strings};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[Binding::value("StrSplit", split)];

/// A language is known by its country's telephone code.
const LANGUAGES: [(u8, u16); 7] = [
    (b'F', 33),
    (b'S', 34),
    (b'I', 39),
    (b'G', 49),
    (b'J', 81),
    (b'j', 81),
    (b'P', 351),
];

/// The English part, and the language and text of the other.
fn parts(text: &[u8]) -> Option<(&[u8], u16, &[u8])> {
    text.windows(2).enumerate().find_map(|(at, pair)| {
        let (_, language) = LANGUAGES
            .iter()
            .find(|it| b"#%".contains(&pair[0]) && it.0 == pair[1])?;
        Some((&text[..at], *language, &text[at + 2..]))
    })
}

fn chosen(machine: &Machine, selector: Fixed) -> u16 {
    let game = machine.game_object();
    (game.and_then(|game| machine.optional_property(game, selector))).unwrap_or(0)
}

/// A text as it is shown. A subtitle follows only if there is a separator for it.
pub(crate) fn as_shown(machine: &Machine, text: &[u8], separator: Option<&[u8]>) -> Vec<u8> {
    let Some((english, language, other)) = parts(text).filter(|_| super::is_later(machine)) else {
        return text.to_vec();
    };
    let part = |wanted| if wanted == language { other } else { english };
    let main = part(chosen(machine, PRINT_LANG));
    match (separator, chosen(machine, SUBTITLE_LANG)) {
        (Some(separator), subtitle @ 1..) => [main, separator, part(subtitle)].concat(),
        _ => main.to_vec(),
    }
}

/// `(StrSplit buffer text separator)`
fn split(machine: &mut Machine, args: Args) -> Result<u16> {
    let separator = (args.get(2) != 0).then(|| machine.memory.string(args.get(2)));
    let shown = as_shown(machine, machine.memory.string(args.get(1)), separator);
    strings::put_string(machine, args.get(0), &shown)
}
