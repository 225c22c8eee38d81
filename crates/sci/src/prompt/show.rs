//! Shows where the program is: its frames, its source and its instructions.

use std::ops::RangeInclusive;

use super::Prompt;
use super::commands::count;
use crate::debugger::{Answer, Frame, Instruction, Location, Position, SourceFile, SourceLine};

/// What `list` shows at a time, of source or of instructions.
const PAGE: u32 = 10;
/// A runaway recursion would otherwise scroll everything away.
const USUAL_BACKTRACE: u32 = 100;

/// The routine, its receiver and its arguments, and the place.
fn describe(number: usize, frame: &Frame) -> String {
    let mut parts = vec![frame.routine.clone()];
    parts.extend(frame.receiver.iter().map(|it| format!("self={it}")));
    parts.extend((frame.arguments.iter()).map(|(name, value)| format!("{name}={value}")));
    format!("#{number} {} ({})", parts.join(" "), frame.position.place())
}

impl Prompt<'_> {
    pub(super) fn show_position(&mut self, with_instruction: bool) -> Answer {
        let frame = self.debugger.frame(self.frame)?;
        if self.shown_call.replace(frame.serial) != Some(frame.serial) {
            self.out.line(describe(self.frame, &frame));
        }
        let at = frame.position;
        let has_source = (at.line).is_some_and(|it| self.show_line(&it.file, it.number, ""));
        if with_instruction || !has_source {
            let all = self
                .debugger
                .disassemble(at.script, at.address)?
                .instructions;
            if let Some(next) = all.iter().find(|it| it.address == at.address) {
                self.out.line(format!("=> {}", next.text));
            }
        }
        Ok(())
    }

    /// Says whether there is such a line.
    fn show_line(&mut self, file: &SourceFile, number: u32, mark: &str) -> bool {
        let source = self.debugger.source(file);
        if let Some(problem) = &source.problem
            && self.warnings_given.insert(problem.clone())
        {
            self.out.line(format!("warning: {problem}"));
        }
        let show = |text: &&str| self.out.line(format!("{mark}{number}\t{text}"));
        source.line(number).inspect(show).is_some()
    }

    pub(super) fn backtrace(&mut self, text: &str) -> Answer {
        let wanted = match text {
            "" => USUAL_BACKTRACE,
            _ => count(text)?,
        };
        let all = self.debugger.frame_count();
        let shown = all.min(wanted as usize);
        for number in 0..shown {
            let frame = self.debugger.frame(number)?;
            if let Some(name) = frame.kernel_call.as_ref().filter(|_| number > 0) {
                self.out.line(format!("   {name} (kernel)"));
            }
            self.out.line(describe(number, &frame));
        }
        if let more @ 1.. = all - shown {
            (self.out).line(format!("... and {more} more: backtrace {all} shows all."));
        }
        Ok(())
    }

    pub(super) fn select_frame(&mut self, text: &str) -> Answer {
        let number = match text {
            "" => self.frame as isize,
            _ => (text.parse::<u16>()).map_err(|_| format!("{text} is not a frame's number."))?
                as isize,
        };
        self.move_frame(number - self.frame as isize)
    }

    pub(super) fn move_frame(&mut self, outwards: isize) -> Answer {
        let frame = self.frame.wrapping_add_signed(outwards);
        self.debugger.frame(frame)?;
        (self.frame, self.shown_call, self.listed) = (frame, None, None);
        self.show_position(false)
    }

    pub(super) fn list(&mut self, text: &str) -> Answer {
        if let Some(next) = self.listed.take().filter(|_| text.is_empty()) {
            return self.list_lines(next.file, next.number..=next.number + PAGE - 1);
        }
        let range = (text.rsplit_once(',')).and_then(|it| Some((it.0, it.1.trim().parse().ok()?)));
        let (file, number) = match range.map_or(text, |range| range.0.trim()).parse()? {
            Location::Line { file, number } => (
                self.debugger.source_file(self.frame, file.as_deref())?,
                number,
            ),
            location => {
                let at = self.debugger.locate(self.frame, &location)?;
                let has_text = |it: &SourceLine| self.debugger.source(&it.file).line_count() > 0;
                match at.line.clone().filter(has_text) {
                    Some(line) => (line.file, line.number),
                    None => return self.list_instructions(&at),
                }
            }
        };
        let first = number.saturating_sub(PAGE / 2).max(1);
        let lines = match range {
            Some((_, last)) => number.max(1)..=last,
            None => first..=first + (PAGE - 1).min(u32::MAX - first),
        };
        self.list_lines(file, lines)
    }

    fn list_lines(&mut self, file: SourceFile, lines: RangeInclusive<u32>) -> Answer {
        let source = self.debugger.source(&file);
        let current = self.debugger.frame(self.frame)?.position.line;
        let current = current.filter(|it| it.file == file).map(|it| it.number);
        let (first, last) = (*lines.start(), source.line_count().min(*lines.end()));
        let end = format!("{} ends at line {}.", file.name, source.line_count());
        for number in first..=last {
            let mark = if Some(number) == current {
                "=> "
            } else {
                "   "
            };
            self.show_line(&file, number, mark);
        }
        let number = last + 1;
        self.listed = Some(SourceLine { file, number });
        match &source.problem {
            Some(problem) if source.line_count() == 0 => Err(problem.clone()),
            _ if first > source.line_count() => Err(end),
            _ => Ok(()),
        }
    }

    /// What `list` shows where there is no source.
    fn list_instructions(&mut self, at: &Position) -> Answer {
        let all = self
            .debugger
            .disassemble(at.script, at.address)?
            .instructions;
        let current = self.current_address(at.script)?;
        let index = all.partition_point(|it| it.address < at.address);
        let page = all.iter().skip(index.saturating_sub(PAGE as usize / 2));
        (page.take(PAGE as usize)).for_each(|it| self.show_instruction(it, current));
        Ok(())
    }

    /// Of the selected frame, if that is in the script.
    fn current_address(&self, script: u16) -> Answer<Option<u16>> {
        let current = self.debugger.frame(self.frame)?.position;
        Ok((current.script == script).then_some(current.address))
    }

    fn show_instruction(&mut self, instruction: &Instruction, current: Option<u16>) {
        if let Some(label) = &instruction.label {
            self.out.line(format!("{label}:"));
        }
        let mark = if current == Some(instruction.address) {
            "=>"
        } else {
            "  "
        };
        self.out.line(format!("{mark} {}", instruction.text));
    }

    pub(super) fn disassemble(&mut self, text: &str) -> Answer {
        let at = self.debugger.locate(self.frame, &text.parse()?)?;
        let code = self.debugger.disassemble(at.script, at.address)?;
        (self.out).line(format!("{}, in script.{:03}", code.routine, at.script));
        if at.routine != code.routine {
            let (borrower, place) = (&at.routine, at.place());
            (self.out).line(format!(
                "{borrower} shares the end of this code, for {place}."
            ));
        }
        let (current, mut shown) = (self.current_address(at.script)?, None);
        for instruction in &code.instructions {
            if let Some(line) = &instruction.line
                && shown.replace(line) != Some(line)
            {
                let source = self.debugger.source(&line.file);
                let text = source.line(line.number).unwrap_or_default().trim();
                self.out.line(format!("   ; {}: {text}", line.number));
            }
            self.show_instruction(instruction, current);
        }
        Ok(())
    }
}
