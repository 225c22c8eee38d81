//! Open files under the save directory, and the standard streams as handles 0, 1 and 2.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, ErrorKind, SeekFrom};

use super::{Args, Binding, Plan, is_later, strings};
use crate::host::{Files, Stop, Stream};
use crate::{Fault, Machine, Pause, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("FOpen", open),
    Binding::value("FPuts", put_string),
    Binding::pausing_value("FGets", get_line),
    Binding::void("FClose", |m, args| close(m, args.get(0)).map(drop)),
];

const STANDARD_INPUT: u16 = 0;
const STANDARD_OUTPUT: u16 = 1;
const STANDARD_ERROR: u16 = 2;
/// DOS gave a program 20 handles; games that forget to close some get more here.
const HANDLES: std::ops::Range<u16> = 3..256;
pub(super) const FAILED: u16 = u16::MAX;

const MODE_APPEND: u16 = 0;
/// Any other mode is this one: the file must exist, and is read or written from its start.
const MODE_OPEN: u16 = 1;
const MODE_CREATE: u16 = 2;

/// Writes are gathered up to this size, since each one to the host opens the file anew.
const BUFFER_SIZE: usize = 8 << 10;

struct OpenFile {
    name: String,
    /// Only of a file that was opened at its start.
    contents: Vec<u8>,
    position: usize,
    is_overwritten: bool,
    /// What goes behind the contents.
    unwritten: Vec<u8>,
}

impl OpenFile {
    fn write(&mut self, text: &[u8]) {
        // In DOS, writing nothing ends the file there.
        if text.is_empty() && self.position < self.contents.len() {
            self.contents.truncate(self.position);
            self.is_overwritten = true;
        }
        let old = &mut self.contents[self.position..];
        let (over, beyond) = text.split_at(text.len().min(old.len()));
        old[..over.len()].copy_from_slice(over);
        self.position += over.len();
        self.is_overwritten |= !over.is_empty();
        self.unwritten.extend(beyond);
    }

    /// Up to a line feed, which is passed over unless the limit came first. Returns are dropped.
    fn read_line(&mut self, limit: usize) -> Vec<u8> {
        let mut line = Vec::new();
        while let Some(&byte) = self
            .contents
            .get(self.position)
            .filter(|_| line.len() < limit)
        {
            self.position += 1;
            match byte {
                b'\n' => break,
                b'\r' => {}
                _ => line.push(byte),
            }
        }
        line
    }

    fn read(&mut self, limit: usize) -> Vec<u8> {
        let rest = &self.contents[self.position..];
        let bytes = rest[..limit.min(rest.len())].to_vec();
        self.position += bytes.len();
        bytes
    }

    /// No position lies past the end.
    fn seek(&mut self, to: SeekFrom, files: &mut dyn Files) -> io::Result<usize> {
        self.flush(files)?;
        if self.position == self.contents.len() {
            self.contents = files.read(&self.name)?;
            self.position = self.contents.len();
        }
        let position = match to {
            SeekFrom::Start(offset) => Some(offset as usize),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset as isize),
            SeekFrom::End(offset) => self.contents.len().checked_add_signed(offset as isize),
        };
        self.position = (position.ok_or(ErrorKind::InvalidInput)?).min(self.contents.len());
        Ok(self.position)
    }

    fn flush(&mut self, files: &mut dyn Files) -> io::Result<()> {
        if std::mem::take(&mut self.is_overwritten) {
            files.write(&self.name, &self.contents)?;
        }
        match std::mem::take(&mut self.unwritten) {
            bytes if bytes.is_empty() => Ok(()),
            bytes => files.append(&self.name, &bytes),
        }
    }
}

#[derive(Default)]
struct State {
    open: BTreeMap<u16, OpenFile>,
    /// The part of a line of standard input that did not fit a buffer.
    unread_input: VecDeque<u8>,
}

/// Writes what is buffered for every open file.
pub(super) fn flush(machine: &mut Machine) -> Result<()> {
    for file in machine.kernel.of_mut::<State>().open.values_mut() {
        let written = file.flush(machine.host.files());
        written.map_err(|error| Fault::new(format!("cannot write {}: {error}", file.name)))?;
    }
    Ok(())
}

pub(super) fn close_all(machine: &mut Machine) -> Result<()> {
    flush(machine)?;
    machine.kernel.of_mut::<State>().open.clear();
    Ok(())
}

/// Later games put the directory that `GetCWD` gave them before a name.
pub(super) fn name_at(machine: &Machine, address: u16) -> String {
    let name = machine.code_page().decode(machine.memory.string(address));
    let bare = name.trim_start_matches(['/', '\\']);
    match is_later(machine) && !bare.contains(['/', '\\']) {
        true => bare.to_owned(),
        false => name,
    }
}

pub(super) fn open(machine: &mut Machine, args: Args) -> Result<u16> {
    flush(machine)?;
    let taken = &machine.kernel.of::<State>().open;
    let Some(handle) = HANDLES.into_iter().find(|it| !taken.contains_key(it)) else {
        return Ok(FAILED);
    };
    let name = name_at(machine, args.get(0));
    // Games leave the mode out when they only ask whether a file exists.
    let mode = args.optional(1).unwrap_or(MODE_OPEN);
    let files = machine.host.files();
    let contents = match mode {
        MODE_APPEND => files.append(&name, b"").map(|()| Vec::new()),
        MODE_CREATE => files.write(&name, b"").map(|()| Vec::new()),
        _ => files.read(&name),
    };
    let Ok(contents) = contents else {
        return Ok(FAILED);
    };
    let file = OpenFile {
        name,
        contents,
        position: 0,
        is_overwritten: false,
        unwritten: Vec::new(),
    };
    machine.kernel.of_mut::<State>().open.insert(handle, file);
    Ok(handle)
}

