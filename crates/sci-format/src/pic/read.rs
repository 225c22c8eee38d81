//! Bytes to drawing commands.

use super::{Command, Encoding, MAX_PEN_SIZE, PALETTE_COUNT, PALETTE_SIZE, Pen, Point, Stamp, op};
use crate::bytes::Reader;
use crate::view::Cel;
use crate::{FormatError, Result};

pub(super) fn commands(data: &[u8]) -> Result<Vec<Command>> {
    let reader = &mut Reader::new(data);
    let mut commands = Vec::new();
    let mut pen = Pen::default();
    while let Some(command) = command(reader, &mut pen)? {
        commands.push(command);
    }
    Ok(commands)
}

/// None at the end mark.
pub fn command(reader: &mut Reader, pen: &mut Pen) -> Result<Option<Command>> {
    let start = reader.position();
    Ok(Some(match reader.u8()? {
        op::VISUAL => Command::Visual(Some(reader.u8()?)),
        op::NO_VISUAL => Command::Visual(None),
        op::PRIORITY => Command::Priority(Some(reader.u8()? & 15)),
        op::NO_PRIORITY => Command::Priority(None),
        op::CONTROL => Command::Control(Some(reader.u8()? & 15)),
        op::NO_CONTROL => Command::Control(None),
        op::SHORT_LINES => lines(reader, Encoding::Short)?,
        op::MEDIUM_LINES => lines(reader, Encoding::Medium)?,
        op::ABSOLUTE_LINES => lines(reader, Encoding::Absolute)?,
        op::SHORT_STAMPS => stamps(reader, Encoding::Short, *pen)?,
        op::MEDIUM_STAMPS => stamps(reader, Encoding::Medium, *pen)?,
        op::ABSOLUTE_STAMPS => stamps(reader, Encoding::Absolute, *pen)?,
        op::FILL => Command::Fill(operands(reader, absolute)?),
        op::PEN => {
            let code = reader.u8()?;
            *pen = Pen {
                size: code & MAX_PEN_SIZE,
                rectangle: code & op::PEN_RECTANGLE != 0,
                textured: code & op::PEN_TEXTURED != 0,
            };
            Command::Pen(*pen)
        }
        op::EXTENDED => extended(reader)?,
        op::END => return Ok(None),
        other => {
            let cause = format!("${other:02x} is not a drawing command");
            return Err(FormatError::new(start, cause));
        }
    }))
}

fn extended(reader: &mut Reader) -> Result<Command> {
    Ok(match reader.u8()? {
        op::PALETTE_ENTRIES => {
            Command::PaletteEntries(operands(reader, |r| Ok((palette_index(r)?, r.u8()?)))?)
        }
        op::PALETTE => {
            let number = reader.u8()?;
            if usize::from(number) >= PALETTE_COUNT {
                return Err(reader.error(format!("there is no palette {number}")));
            }
            let entries = array(reader)?;
            Command::Palette { number, entries }
        }
        op::CEL => {
            let at = absolute(reader)?;
            let size = reader.u16()?;
            let start = reader.position();
            let cel = embedded_cel(Reader::new(reader.bytes(size.into())?))
                .map_err(|error| FormatError::new(start + error.offset, error.cause))?;
            Command::Cel { at, cel }
        }
        op::PRIORITY_TABLE => Command::PriorityTable(array(reader)?),
        opcode => {
            let size = op::monochrome_size(opcode)
                .ok_or_else(|| reader.error(format!("there is no extended command {opcode}")))?;
            let data = reader.bytes(size)?.to_vec();
            Command::Monochrome { opcode, data }
        }
    })
}

fn embedded_cel(mut reader: Reader) -> Result<Cel> {
    let mut cel = Cel::read_header(&mut reader)?;
    reader.u8()?;
    cel.read_runs(&mut reader)?;
    Ok(cel)
}

pub fn array<const N: usize>(reader: &mut Reader) -> Result<[u8; N]> {
    let bytes = reader.bytes(N)?;
    Ok(std::array::from_fn(|index| bytes[index]))
}

fn palette_index(reader: &mut Reader) -> Result<u8> {
    let index = reader.u8()?;
    if usize::from(index) >= PALETTE_COUNT * PALETTE_SIZE {
        return Err(reader.error(format!("there is no palette entry {index}")));
    }
    Ok(index)
}

fn has_operand(reader: &Reader) -> bool {
    reader.peek().is_some_and(|byte| byte < op::FIRST)
}

pub fn operands<T>(reader: &mut Reader, one: impl Fn(&mut Reader) -> Result<T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    while has_operand(reader) {
        all.push(one(reader)?);
    }
    Ok(all)
}

fn lines(reader: &mut Reader, encoding: Encoding) -> Result<Command> {
    let mut at = absolute(reader)?;
    let mut points = vec![at];
    while has_operand(reader) {
        at = point(reader, encoding, at)?;
        points.push(at);
    }
    Ok(Command::Lines(points))
}

fn stamps(reader: &mut Reader, encoding: Encoding, pen: Pen) -> Result<Command> {
    let mut stamps: Vec<Stamp> = Vec::new();
    while has_operand(reader) || (stamps.is_empty() && encoding != Encoding::Absolute) {
        let texture = if pen.textured { reader.u8()? >> 1 } else { 0 };
        let at = match stamps.last() {
            Some(last) => point(reader, encoding, last.at)?,
            None => absolute(reader)?,
        };
        stamps.push(Stamp { at, texture });
    }
    Ok(Command::Stamps(stamps))
}

pub fn absolute(reader: &mut Reader) -> Result<Point> {
    let [high, x, y] = array(reader)?.map(i16::from);
    Ok(Point::new(high >> 4 << 8 | x, (high & 15) << 8 | y))
}

fn point(reader: &mut Reader, encoding: Encoding, from: Point) -> Result<Point> {
    let signed = |bits: u8, sign: u8| {
        let magnitude = i16::from(bits & (sign - 1));
        if bits & sign == 0 {
            magnitude
        } else {
            -magnitude
        }
    };
    let (dx, dy) = match encoding {
        Encoding::Absolute => return absolute(reader),
        Encoding::Short => {
            let both = reader.u8()?;
            (signed(both >> 4, 8), signed(both & 15, 8))
        }
        Encoding::Medium => {
            let [y, x] = array(reader)?;
            (i16::from(x as i8), signed(y, 0x80))
        }
    };
    Ok(Point::new(from.x.wrapping_add(dx), from.y.wrapping_add(dy)))
}
