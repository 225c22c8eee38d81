//! A pic of any generation, and SCI1's format in 256 colours.
//!
//! That has SCI0's commands, with a colour where they have a palette entry, and extended commands
//! of its own.

use super::cel::Budget;
use super::{Cel, Palette, pic11};
use crate::bytes::{Reader, WriteWords};
use crate::pic::{self, Command, PRIORITY_TABLE_SIZE, Pen, Point, op, read, write};
use crate::profile::Art;
use crate::{FormatError, Result, signature};

/// The colour of a cleared screen in 256 colours.
pub const WHITE: u8 = 255;

const IGNORED: u8 = 0;
const BITMAP: u8 = 1;
const PALETTE: u8 = 2;
const EVEN_BANDS: u8 = 3;
const BANDS: u8 = 4;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Pic {
    pub steps: Vec<Step>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// In 256 colours, [`Command::Visual`] has the colour itself.
    Draw(Command),
    Palette(Palette),
    /// A bitmap in 256 colours by its top left corner.
    Bitmap {
        at: Point,
        cel: Cel,
        /// Its priority when the pic is added to another. None for the one that commands have set.
        priority: Option<u8>,
    },
    /// The priority bands divide these rows evenly.
    EvenBands {
        top: u16,
        bottom: u16,
    },
}

/// The [`Command::PriorityTable`] that divides the rows from `top` to `bottom` evenly.
pub fn even_bands(top: u16, bottom: u16) -> [u8; PRIORITY_TABLE_SIZE] {
    let height = usize::from(bottom.saturating_sub(top));
    std::array::from_fn(|band| {
        let row = usize::from(top) + (band * height).div_ceil(PRIORITY_TABLE_SIZE);
        row.try_into().unwrap_or(u8::MAX)
    })
}

impl From<pic::Pic> for Pic {
    fn from(pic: pic::Pic) -> Self {
        let steps = pic.commands.into_iter().map(Step::Draw).collect();
        Self { steps }
    }
}

impl Pic {
    /// The format of a pic in a game whose art is `usual`. Some SCI1.1 games keep SCI1's.
    pub fn format_of(data: &[u8], usual: Art) -> Art {
        match usual {
            _ if signature::is_sci11_pic(data) => Art::Vga11,
            Art::Ega => Art::Ega,
            _ => Art::Vga,
        }
    }

    pub fn read(data: &[u8], usual: Art) -> Result<Self> {
        let steps = match Self::format_of(data, usual) {
            Art::Ega => return pic::Pic::read(data).map(Self::from),
            Art::Vga => read_steps(Reader::new(data), op::END)?,
            Art::Vga11 => pic11::read(data)?,
        };
        Ok(Self { steps })
    }

    pub fn write(&self, art: Art) -> Result<Vec<u8>> {
        match art {
            Art::Ega => {
                let commands = self.steps.iter().map(|step| match step {
                    Step::Draw(command) => Ok(command.clone()),
                    _ => Err(FormatError::new(0, "the pic needs 256 colours")),
                });
                let commands = commands.collect::<Result<_>>()?;
                pic::Pic { commands }.write()
            }
            Art::Vga => write_steps(&self.steps),
            Art::Vga11 => pic11::write(&self.steps),
        }
    }
}

/// Up to the end mark, or the opcode `last`.
pub(super) fn read_steps(mut reader: Reader, last: u8) -> Result<Vec<Step>> {
    let (reader, budget) = (&mut reader, &mut Budget::default());
    let (mut steps, mut pen) = (Vec::new(), Pen::default());
    while reader.peek() != Some(last) {
        if reader.peek() == Some(op::EXTENDED) {
            reader.u8()?;
            steps.extend(read_extended(reader, budget)?);
        } else if let Some(command) = read::command(reader, &mut pen)? {
            steps.push(Step::Draw(command));
        } else {
            break;
        }
    }
    Ok(steps)
}

fn read_extended(reader: &mut Reader, budget: &mut Budget) -> Result<Option<Step>> {
    Ok(Some(match reader.u8()? {
        IGNORED => return read::operands(reader, |reader| reader.u8()).map(|_| None),
        BITMAP => {
            let (at, size) = (read::absolute(reader)?, reader.u16()?);
            let cel = Cel::read_sci1(&mut reader.clone(), true, budget)?;
            reader.bytes(size.into())?;
            Step::Bitmap {
                at,
                cel,
                priority: None,
            }
        }
        PALETTE => Step::Palette(Palette::read_sci1(reader)?),
        EVEN_BANDS => Step::EvenBands {
            top: reader.u16()?,
            bottom: reader.u16()?,
        },
        BANDS => Step::Draw(Command::PriorityTable(read::array(reader)?)),
        other => return Err(reader.error(format!("there is no extended command {other}"))),
    }))
}

pub(super) fn write_steps<'a>(steps: impl IntoIterator<Item = &'a Step>) -> Result<Vec<u8>> {
    let (mut out, mut pen) = (Vec::new(), Pen::default());
    for (index, step) in steps.into_iter().enumerate() {
        if let Step::Draw(Command::Pen(new)) = step {
            pen = *new;
        }
        let bytes = write_step(step, pen);
        out.extend(
            bytes.map_err(|cause| {
                FormatError::new(out.len(), format!("command {index}: {cause}"))
            })?,
        );
    }
    out.push(op::END);
    Ok(out)
}

fn write_step(step: &Step, pen: Pen) -> std::result::Result<Vec<u8>, String> {
    Ok(match step {
        Step::Draw(Command::PriorityTable(table)) => write::extended(BANDS, table),
        Step::Draw(command) => {
            let bytes = write::command(command, pen)?;
            if bytes.starts_with(&[op::EXTENDED]) {
                return Err("it is only for 16 colours".into());
            }
            bytes
        }
        Step::Palette(palette) => write::extended(PALETTE, &palette.write(Art::Vga)),
        Step::Bitmap { at, cel, .. } => {
            let (mut out, mut body) = (write::extended(BITMAP, &write::absolute(*at)?), Vec::new());
            cel.write_sci1(&mut body).map_err(|error| error.cause)?;
            out.push_u16(
                body.len()
                    .try_into()
                    .map_err(|_| "the bitmap exceeds 64 KB")?,
            );
            [out, body].concat()
        }
        Step::EvenBands { top, bottom } => write::extended(
            EVEN_BANDS,
            &[top.to_le_bytes(), bottom.to_le_bytes()].concat(),
        ),
    })
}