/// Whether the file was open.
pub(super) fn close(machine: &mut Machine, handle: u16) -> Result<bool> {
    flush(machine)?;
    let file = machine.kernel.of_mut::<State>().open.remove(&handle);
    Ok(file.is_some())
}

pub(super) fn read(machine: &mut Machine, handle: u16, limit: usize) -> Result<Vec<u8>> {
    match machine.kernel.of_mut::<State>().open.get_mut(&handle) {
        Some(file) => Ok(file.read(limit)),
        None => not_open(machine, handle).map(|()| Vec::new()),
    }
}

/// Gives the low word of the new position.
pub(super) fn seek(machine: &mut Machine, handle: u16, to: SeekFrom) -> Result<u16> {
    match machine.kernel.of_mut::<State>().open.get_mut(&handle) {
        Some(file) => Ok((file.seek(to, machine.host.files())).map_or(FAILED, |it| it as u16)),
        None => not_open(machine, handle).map(|()| FAILED),
    }
}

/// `(FPuts handle string)` gives the number of bytes written.
pub(super) fn put_string(machine: &mut Machine, args: Args) -> Result<u16> {
    let text = machine.memory.string(args.get(1)).to_vec();
    write(machine, args.get(0), &text)
}

pub(super) fn write(machine: &mut Machine, handle: u16, text: &[u8]) -> Result<u16> {
    let length = text.len() as u16;
    match (
        handle,
        machine.kernel.of_mut::<State>().open.get_mut(&handle),
    ) {
        (STANDARD_OUTPUT, _) => machine.print(Stream::Output, &machine.code_page().decode(text))?,
        (STANDARD_ERROR, _) => machine.print(Stream::Error, &machine.code_page().decode(text))?,
        (_, None) => return not_open(machine, handle).map(|()| 0),
        (_, Some(file)) => {
            file.write(text);
            if file.unwritten.len() >= BUFFER_SIZE {
                flush(machine)?;
            }
        }
    }
    Ok(length)
}

fn not_open(machine: &Machine, handle: u16) -> Result<()> {
    machine.tolerate(|| format!("file {} is not open", handle as i16))
}

/// `(FGets buffer size handle)` reads a line without its end, or as much of it as fits. The
/// result is the buffer, or 0 at the end. In SCI0, a file's empty line gives 0 too.
pub(super) fn get_line(machine: &mut Machine, args: Args) -> Result<Plan> {
    let (buffer, size, handle) = (args.get(0), args.get(1), args.get(2));
    let is_later = is_later(machine);
    let line = match machine.kernel.of_mut::<State>().open.get_mut(&handle) {
        // Sierra's interpreter reads a byte before it looks at the size.
        Some(file) => {
            let gives_empty_lines = is_later && file.position < file.contents.len();
            let line = file.read_line(size.wrapping_sub(1).max(1).into());
            (gives_empty_lines || !line.is_empty()).then_some(line)
        }
        None if handle == STANDARD_INPUT && size == 0 => return Ok(Plan::give(0)),
        None if handle == STANDARD_INPUT => {
            return read_input(machine, buffer, usize::from(size) - 1);
        }
        None => not_open(machine, handle).map(|()| None)?,
    };
    give_line(machine, buffer, line)
}

fn give_line(machine: &mut Machine, buffer: u16, line: Option<Vec<u8>>) -> Result<Plan> {
    strings::put_string(machine, buffer, line.as_deref().unwrap_or_default())?;
    Ok(Plan::give(line.map_or(0, |_| buffer)))
}

fn read_input(machine: &mut Machine, buffer: u16, limit: usize) -> Result<Plan> {
    if machine.kernel.of::<State>().unread_input.is_empty() {
        let line = match machine.host.read_line() {
            Err(error) if error.kind() == ErrorKind::WouldBlock && machine.may_pause() => {
                let again = move |machine: &mut Machine, _| read_input(machine, buffer, limit);
                return Ok(Plan::pause(Pause::Line).then(again));
            }
            line => {
                line.map_err(|error| Stop::Failed(format!("cannot read the input: {error}")))?
            }
        };
        let encode = |text| machine.code_page().encode_lossy(text);
        let line = str::from_utf8(&line).map_or(line.clone(), encode);
        machine.kernel.of_mut::<State>().unread_input = line.into();
    }
    let line = take_line(&mut machine.kernel.of_mut::<State>().unread_input, limit);
    give_line(machine, buffer, line)
}

/// A typed line ends with CR, LF or both.
fn take_line(unread: &mut VecDeque<u8>, limit: usize) -> Option<Vec<u8>> {
    if unread.is_empty() || limit == 0 {
        return None;
    }
    let text = unread.iter().take_while(|byte| !b"\r\n".contains(byte));
    let line = unread.drain(..text.take(limit).count()).collect();
    for end in *b"\r\n" {
        if unread.front() == Some(&end) {
            unread.pop_front();
        }
    }
    Some(line)
}

#[cfg(test)]
mod tests {
    #[test]
    fn lines_end_in_any_way_and_long_ones_come_in_pieces() {
        let mut unread = b"a\r\n\nb\rfour\nlonger".to_vec().into();
        let lines: Vec<_> = std::iter::from_fn(|| super::take_line(&mut unread, 4)).collect();
        assert_eq!(lines, ["a", "", "b", "four", "long", "er"].map(Vec::from));
    }
}
