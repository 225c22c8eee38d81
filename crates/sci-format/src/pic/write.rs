//! Drawing commands to bytes.

use super::{Command, Encoding, MAX_PEN_SIZE, PALETTE_COUNT, PALETTE_SIZE, Pen, Point, Stamp, op};
use crate::bytes::WriteWords;
use crate::view::Cel;
use crate::{FormatError, Result};

/// Why a command has no encoding.
type Encoded = std::result::Result<Vec<u8>, &'static str>;

const BAD_POINT: &str = "a point or a texture number is out of range";
const BAD_ENTRY: &str = "a palette entry is out of range";

pub(super) fn commands(commands: &[Command]) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    let mut pen = Pen::default();
    for (index, each) in commands.iter().enumerate() {
        if let Command::Pen(new) = each {
            pen = *new;
        }
        let bytes = command(each, pen)
            .map_err(|cause| FormatError::new(out.len(), format!("command {index}: {cause}")))?;
        out.extend(bytes);
    }
    out.push(op::END);
    Ok(out)
}

pub fn command(command: &Command, pen: Pen) -> Encoded {
    let is_entry = |index: u8| usize::from(index) < PALETTE_COUNT * PALETTE_SIZE;
    Ok(match *command {
        Command::Visual(Some(index)) => vec![op::VISUAL, index],
        Command::Priority(Some(16..)) | Command::Control(Some(16..)) => {
            return Err("a priority or control value is above 15");
        }
        Command::Priority(Some(value)) => vec![op::PRIORITY, value],
        Command::Control(Some(value)) => vec![op::CONTROL, value],
        Command::Visual(None) => vec![op::NO_VISUAL],
        Command::Priority(None) => vec![op::NO_PRIORITY],
        Command::Control(None) => vec![op::NO_CONTROL],
        Command::Lines(ref points) => lines(points)?,
        Command::Fill(ref points) => {
            path(op::FILL, Encoding::Absolute, &plain(points), false).ok_or(BAD_POINT)?
        }
        Command::Pen(_) if pen.size > MAX_PEN_SIZE => return Err("the pen is too large"),
        Command::Pen(_) => {
            let shape = u8::from(pen.rectangle) * op::PEN_RECTANGLE;
            let texture = u8::from(pen.textured) * op::PEN_TEXTURED;
            vec![op::PEN, pen.size | shape | texture]
        }
        Command::Stamps(ref marks) => stamps(marks, pen)?,
        Command::PaletteEntries(ref entries) => {
            if !entries.iter().all(|&(index, _)| is_entry(index)) {
                return Err(BAD_ENTRY);
            }
            let pairs = entries.iter().flat_map(|&pair| <[u8; 2]>::from(pair));
            extended(op::PALETTE_ENTRIES, &pairs.collect::<Vec<_>>())
        }
        Command::Palette { number, .. } if usize::from(number) >= PALETTE_COUNT => {
            return Err("the palette number is out of range");
        }
        Command::Palette { number, entries } => {
            extended(op::PALETTE, &[&[number], &entries[..]].concat())
        }
        Command::Monochrome { opcode, ref data } => {
            if op::monochrome_size(opcode) != Some(data.len()) {
                return Err("there is no such monochrome command");
            }
            extended(opcode, data)
        }
        Command::Cel { at, ref cel } => embedded_cel(at, cel)?,
        Command::PriorityTable(table) => extended(op::PRIORITY_TABLE, &table),
    })
}

pub fn extended(opcode: u8, data: &[u8]) -> Vec<u8> {
    [&[op::EXTENDED, opcode], data].concat()
}

fn embedded_cel(at: Point, cel: &Cel) -> Encoded {
    let mut body = Vec::new();
    cel.write_header(&mut body);
    body.push(0);
    (cel.write_runs(&mut body)).map_err(|_| "the cel's pixels are not valid")?;
    let mut out = extended(op::CEL, &absolute(at)?);
    out.push_u16(u16::try_from(body.len()).map_err(|_| "the cel exceeds 64 KB")?);
    out.extend(body);
    Ok(out)
}

pub fn absolute(at: Point) -> Encoded {
    let mut out = Vec::new();
    point(&mut out, Encoding::Absolute, at, at).ok_or(BAD_POINT)?;
    Ok(out)
}

fn plain(points: &[Point]) -> Vec<Stamp> {
    points.iter().map(|&at| Stamp { at, texture: 0 }).collect()
}

fn lines(points: &[Point]) -> Encoded {
    if points.is_empty() {
        return Err("a line has no point");
    }
    let opcodes = [op::SHORT_LINES, op::MEDIUM_LINES, op::ABSOLUTE_LINES];
    shortest(opcodes, &plain(points), false)
}

fn stamps(stamps: &[Stamp], pen: Pen) -> Encoded {
    if stamps.is_empty() {
        return Ok(vec![op::ABSOLUTE_STAMPS]);
    }
    let opcodes = [op::SHORT_STAMPS, op::MEDIUM_STAMPS, op::ABSOLUTE_STAMPS];
    shortest(opcodes, stamps, pen.textured)
}

fn shortest(opcodes: [u8; 3], stamps: &[Stamp], textured: bool) -> Encoded {
    let encodings = [Encoding::Short, Encoding::Medium, Encoding::Absolute];
    (opcodes.into_iter().zip(encodings))
        .find_map(|(opcode, encoding)| path(opcode, encoding, stamps, textured))
        .ok_or(BAD_POINT)
}

/// `None` if a step is too long for the encoding, or would read as an opcode.
fn path(opcode: u8, encoding: Encoding, stamps: &[Stamp], textured: bool) -> Option<Vec<u8>> {
    let first_is_optional = matches!(opcode, op::FILL | op::ABSOLUTE_STAMPS);
    let mut out = vec![opcode];
    let mut last = None;
    for stamp in stamps {
        let start = out.len();
        if textured {
            out.push(stamp.texture.checked_mul(2)?);
        }
        match last {
            Some(from) => point(&mut out, encoding, from, stamp.at)?,
            None => point(&mut out, Encoding::Absolute, stamp.at, stamp.at)?,
        }
        if out[start] >= op::FIRST && (last.is_some() || first_is_optional) {
            return None;
        }
        last = Some(stamp.at);
    }
    Some(out)
}

fn point(out: &mut Vec<u8>, encoding: Encoding, from: Point, to: Point) -> Option<()> {
    let signed = |step: i16, sign: u8| {
        let magnitude = u8::try_from(step.unsigned_abs()).ok();
        Some(magnitude.filter(|&m| m < sign)? | if step < 0 { sign } else { 0 })
    };
    let twelve_bits = |value: i16| (0..0x1000).contains(&value).then(|| value.to_be_bytes());
    let (dx, dy) = (to.x.wrapping_sub(from.x), to.y.wrapping_sub(from.y));
    match encoding {
        Encoding::Short => out.push(signed(dx, 8)? << 4 | signed(dy, 8)?),
        Encoding::Medium => out.extend([signed(dy, 0x80)?, i8::try_from(dx).ok()? as u8]),
        Encoding::Absolute => {
            let ([x_high, x], [y_high, y]) = (twelve_bits(to.x)?, twelve_bits(to.y)?);
            out.extend([x_high << 4 | y_high, x, y]);
        }
    }
    Some(())
}
