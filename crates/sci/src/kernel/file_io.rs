//! `FileIO`, the one call for files after SCI0. It reaches only the save directory.

use std::io::SeekFrom;

use super::{Args, Binding, Plan, files, no_such_function, strings};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[Binding::pausing_value("FileIO", file_io)];

const OPEN: u16 = 0;
const CLOSE: u16 = 1;
const READ: u16 = 2;
const WRITE: u16 = 3;
const DELETE: u16 = 4;
const READ_LINE: u16 = 5;
const WRITE_STRING: u16 = 6;
const SEEK: u16 = 7;
const FIND_FIRST: u16 = 8;
const FIND_NEXT: u16 = 9;
const EXISTS: u16 = 10;
const RENAME: u16 = 11;
const COPY: u16 = 12;

/// Games make room for a name of DOS: eight letters, a dot and three more.
const LONGEST_NAME: usize = 12;

#[derive(Default)]
struct State {
    /// What a search has yet to give, the next last.
    found: Vec<String>,
}

fn file_io(machine: &mut Machine, args: Args) -> Result<Plan> {
    let (function, args) = (args.get(0), args.skip(1));
    let result = match function {
        OPEN => files::open(machine, args)?,
        CLOSE => files::close(machine, args.get(0))?.into(),
        READ => read(machine, args)?,
        WRITE => {
            let bytes = machine.memory.bytes(args.get(1), args.get(2).into());
            let bytes = bytes.to_vec();
            files::write(machine, args.get(0), &bytes)?
        }
        READ_LINE => return files::get_line(machine, args),
        WRITE_STRING => files::put_string(machine, args)?,
        SEEK => files::seek(machine, args.get(0), seek_target(args))?,
        FIND_FIRST => {
            machine.kernel.of_mut::<State>().found = search(machine, args.get(0))?;
            find_next(machine, args.get(1))?
        }
        FIND_NEXT => find_next(machine, args.get(0))?,
        EXISTS => {
            let name = files::name_at(machine, args.get(0));
            let is_there = machine.host.files().read(&name).is_ok();
            (is_there || !search(machine, args.get(0))?.is_empty()).into()
        }
        DELETE => {
            files::flush(machine)?;
            let name = files::name_at(machine, args.get(0));
            machine.host.files().remove(&name).is_ok().into()
        }
        RENAME | COPY => copy(machine, args, function == RENAME)?,
        other => no_such_function(machine, "FileIO", other)?,
    };
    Ok(Plan::give(result))
}

fn read(machine: &mut Machine, args: Args) -> Result<u16> {
    let bytes = files::read(machine, args.get(0), args.get(2).into())?;
    if strings::is_buffer(machine, args.get(1))? {
        machine.memory.set_bytes(args.get(1), &bytes);
    }
    Ok(bytes.len() as u16)
}

fn seek_target(args: Args) -> SeekFrom {
    match args.get(2) {
        1 => SeekFrom::Current(args.signed(1).into()),
        2 => SeekFrom::End(args.signed(1).into()),
        _ => SeekFrom::Start(args.get(1).into()),
    }
}

/// Gives 0 for success. As in DOS, renaming replaces no file.
fn copy(machine: &mut Machine, args: Args, is_renaming: bool) -> Result<u16> {
    files::flush(machine)?;
    let [from, to] = [0, 1].map(|index| files::name_at(machine, args.get(index)));
    let disk = machine.host.files();
    if is_renaming && disk.read(&to).is_ok() {
        return Ok(files::FAILED);
    }
    let copied = disk.read(&from).and_then(|bytes| disk.write(&to, &bytes));
    let done = copied.and_then(|()| {
        if is_renaming {
            disk.remove(&from)
        } else {
            Ok(())
        }
    });
    Ok(done.map_or(files::FAILED, |()| 0))
}

fn search(machine: &mut Machine, pattern: u16) -> Result<Vec<String>> {
    files::flush(machine)?;
    let pattern = files::name_at(machine, pattern);
    let names = machine.host.files().list().into_iter().rev();
    let fits = |name: &String| name.chars().count() <= LONGEST_NAME && matches(&pattern, name);
    Ok(names.filter(fits).collect())
}

fn find_next(machine: &mut Machine, buffer: u16) -> Result<u16> {
    let Some(name) = machine.kernel.of_mut::<State>().found.pop() else {
        return Ok(0);
    };
    strings::put_string(machine, buffer, &machine.code_page().encode_lossy(&name))?;
    Ok(1)
}

/// As in DOS: the stem and the extension match separately, and `*` stands for the rest of either.
fn matches(pattern: &str, name: &str) -> bool {
    let part_matches = |pattern: &str, part: &str| {
        let mut letters = part.chars();
        for wanted in pattern.chars() {
            match (wanted, letters.next()) {
                ('*', _) => return true,
                ('?', _) => {}
                (_, Some(letter)) if letter.eq_ignore_ascii_case(&wanted) => {}
                _ => return false,
            }
        }
        letters.next().is_none()
    };
    let [pattern, name] = [pattern, name].map(|it| it.rsplit_once('.').unwrap_or((it, "")));
    part_matches(pattern.0, name.0) && part_matches(pattern.1, name.1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn patterns_match_as_in_dos() {
        let patterns = [
            "*.*",
            "*.SAV",
            "he*.s?v",
            "hero?.sav",
            "*",
            "her.sav",
            "*.s",
        ];
        let results = patterns.map(|pattern| super::matches(pattern, "hero.sav"));
        assert_eq!(results, [true, true, true, true, false, false, false]);
    }
}
