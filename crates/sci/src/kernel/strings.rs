//! Strings in memory, and in text resources.

use super::{Args, Binding, Inline, is_later};
use crate::machine::Owner;
use crate::machine::memory::FIRST_POINTER;
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("StrLen", length).direct(),
    Binding::value("StrEnd", end).direct(),
    Binding::value("StrCat", concatenate).direct(),
    Binding::value("StrCmp", compare).direct(),
    Binding::value("StrCpy", copy).direct(),
    Binding::value("StrAt", at).inline(Inline::Byte),
    Binding::value("ReadNumber", read_number).direct(),
    Binding::value("GetFarText", get_far_text).direct(),
    Binding::value("Format", super::format::format).direct(),
];

/// Whether a kernel call may write to this address. Null and small numbers are left alone.
pub fn is_buffer(machine: &Machine, address: u16) -> Result<bool> {
    if address < FIRST_POINTER {
        machine.tolerate(|| format!("{address} is not the address of a buffer"))?;
    }
    Ok(address >= FIRST_POINTER)
}

/// Writes a string to a buffer that a script has passed, and gives the buffer.
pub fn put_string(machine: &mut Machine, buffer: u16, text: &[u8]) -> Result<u16> {
    if is_buffer(machine, buffer)? {
        machine.memory.set_string(buffer, text);
    }
    Ok(buffer)
}

fn length(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(machine.memory.string(args.get(0)).len() as u16)
}

fn end(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(args.get(0).wrapping_add(length(machine, args)?))
}

/// Copies at most `limit` bytes of a string, and ends the copy.
fn copy_string(machine: &mut Machine, from: u16, to: u16, limit: usize) {
    let length = machine.memory.string(from).len().min(limit);
    machine.memory.copy(from, to, length);
    machine.memory.set_byte(to.saturating_add(length as u16), 0);
}

fn concatenate(machine: &mut Machine, args: Args) -> Result<u16> {
    if is_buffer(machine, args.get(0))? {
        let end = end(machine, args)?;
        copy_string(machine, args.get(1), end, usize::MAX);
    }
    Ok(args.get(0))
}

/// The difference of the first bytes that differ, which are signed.
///
/// Sierra's limit is off by one both ways: the last byte within it is never found to differ, and
/// if all within it are equal, the next one decides.
fn compare(machine: &mut Machine, args: Args) -> Result<u16> {
    if is_later(machine) {
        return Ok(compare_after_sci0(machine, args));
    }
    let bytes = |index| machine.memory.string(args.get(index)).iter().chain(&[0]);
    let differences =
        (bytes(0).zip(bytes(1))).map(|(&a, &b)| i16::from(a as i8) - i16::from(b as i8));
    let Some((place, difference)) = differences.enumerate().find(|&(_, it)| it != 0) else {
        return Ok(0);
    };
    let limit = args.optional(2).map_or(usize::MAX, usize::from);
    let is_misjudged = place + 1 == limit || place == limit;
    if is_misjudged {
        machine.warn_of_difference(
            "the strings first differ at the limit, which Sierra's interpreter misjudges and ScummVM does not",
        )?;
    }
    Ok(if (place < limit) != is_misjudged {
        difference as u16
    } else {
        0
    })
}

/// Bytes have no sign, and the limit is exact.
fn compare_after_sci0(machine: &Machine, args: Args) -> u16 {
    let bytes = |index| machine.memory.string(args.get(index)).iter().chain(&[0]);
    let limit = args.optional(2).map_or(usize::MAX, usize::from);
    let pair = bytes(0).zip(bytes(1)).take(limit).find(|(a, b)| a != b);
    pair.map_or(0, |(&a, &b)| u16::from(a).wrapping_sub(b.into()))
}

/// A positive third argument limits the length. A copy that is shorter is ended twice. After SCI0,
/// a negative one counts bytes to copy, whatever they are.
fn copy(machine: &mut Machine, args: Args) -> Result<u16> {
    let (to, from) = (args.get(0), args.get(1));
    if !is_buffer(machine, to)? {
        return Ok(to);
    }
    let limit = match args.signed(2) {
        count @ ..=-1 if is_later(machine) => {
            machine.memory.copy(from, to, count.unsigned_abs().into());
            return Ok(to);
        }
        limit @ 1.. => limit as usize,
        _ => usize::MAX,
    };
    let length = machine.memory.string(from).len();
    copy_string(machine, from, to, limit);
    if args.len() > 2 && length < limit {
        (machine.memory).set_byte(to.saturating_add(length as u16).saturating_add(1), 0);
    }
    if args.len() > 2 && args.signed(2) <= 0 {
        machine.warn_of_difference(
            "a limit below 1 copies the whole string in Sierra's interpreter, and that many bytes in ScummVM",
        )?;
    }
    Ok(to)
}

/// Gives a byte, and replaces it if there is a third argument.
fn at(machine: &mut Machine, args: Args) -> Result<u16> {
    let address = args.get(0).wrapping_add(args.get(1));
    let old = machine.memory.byte(address);
    if args.len() > 2 && is_buffer(machine, address)? {
        machine.memory.set_byte(address, args.get(2) as u8);
    }
    Ok(old.into())
}

fn read_number(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(parse_number(machine.memory.string(args.get(0))))
}

/// The decimal or `$` hexadecimal number at the start of a text, modulo 65536.
fn parse_number(text: &[u8]) -> u16 {
    let text = &text[text.iter().take_while(|&&byte| byte == b' ').count()..];
    let unsigned = text.strip_prefix(b"-");
    let digits = unsigned.unwrap_or(text);
    let (radix, digits) = digits
        .strip_prefix(b"$")
        .map_or((10, digits), |hex| (16, hex));
    let digits = digits
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(radix));
    let value = digits.fold(0u32, |value, digit| (value * radix + digit) & 0xffff) as u16;
    unsigned.map_or(value, |_| value.wrapping_neg())
}

/// Without a buffer, the text gets a block of the heap.
fn get_far_text(machine: &mut Machine, args: Args) -> Result<u16> {
    let text = machine.far_text(args.get(0), args.get(1))?;
    let buffer = match args.get(2) {
        0 => machine.allocate(text.len() + 1, Owner::Kernel)?,
        buffer => buffer,
    };
    put_string(machine, buffer, &text)
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_read_up_to_the_first_stranger() {
        let texts = ["  42x", "-17", "$fF", "-$10", "", "x1", "65537", "1 2"];
        let numbers = texts.map(|text| super::parse_number(text.as_bytes()) as i16);
        assert_eq!(numbers, [42, -17, 255, -16, 0, 0, 1, 1]);
    }
}
