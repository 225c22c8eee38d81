//! The values of numbers, characters and strings.

use std::num::IntErrorKind;

use sci_format::code_page::CodePage;

use crate::diagnostic::{Problem, Topic, Warning};
use crate::session::Session;
use crate::source::Pos;

/// The manual's limit, which sizes the interpreter's buffers.
pub const MAX_TEXT_BYTES: usize = 2000;

/// The error completes a sentence that starts with the number.
#[inline]
pub fn number(text: &str) -> Result<u16, &'static str> {
    const TOO_LARGE: &str = "does not fit 16 bits: numbers run from -32768 to 65535";
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (digits, radix) = match unsigned.as_bytes().first() {
        Some(b'$') => (&unsigned[1..], 16),
        Some(b'%') => (&unsigned[1..], 2),
        _ => (unsigned, 10),
    };
    match u16::from_str_radix(digits, radix) {
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Err(TOO_LARGE),
        Ok(value) if !digits.starts_with('+') => match unsigned.len() == text.len() {
            true => Ok(value),
            false if value <= 0x8000 => Ok(value.wrapping_neg()),
            false => Err(TOO_LARGE),
        },
        _ => Err("is not a number: write 1024, $400 or %10000000000"),
    }
}

/// The value of what follows a backquote. Keys with no character have their PC scan code in the high byte.
pub fn character(text: &str, code_page: CodePage) -> Option<u16> {
    const KEYBOARD_ROWS: [(&str, u16); 4] = [
        ("1234567890", 120),
        ("qwertyuiop", 16),
        ("asdfghjkl", 30),
        ("zxcvbnm", 44),
    ];
    const BEFORE_F1: u16 = 58;
    let mut characters = text.chars();
    match (characters.next()?, characters.as_str()) {
        (alone, "") => code_page.encode_char(alone).map(u16::from),
        ('^', letter) => letter.bytes().next().map(|letter| u16::from(letter & 0x1f)),
        ('@', key) => {
            let key = key.to_ascii_lowercase();
            KEYBOARD_ROWS
                .iter()
                .find_map(|(row, first)| Some((first + row.find(&key)? as u16) << 8))
        }
        (_, "a" | "A") => Some((BEFORE_F1 + 10) << 8),
        (_, digits) => match digits.parse().ok()? {
            0 => Some((BEFORE_F1 + 10) << 8),
            key @ 1..=10 => Some((BEFORE_F1 + key) << 8),
            _ => None,
        },
    }
}

/// The warning for `` `#a ``, which counts the function keys in hexadecimal.
pub fn lettered_key(written: &str, pos: Pos) -> Option<Problem> {
    written.eq_ignore_ascii_case("`#a").then(|| {
        let message = format!("{written} is taken for F10");
        Problem::warning(Warning::UnknownEscape, pos, message).note("write `#0")
    })
}

pub fn lone_backquote(pos: Pos) -> Problem {
    let message = "a backquote at the end of a line is taken for the line feed";
    Problem::warning(Warning::UnknownEscape, pos, message).note("write 10")
}

/// What stands between the delimiters of the literal that starts `text`; `None` if it never ends.
pub fn body(text: &str) -> Option<&str> {
    let bytes = text.as_bytes();
    let end = if bytes[0] == b'{' { b'}' } else { bytes[0] };
    let mut at = 1;
    loop {
        at += memchr::memchr2(end, b'\\', bytes.get(at..)?)?;
        if bytes[at] == end {
            return Some(&text[1..at]);
        }
        at += 2;
    }
}

pub fn describe(character: char) -> String {
    match character {
        '!'..='~' => format!("`{character}`"),
        _ if character.is_control() => {
            format!("the control character U+{:04X}", u32::from(character))
        }
        _ => format!("`{character}` (U+{:04X})", u32::from(character)),
    }
}

pub const NO_CENTRED_FIELD: &str = "`Format` has no `%=` in Sierra's interpreter";

