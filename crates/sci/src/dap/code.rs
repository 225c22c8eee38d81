//! Frames, sources and instructions, as the client names them.

use sci::debugger::{Answer, Debugger, SourceFile, SourceLine};
use serde_json::{Value as Json, json};

use super::arguments::Arguments;

/// Says that a row of a disassembly has no instruction.
const NO_ADDRESS: &str = "-1";

pub struct Code {
    /// The bundled files that the client has been told of. A reference is an index plus one.
    bundled: Vec<SourceFile>,
    first_line: u32,
    first_column: u32,
}

/// Each script has addresses of its own, so its number is the upper half.
fn reference(script: u16, address: u16) -> String {
    format!("0x{script:04x}{address:04x}")
}

/// The script and the address that a reference and its `offset` name.
pub fn address(arguments: Arguments, field: &str) -> Answer<(u16, u16)> {
    let text = arguments.needed_text(field)?;
    let offset = arguments.number("offset")?.unwrap_or(0);
    let number = (text.strip_prefix("0x")).and_then(|it| u32::from_str_radix(it, 16).ok());
    let number = number.and_then(|it| it.checked_add_signed(offset));
    let number = number.ok_or_else(|| format!("{text} is not the address of an instruction."))?;
    Ok(((number >> 16) as u16, number as u16))
}

impl Code {
    pub fn new(lines_start_at_1: bool, columns_start_at_1: bool) -> Self {
        Self {
            bundled: Vec::new(),
            first_line: lines_start_at_1.into(),
            first_column: columns_start_at_1.into(),
        }
    }

    /// Of a line that the client has named.
    pub fn line_number(&self, line: u32) -> u32 {
        line.saturating_add(1 - self.first_line)
    }

    /// Adds `line`, and the file as `field`.
    pub fn place(&mut self, message: &mut Json, field: &str, line: Option<&SourceLine>) {
        let Some(SourceLine { file, number, .. }) = line else {
            return;
        };
        message["line"] = number.saturating_sub(1 - self.first_line).into();
        message[field] = match &file.path {
            Some(path) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                json!({"name": name, "path": path.to_string_lossy()})
            }
            None => {
                let known = self.bundled.iter().position(|it| it.name == file.name);
                let index = known.unwrap_or_else(|| {
                    self.bundled.push(file.clone());
                    self.bundled.len() - 1
                });
                json!({"name": file.name, "sourceReference": index + 1, "origin": "bundled library"})
            }
        };
    }

    fn referred_to(&self, source: Arguments) -> Answer<Option<&SourceFile>> {
        let reference = source.number::<usize>("sourceReference")?;
        let file = |index| (self.bundled.get(index)).ok_or("There is no such source.".into());
        let index = reference.and_then(|it| it.checked_sub(1));
        index.map(file).transpose()
    }

    /// What the debugger calls one of the client's sources.
    pub fn file_name(&self, source: Arguments) -> Answer<String> {
        match self.referred_to(source)? {
            Some(file) => Ok(file.name.clone()),
            None => Ok(source.needed_text("path")?.into()),
        }
    }

    pub fn source(&self, debugger: &Debugger, arguments: Arguments) -> Answer<Json> {
        let file = match self.referred_to(Arguments(&arguments.0["source"]))? {
            None => self.referred_to(arguments)?,
            file => file,
        };
        let source = debugger.source(file.ok_or("Only the bundled library is served.")?);
        let lines = (1..=source.line_count()).filter_map(|it| source.line(it));
        Ok(json!({"content": String::from_iter(lines.flat_map(|it| [it, "\n"]))}))
    }

    pub fn stack_trace(&mut self, debugger: &Debugger, arguments: Arguments) -> Answer<Json> {
        let (start, count) = arguments.page("startFrame", "levels")?;
        let mut frames = Vec::new();
        for number in (start..debugger.frame_count()).take(count) {
            let frame = debugger.frame(number)?;
            let at = &frame.position;
            let mut shown = json!({
                "id": number + 1,
                "name": frame.routine,
                "line": 0,
                "column": at.line.as_ref().map_or(0, |_| self.first_column),
                "instructionPointerReference": reference(at.script, at.address),
            });
            self.place(&mut shown, "source", at.line.as_ref());
            frames.push(shown);
        }
        Ok(json!({"stackFrames": frames, "totalFrames": debugger.frame_count()}))
    }

    /// The protocol wants exactly as many rows as it asks for, so those outside the routine are blank.
    pub fn disassemble(&mut self, debugger: &Debugger, arguments: Arguments) -> Answer<Json> {
        let (script, address) = address(arguments, "memoryReference")?;
        let offset: i32 = arguments.number("instructionOffset")?.unwrap_or(0);
        let count: u16 = arguments.needed_number("instructionCount")?;
        let routine = debugger.disassemble(script, address)?;
        let rows = &routine.instructions;
        let here = rows.partition_point(|it| it.address <= address).max(1) - 1;
        let first = here as i64 + i64::from(offset);
        let show = |index: i64| {
            let Some(row) = usize::try_from(index).ok().and_then(|it| rows.get(it)) else {
                return json!({"address": NO_ADDRESS, "instruction": "", "presentationHint": "invalid"});
            };
            let label = row.label.as_deref().unwrap_or_default();
            let mut shown = json!({
                "address": reference(script, row.address),
                "instruction": format!("{label:<4}{}", row.text),
                "symbol": routine.routine,
            });
            self.place(&mut shown, "location", row.line.as_ref());
            shown
        };
        Ok(json!({"instructions": Vec::from_iter((first..).take(count.into()).map(show))}))
    }
}
