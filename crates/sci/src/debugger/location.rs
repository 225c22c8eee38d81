//! How code is named.

use std::str::FromStr;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// The frame's own instruction.
    Here,
    /// That line, or the next that has code. The file is a path or an end of one; `None` is the frame's.
    Line { file: Option<String>, number: u32 },
    /// A procedure, `Object::method`, or a kernel call.
    Name(String),
    /// `None` is the frame's script.
    Address { script: Option<u16>, address: u16 },
    /// Wherever that script is entered from another.
    Script(u16),
}

/// As it is typed: `room.sc:12`, `12`, `Name`, `script.003 $0042`, `$0042`, `script.003`, or nothing.
impl FromStr for Location {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim_start_matches('*');
        if text.is_empty() {
            return Ok(Self::Here);
        }
        if let Some(number) = script_number(text).filter(|_| text.starts_with("script")) {
            return Ok(Self::Script(number));
        }
        let address = match text.rsplit_once([':', ' ']) {
            Some((script, address)) => script_number(script).map(|it| (Some(it), address)),
            None => (text.starts_with('$') || text.starts_with("0x")).then_some((None, text)),
        };
        if let Some((script, address)) = address {
            let digits = address.trim_start_matches('$').trim_start_matches("0x");
            let address = u16::from_str_radix(digits, 16)
                .map_err(|_| format!("{digits} is not an address, which is in hex."))?;
            return Ok(Self::Address { script, address });
        }
        let (file, line) = text.rsplit_once(':').unwrap_or(("", text));
        let file = Some(file.trim_matches('"').to_owned()).filter(|it| !it.is_empty());
        Ok(match line.parse() {
            Ok(number) => Self::Line { file, number },
            Err(_) => Self::Name(text.into()),
        })
    }
}

fn script_number(text: &str) -> Option<u16> {
    let number = (text.strip_prefix("script.")).or(text.strip_prefix("script "));
    number.unwrap_or(text).trim().parse().ok()
}