/// Replaces `out` with the bytes of the string at `pos`.
pub fn text(session: &Session, pos: Pos, out: &mut Vec<u8>, problems: &mut Vec<Problem>) {
    let file = session.sources.get(pos.file);
    let code_page = session.settings.code_page;
    let body = body(session.sources.text_from(pos)).unwrap_or_default();
    let (mut at, mut after_space) = (0, false);
    let mut is_foreign = false;
    out.clear();
    let is_plain = |(index, byte): (usize, u8)| {
        matches!(byte, b'!'..=b'[' | b'`'..=b'~')
            | (byte == b' ') & (body.as_bytes().get(index + 1) != Some(&b' '))
    };
    if body
        .bytes()
        .enumerate()
        .fold(true, |all, byte| all & is_plain(byte))
    {
        out.extend(body.as_bytes());
        at = body.len();
    }
    while let Some(&byte) = body.as_bytes().get(at) {
        let is_space = matches!(byte, b' ' | b'\t' | b'\n');
        at += match byte {
            b'\\' => escape(&body[at + 1..], file.is_companion(), out).unwrap_or_else(|| {
                let problem = Problem::warning(
                    Warning::UnknownEscape,
                    pos.plus(1 + at),
                    "this is no escape, so the backslash is kept",
                );
                problems.push(problem.note("write `\\\\` for a backslash"));
                out.push(b'\\');
                1
            }),
            0x80.. => wide_character(
                &body[at..],
                pos.plus(1 + at),
                code_page,
                &mut is_foreign,
                out,
                problems,
            ),
            _ if is_space && after_space => 1,
            _ => {
                out.push(if is_space || byte == b'_' { b' ' } else { byte });
                1
            }
        };
        after_space = is_space;
    }
    if has_centred_field(out) {
        let problem = Topic::SierraInterpreter.warning(pos, NO_CENTRED_FIELD);
        problems.push(problem.note("pad the text with spaces, or centre it where it is displayed"));
    }
    if out.len() > MAX_TEXT_BYTES {
        let message = format!(
            "this text has {} bytes, and the limit is {MAX_TEXT_BYTES}",
            out.len()
        );
        problems.push(Problem::error(pos, message));
    }
    if file.legacy
        && code_page == CodePage::default()
        && !body.is_ascii()
        && looks_like_windows(out)
    {
        let message = "this text looks like a Windows code page; its bytes are kept, but SCI fonts use code page 437";
        problems.push(
            Problem::warning(Warning::CodePage, pos, message)
                .note("save the file as UTF-8 to have it converted, or name the fonts' code page with --code-page"),
        );
    }
}

/// Whether a text has a field such as `%=8s`.
fn has_centred_field(mut text: &[u8]) -> bool {
    while let Some(at) = memchr::memchr(b'%', text) {
        if let [b'=', field @ ..] = &text[at + 1..] {
            let conversion = field.iter().find(|byte| !byte.is_ascii_digit());
            if conversion.is_some_and(|letter| b"cdsux".contains(letter)) {
                return true;
            }
        }
        text = text.get(at + 2..).unwrap_or_default();
    }
    false
}

/// Gives the bytes of source taken, with the backslash that stood before `rest`.
fn escape(rest: &str, companion: bool, out: &mut Vec<u8>) -> Option<usize> {
    let hex = rest
        .get(..2)
        .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
    if let Some(digits) = hex {
        out.push(u8::from_str_radix(digits, 16).ok()?);
        return Some(3);
    }
    match *rest.as_bytes().first()? {
        b'n' => out.push(b'\n'),
        b't' => out.push(b'\t'),
        // Decompilers write `\r` for the one byte.
        b'r' if companion => out.push(b'\r'),
        b'r' => out.extend(b"\r\n"),
        itself if itself.is_ascii_punctuation() || itself == b' ' => out.push(itself),
        _ => return None,
    }
    Some(2)
}

fn wide_character(
    rest: &str,
    pos: Pos,
    code_page: CodePage,
    is_foreign: &mut bool,
    out: &mut Vec<u8>,
    problems: &mut Vec<Problem>,
) -> usize {
    let character = rest.chars().next().unwrap_or(' ');
    match code_page.encode_char(character) {
        Some(byte) => out.push(byte),
        None => {
            let message = format!(
                "{} is not in code page {code_page}, the game's character set",
                describe(character)
            );
            let mut problem = Problem::error(pos, message).note(match character {
                '“' | '”' | '„' => "this is a typographic quote; write \\\"",
                '‘' | '’' => "this is a typographic quote; write '",
                '–' | '—' | '−' => "this is a typographic dash; write -",
                '…' => "write three full stops",
                _ => "for a glyph of your own font, write its code as two hex digits: \\8f",
            });
            let advice = CodePage::advice_for(character).filter(|_| character.is_alphabetic());
            // A string in another alphabet has one mistake, not one for each letter.
            let is_repeat = advice.is_some() && std::mem::replace(is_foreign, true);
            if let Some(advice) = advice {
                problem = problem.note(advice);
            }
            problems.extend((!is_repeat).then_some(problem));
        }
    }
    character.len_utf8()
}

/// Windows has accented letters where DOS has lines and Greek, and an apostrophe where DOS has `Æ`.
fn looks_like_windows(text: &[u8]) -> bool {
    const SHARP_S: u8 = 0xe1;
    let accented = |byte: u8| byte >= 0xc0 && byte != SHARP_S;
    text.windows(2).any(|pair| {
        let (first, second) = (pair[0], pair[1]);
        first.is_ascii_lowercase() && (accented(second) || second == 0x92)
            || accented(first) && second.is_ascii_lowercase()
    })
}
