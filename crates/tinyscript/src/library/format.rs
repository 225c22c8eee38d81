//! Format specs in f-strings: `[[fill]align][sign][z][#][0][width][grouping][.precision][type]`.

use super::builtins::{character, excerpt};
use crate::error::{Outcome, fault};
use crate::limits::FLOAT_PRECISION;
use crate::runtime::{Text, Value, World, check_length, float_repr};
use num_traits::Signed;

/// The first argument, laid out as the second says.
pub fn format(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let (value, text) = (&arguments[0], &*arguments[1].as_text()?.to_string());
    if text.is_empty() {
        return Text::value(value.to_string());
    }
    let Some(spec) = Spec::parse(text) else {
        return fault(format!("{} is not a format spec", excerpt(text)));
    };
    check_length(
        spec.width
            .saturating_mul(spec.fill.map_or(1, char::len_utf8)),
    )?;
    let formatted = match (value, spec.kind) {
        (Value::Text(text), None | Some('s')) => spec.string(&text.to_string()),
        (_, None | Some('b' | 'c' | 'd' | 'n' | 'o' | 'x' | 'X')) if value.is_integer() => {
            spec.integer(value)?
        }
        (_, None | Some('e' | 'E' | 'f' | 'F' | 'g' | 'G' | 'n' | '%')) if value.is_number() => {
            spec.float(value.to_f64()?)?
        }
        _ => None,
    };
    match formatted {
        Some(formatted) => Text::value(formatted),
        None => fault(format!(
            "the format spec {} does not suit {}",
            excerpt(text),
            value.kind()
        )),
    }
}

#[derive(Default)]
struct Spec {
    fill: Option<char>,
    align: Option<char>,
    sign: Option<char>,
    no_negative_zero: bool,
    alternate: bool,
    zero_padded: bool,
    width: usize,
    grouping: Option<char>,
    precision: Option<usize>,
    kind: Option<char>,
}

/// Removes the first character of `text` if it is one of `choices`.
fn take(text: &mut &str, choices: &str) -> Option<char> {
    let first = text.chars().next().filter(|&c| choices.contains(c))?;
    *text = &text[first.len_utf8()..];
    Some(first)
}

fn take_number(text: &mut &str) -> Option<usize> {
    let digits;
    (digits, *text) = text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
}

// The methods that format give `None` for a spec that does not suit the type.
impl Spec {
    fn parse(mut text: &str) -> Option<Spec> {
        const ALIGNMENTS: &str = "<>=^";
        let mut spec = Spec::default();
        let mut rest = text.chars();
        let first = rest.next();
        if rest.as_str().starts_with(|c| ALIGNMENTS.contains(c)) {
            (spec.fill, text) = (first, rest.as_str());
        }
        let text = &mut text;
        spec.align = take(text, ALIGNMENTS);
        spec.sign = take(text, "+- ");
        spec.no_negative_zero = take(text, "z").is_some();
        spec.alternate = take(text, "#").is_some();
        spec.zero_padded = spec.fill.is_none() && take(text, "0").is_some();
        spec.width = take_number(text).unwrap_or(0);
        spec.grouping = take(text, ",_");
        if take(text, ".").is_some() {
            spec.precision = Some(take_number(text)?);
        }
        spec.kind = take(text, "bcdeEfFgGnosxX%");
        let grouping_fits = !matches!(
            (spec.grouping, spec.kind),
            (Some(_), Some('c' | 'n' | 's')) | (Some(','), Some('b' | 'o' | 'x' | 'X'))
        );
        (text.is_empty() && grouping_fits).then_some(spec)
    }

    fn string(&self, text: &str) -> Option<String> {
        let numeric = self.sign.is_some() || self.grouping.is_some() || self.align == Some('=');
        if numeric || self.alternate || self.no_negative_zero {
            return None;
        }
        let shown: String = text
            .chars()
            .take(self.precision.unwrap_or(usize::MAX))
            .collect();
        Some(self.pad("", &shown, self.align.unwrap_or('<')))
    }

    fn integer(&self, value: &Value) -> Outcome<Option<String>> {
        if self.precision.is_some() || self.no_negative_zero {
            return Ok(None);
        }
        let (radix, prefix, group) = match self.kind {
            Some('c') if self.sign.is_some() || self.alternate => return Ok(None),
            Some('c') => {
                return Ok(Some(self.number(
                    false,
                    "",
                    "",
                    &character(value)?.to_string(),
                    3,
                )));
            }
            Some('b') => (2, "0b", 4),
            Some('o') => (8, "0o", 4),
            Some('x') => (16, "0x", 4),
            Some('X') => (16, "0X", 4),
            _ => (10, "", 3),
        };
        let number = value.to_big()?;
        let digits = self.cased(number.magnitude().to_str_radix(radix));
        let prefix = if self.alternate { prefix } else { "" };
        Ok(Some(self.number(
            number.is_negative(),
            prefix,
            &digits,
            "",
            group,
        )))
    }

