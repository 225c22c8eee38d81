//! Text files under the save directory, and the standard streams as handles 0, 1 and 2.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, ErrorKind};

use super::Args;
use super::Call::{self, Value, Void};
use crate::host::{Stop, Stream};
use crate::{Fault, Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("FOpen", Value(open)),
    ("FPuts", Void(put_string)),
    ("FGets", Value(get_line)),
    ("FClose", Void(close)),
];

const STANDARD_INPUT: u16 = 0;
const STANDARD_OUTPUT: u16 = 1;
const STANDARD_ERROR: u16 = 2;
/// DOS gave a program 20 handles; games that forget to close some get more here.
const HANDLES: std::ops::Range<u16> = 3..256;
const FAILED: u16 = u16::MAX;

const MODE_APPEND: u16 = 0;
const MODE_READ: u16 = 1;
const MODE_CREATE: u16 = 2;

/// Writes are gathered up to this size, since each one to the host opens the file anew.
const BUFFER_SIZE: usize = 8 << 10;

struct OpenFile {
    name: String,
    unread: VecDeque<u8>,
    /// `None` if the file is only for reading.
    unwritten: Option<Vec<u8>>,
}

#[derive(Default)]
pub struct State {
    open: BTreeMap<u16, OpenFile>,
    /// The part of a line of standard input that did not fit a buffer.
    unread_input: VecDeque<u8>,
}

/// Writes what is buffered for every open file.
pub(crate) fn flush(machine: &mut Machine) -> Result<()> {
    for file in machine.kernel.files.open.values_mut() {
        let bytes = file.unwritten.as_mut().map(std::mem::take);
        if let Some(bytes) = bytes.filter(|bytes| !bytes.is_empty()) {
            let written = machine.host.files().append(&file.name, &bytes);
            written.map_err(|error| Fault::new(format!("cannot write {}: {error}", file.name)))?;
        }
    }
    Ok(())
}

pub(crate) fn close_all(machine: &mut Machine) -> Result<()> {
    flush(machine)?;
    machine.kernel.files.open.clear();
    Ok(())
}

fn open(machine: &mut Machine, args: Args) -> Result<u16> {
    flush(machine)?;
    let taken = &machine.kernel.files.open;
    let Some(handle) = HANDLES.into_iter().find(|it| !taken.contains_key(it)) else {
        return Ok(FAILED);
    };
    let name = machine
        .code_page()
        .decode(machine.memory.string(args.get(0)));
    // Games leave the mode out when they only ask whether a file exists.
    let mode = args.optional(1).unwrap_or(MODE_READ);
    let files = machine.host.files();
    let contents = match mode {
        MODE_READ => files.read(&name),
        MODE_APPEND => files.append(&name, b"").and_then(|()| files.read(&name)),
        MODE_CREATE => files.write(&name, b"").map(|()| Vec::new()),
        _ => Err(ErrorKind::InvalidInput.into()),
    };
    let Ok(contents) = contents else {
        return Ok(FAILED);
    };
    let file = OpenFile {
        name,
        unread: contents.into(),
        unwritten: (mode != MODE_READ).then(Vec::new),
    };
    machine.kernel.files.open.insert(handle, file);
    Ok(handle)
}

fn close(machine: &mut Machine, args: Args) -> Result<()> {
    flush(machine)?;
    machine.kernel.files.open.remove(&args.get(0));
    Ok(())
}

pub(super) fn print(machine: &mut Machine, stream: Stream, text: &str) -> Result<()> {
    let failed = |error: io::Error| match error.kind() {
        // Whoever reads the output has seen enough.
        ErrorKind::BrokenPipe => Stop::Quit,
        _ => Stop::Failed(format!("cannot write the output: {error}")),
    };
    Ok(machine
        .host
        .write(stream, text.as_bytes())
        .map_err(failed)?)
}

fn put_string(machine: &mut Machine, args: Args) -> Result<()> {
    let (handle, text) = (args.get(0), machine.memory.string(args.get(1)));
    let file = machine.kernel.files.open.get_mut(&handle);
    match (handle, file.and_then(|file| file.unwritten.as_mut())) {
        (STANDARD_OUTPUT, _) => print(machine, Stream::Output, &machine.code_page().decode(text)),
        (STANDARD_ERROR, _) => print(machine, Stream::Error, &machine.code_page().decode(text)),
        (_, None) => machine.tolerate(|| format!("file {} is not open for writing", handle as i16)),
        (_, Some(unwritten)) => {
            unwritten.extend(text);
            if unwritten.len() >= BUFFER_SIZE {
                flush(machine)?;
            }
            Ok(())
        }
    }
}

/// `(FGets buffer size handle)` reads a line without its end, or as much of it as fits. The
/// result is the buffer, or 0 at the end of the file.
fn get_line(machine: &mut Machine, args: Args) -> Result<u16> {
    let (buffer, size, handle) = (args.get(0), args.get(1), args.get(2));
    let code_page = machine.code_page();
    let state = &mut machine.kernel.files;
    let unread = match state.open.get_mut(&handle) {
        Some(file) => &mut file.unread,
        None if handle == STANDARD_INPUT => {
            if state.unread_input.is_empty() {
                let failed = |error| Stop::Failed(format!("cannot read the input: {error}"));
                let line = machine.host.read_line().map_err(failed)?;
                state.unread_input = str::from_utf8(&line)
                    .map_or(line.clone(), |text| code_page.encode_lossy(text))
                    .into();
            }
            &mut state.unread_input
        }
        None => {
            machine.tolerate(|| format!("file {} is not open", handle as i16))?;
            &mut VecDeque::new()
        }
    };
    let line = take_line(unread, size.saturating_sub(1).into());
    if size > 0 {
        machine.put_string(buffer, line.as_deref().unwrap_or_default())?;
    }
    Ok(line.map_or(0, |_| buffer))
}

/// A line ends with CR, LF or both.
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
