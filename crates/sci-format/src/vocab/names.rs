//! vocab.997 (selectors) and vocab.999 (kernel calls): a count, offsets, then counted names.

use std::collections::HashMap;

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

/// What Sierra's tools call a selector number that is not in use.
pub const UNUSED_SELECTOR: &str = "BAD SELECTOR";

/// Entries may share a name, so without a limit a 64 KB table could unfold to a gigabyte.
const MAX_NAME_LENGTH: usize = 255;

/// Names by selector number; an unused number has an empty name.
pub fn read_selectors(data: &[u8]) -> Result<Vec<String>> {
    let highest = Reader::new(data).u16()?;
    let mut names = read_names(data, highest.wrapping_add(1))?;
    for name in names.iter_mut().filter(|name| *name == UNUSED_SELECTOR) {
        name.clear();
    }
    Ok(names)
}

/// An empty name marks an unused number.
pub fn write_selectors<S: AsRef<str>>(names: &[S]) -> Result<Vec<u8>> {
    let stored = names.iter().map(|name| match name.as_ref() {
        "" => UNUSED_SELECTOR,
        name => name,
    });
    write_names((names.len() as u16).wrapping_sub(1), stored)
}

/// Names by kernel call number.
pub fn read_kernel_names(data: &[u8]) -> Result<Vec<String>> {
    read_names(data, Reader::new(data).u16()?)
}

pub fn write_kernel_names<S: AsRef<str>>(names: &[S]) -> Result<Vec<u8>> {
    write_names(names.len() as u16, names.iter().map(AsRef::as_ref))
}

/// From SCI01 on, the table is plain strings.
pub fn write_later_kernel_names<'a>(names: impl Iterator<Item = &'a str>) -> Vec<u8> {
    names.flat_map(|name| name.bytes().chain([0])).collect()
}

fn read_names(data: &[u8], count: u16) -> Result<Vec<String>> {
    let offsets = Reader::at(data, 2).words(count.into())?;
    let name_at = |offset: u16| {
        let mut reader = Reader::at(data, offset.into());
        let length = usize::from(reader.u16()?);
        if length > MAX_NAME_LENGTH {
            return Err(reader.error(format!("a name cannot have {length} bytes")));
        }
        Ok(String::from_utf8_lossy(reader.bytes(length)?).into_owned())
    };
    offsets.into_iter().map(name_at).collect()
}

fn write_names<'a>(head: u16, names: impl ExactSizeIterator<Item = &'a str>) -> Result<Vec<u8>> {
    let mut data = vec![0; 2 + 2 * names.len()];
    data.set_u16(0, head);
    let mut offsets = HashMap::new();
    for (index, name) in names.enumerate() {
        let end = data.len();
        if name.len() > MAX_NAME_LENGTH {
            let cause = format!("the name {name} is longer than {MAX_NAME_LENGTH} bytes");
            return Err(FormatError::new(end, cause));
        }
        let offset = *offsets.entry(name).or_insert_with(|| {
            data.push_u16(name.len() as u16);
            data.extend_from_slice(name.as_bytes());
            end
        });
        let offset = u16::try_from(offset)
            .map_err(|_| FormatError::new(end, "the table of names is past 64 KB"))?;
        data.set_u16(2 + 2 * index, offset);
    }
    Ok(data)
}
