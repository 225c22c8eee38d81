//! Shows a word as what it seems to be: a number, an object, a string, a word-string or a list.

use sci_format::listing::write_quoted_in;

use super::scope::Found;
use crate::Machine;
use crate::machine::memory::STACK_START;
use crate::machine::{LoadedScript, Owner};

/// Equal elements of an array are counted from this many on.
const SHORTEST_RUN: usize = 4;
/// A text in a line of several values is cut to this many bytes.
const BRIEF_TEXT: usize = 40;
/// Fewer printable bytes than this are as likely to be a number.
const SHORTEST_TEXT: usize = 3;
/// The ends of a word-string and of a string.
const SAID_END: u8 = 0xff;
const STRING_END: u8 = 0;

/// How a value is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// As what it seems to be.
    Natural,
    /// The same, shortened for a line of several values.
    Brief,
    Signed,
    Unsigned,
    Hex,
    Character,
    String,
}

fn quoted(machine: &Machine, text: &[u8], limit: usize) -> String {
    let mut out = String::new();
    _ = write_quoted_in(
        &mut out,
        &text[..text.len().min(limit)],
        machine.code_page(),
    );
    out + if text.len() > limit { "..." } else { "" }
}

/// The byte that ends the literal that starts at an address.
fn literal_at(machine: &Machine, address: u16) -> Option<u8> {
    machine.loaded_scripts().find_map(|script| {
        let (module, offset) = (&script.image.module, script.data_address(address)?);
        let kinds = [(&module.strings, STRING_END), (&module.saids, SAID_END)];
        kinds.into_iter().find_map(|(ranges, end)| {
            let range = ranges.iter().find(|it| it.contains(&offset))?;
            (offset == range.start || module.data()[offset - 1] == end).then_some(end)
        })
    })
}

/// The text in a buffer on the stack or among variables, if it looks like one.
fn text_at(machine: &Machine, address: u16) -> Option<&[u8]> {
    let text = machine.memory.string(address);
    let is_printable = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    (text.len() >= SHORTEST_TEXT && text.iter().all(is_printable)).then_some(text)
}

/// What a word points at, if that is anything with a name or a text.
fn referent(machine: &Machine, word: u16, text_limit: usize) -> Option<String> {
    if machine.is_object(word) {
        return Some(machine.object_name(word));
    }
    if machine.heap.holds(word, Owner::Kernel) {
        return Some(quoted(machine, machine.memory.string(word), text_limit));
    }
    match literal_at(machine, word)? {
        SAID_END => Some(machine.describe_word_string(word)),
        _ => Some(quoted(machine, machine.memory.string(word), text_limit)),
    }
}

/// A number, with the text that it points at if it may be the address of a buffer.
fn number(machine: &Machine, word: u16, text_limit: usize) -> String {
    let is_local = |script: &LoadedScript| {
        usize::from(word.wrapping_sub(script.locals())) < 2 * script.image.module.variable_count()
    };
    let is_variable = word.is_multiple_of(2)
        && ((STACK_START..machine.stack_extent()).contains(&word)
            || machine.loaded_scripts().any(is_local));
    match is_variable.then(|| text_at(machine, word)).flatten() {
        Some(text) => format!("{}->{}", word as i16, quoted(machine, text, text_limit)),
        None => (word as i16).to_string(),
    }
}

/// For a line of several values.
pub fn brief(machine: &Machine, word: u16) -> String {
    let list = || {
        machine
            .heap
            .holds(word, Owner::List)
            .then(|| "a list".into())
    };
    (referent(machine, word, BRIEF_TEXT).or_else(list))
        .unwrap_or_else(|| number(machine, word, BRIEF_TEXT))
}

pub fn briefs(machine: &Machine, words: &[u16]) -> String {
    let words: Vec<_> = words.iter().map(|&word| brief(machine, word)).collect();
    words.join(" ")
}

fn describe(machine: &Machine, word: u16) -> String {
    let list = || {
        let is_list = machine.heap.holds(word, Owner::List);
        let values = is_list.then(|| machine.list_values(word).ok())??;
        Some(format!("a list of ({})", briefs(machine, &values)))
    };
    match referent(machine, word, usize::MAX).or_else(list) {
        Some(referent) => format!("{referent} at ${word:04x}"),
        None => number(machine, word, usize::MAX),
    }
}

fn styled(machine: &Machine, word: u16, style: Style) -> String {
    match style {
        Style::Natural => describe(machine, word),
        Style::Brief => brief(machine, word),
        Style::Signed => (word as i16).to_string(),
        Style::Unsigned => word.to_string(),
        Style::Hex => format!("${word:04x}"),
        Style::Character => match u8::try_from(word) {
            Ok(byte @ b' '..) => format!("`{}", machine.code_page().decode_byte(byte)),
            _ => (word as i16).to_string(),
        },
        Style::String => quoted(machine, machine.memory.string(word), usize::MAX),
    }
}

pub fn show(machine: &Machine, value: Found, style: Style) -> String {
    let array = match value {
        Found::Place(place) if place.length > 1 => place,
        _ => return styled(machine, value.word(machine), style),
    };
    let element = |word| match style {
        Style::Natural => brief(machine, word),
        _ => styled(machine, word, style),
    };
    if style == Style::String {
        return element(array.address);
    }
    let mut parts = Vec::new();
    for run in array.words(machine).chunk_by(|a, b| a == b) {
        match run.len() {
            count @ SHORTEST_RUN.. => parts.push(format!("{} ({count} times)", element(run[0]))),
            count => parts.extend(vec![element(run[0]); count]),
        }
    }
    let text = text_at(machine, array.address).filter(|_| style == Style::Natural);
    let text = text.map(|text| format!(", as text {}", quoted(machine, text, usize::MAX)));
    format!("[{}]{}", parts.join(" "), text.unwrap_or_default())
}

/// A kernel call, as it would be written.
pub fn call(machine: &Machine, name: &str, arguments: &[u16]) -> String {
    let call = format!("{name} {}", briefs(machine, arguments));
    format!("({})", call.trim_end())
}