    fn float(&self, number: f64) -> Outcome<Option<String>> {
        if self
            .precision
            .is_some_and(|precision| precision > FLOAT_PRECISION)
        {
            return fault(format!(
                "the precision is too large: the limit is {FLOAT_PRECISION}"
            ));
        }
        let percent = self.kind == Some('%');
        let size = if percent {
            number.abs() * 100.0
        } else {
            number.abs()
        };
        let mut text = if size.is_finite() {
            self.float_digits(size)
        } else {
            float_repr(size)
        };
        let is_zero = text.parse() == Ok(0.0);
        let negative =
            number.is_sign_negative() && !number.is_nan() && !(is_zero && self.no_negative_zero);
        text.extend(percent.then_some('%'));
        let text = self.cased(text);
        let (whole, rest) = text.split_at(
            text.find(|c: char| !c.is_ascii_digit())
                .unwrap_or(text.len()),
        );
        Ok(Some(self.number(negative, "", whole, rest, 3)))
    }

    /// A finite float that is not negative.
    fn float_digits(&self, size: f64) -> String {
        let precision = self.precision.unwrap_or(6);
        let mut text = match self.kind {
            Some('f' | 'F' | '%') => format!("{size:.precision$}"),
            Some('e' | 'E') => {
                let (digits, exponent) = scientific(size, precision);
                format!("{digits}e{exponent:+03}")
            }
            None if self.precision.is_none() => float_repr(size),
            _ => self.general(size, precision.max(1)),
        };
        if self.alternate && !text.contains('.') {
            text.insert(text.find('e').unwrap_or(text.len()), '.');
        }
        text
    }

    /// So many significant digits, with an exponent only where the size asks for one.
    fn general(&self, size: f64, significant: usize) -> String {
        let trimmed = |digits: String| match digits.contains('.') && !self.alternate {
            true => digits
                .trim_end_matches('0')
                .trim_end_matches('.')
                .to_owned(),
            false => digits,
        };
        // Without a type, one digit stays after the point, which leaves one fewer before it.
        let keeps_point = self.kind.is_none();
        let (digits, exponent) = scientific(size, significant - 1);
        if exponent < -4 || exponent >= significant as i32 - i32::from(keeps_point) {
            return format!("{}e{exponent:+03}", trimmed(digits));
        }
        let fixed = trimmed(format!(
            "{size:.0$}",
            (significant as i32 - 1 - exponent) as usize
        ));
        if keeps_point && !fixed.contains('.') {
            fixed + ".0"
        } else {
            fixed
        }
    }

    fn cased(&self, text: String) -> String {
        if self.kind.is_some_and(char::is_uppercase) {
            text.to_ascii_uppercase()
        } else {
            text
        }
    }

    fn fill(&self) -> char {
        self.fill
            .unwrap_or(if self.zero_padded { '0' } else { ' ' })
    }

    /// Signs, groups and pads a number whose whole part is `digits`.
    fn number(
        &self,
        negative: bool,
        prefix: &str,
        digits: &str,
        rest: &str,
        group: usize,
    ) -> String {
        let sign = if negative {
            Some('-')
        } else {
            self.sign.filter(|&sign| sign != '-')
        };
        let head: String = sign.into_iter().chain(prefix.chars()).collect();
        let align = self
            .align
            .unwrap_or(if self.zero_padded { '=' } else { '>' });
        let digits = match self.grouping {
            Some(separator) if !digits.is_empty() => {
                // Zeros that pad the digits are grouped like them.
                let width = if align == '=' && self.fill() == '0' {
                    self.width
                } else {
                    0
                };
                grouped(
                    digits,
                    separator,
                    group,
                    width.saturating_sub(head.len() + rest.len()),
                )
            }
            _ => digits.to_owned(),
        };
        self.pad(&head, &(digits + rest), align)
    }

    fn pad(&self, head: &str, body: &str, align: char) -> String {
        let missing = self.width.saturating_sub(head.len() + body.chars().count());
        let fill = |count: usize| self.fill().to_string().repeat(count);
        match align {
            '<' => format!("{head}{body}{}", fill(missing)),
            '=' => format!("{head}{}{body}", fill(missing)),
            '^' => format!(
                "{}{head}{body}{}",
                fill(missing / 2),
                fill(missing - missing / 2)
            ),
            _ => format!("{}{head}{body}", fill(missing)),
        }
    }
}

fn scientific(size: f64, precision: usize) -> (String, i32) {
    let text = format!("{size:.precision$e}");
    let (digits, exponent) = text
        .split_once('e')
        .expect("a finite float has an exponent");
    (
        digits.to_owned(),
        exponent.parse().expect("an exponent is an integer"),
    )
}

/// Separates `digits` into groups, adding leading zeros up to `width`.
fn grouped(digits: &str, separator: char, group: usize, width: usize) -> String {
    let mut backward = String::new();
    for (count, digit) in digits
        .chars()
        .rev()
        .chain(std::iter::repeat('0'))
        .enumerate()
    {
        if count >= digits.len() && backward.len() >= width {
            break;
        }
        if count > 0 && count % group == 0 {
            backward.push(separator);
        }
        backward.push(digit);
    }
    backward.chars().rev().collect()
}
