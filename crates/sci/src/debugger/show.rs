//! Shows where the program is: its frames, its source and its instructions.

use std::ops::RangeInclusive;
use std::rc::Rc;

use sci_format::debug_info::Spot;
use sci_format::listing::Row;
use sci_format::opcode::VariableKind;

use super::commands::count;
use super::location::{self, kernel_name};
use super::scope::Scope;
use super::{Answer, Debugger, Target, values};
use crate::machine::Base;
use crate::observe::catalog::{Line, Script};

/// What `list` shows at a time, of source or of instructions.
const PAGE: u32 = 10;
/// A runaway recursion would otherwise scroll everything away.
const USUAL_BACKTRACE: u32 = 100;

/// The line after those that `list` has shown.
pub struct Listed(Rc<Script>, Line);

fn rows_around(target: &Target, script: &Script, address: u16) -> Vec<Row> {
    let rows = |routine| target.catalog.listing(script).rows(routine);
    script.routine_at(address).map(rows).unwrap_or_default()
}

/// The routine, its receiver and its arguments, and the place.
fn describe_call(scope: &Scope) -> String {
    let (call, machine) = (scope.call, scope.machine);
    let (name, receiver) = (
        call.script.routine_name(Spot::own(call.entry)),
        scope.frame().base(Base::Object),
    );
    let receiver = name
        .split_once("::")
        .map(|it| (it.0, machine.object_name(receiver)));
    let receiver = receiver.filter(|(owner, receiver)| owner != receiver);
    let mut parts = vec![name.clone()];
    parts.extend(receiver.map(|it| format!("self={}", it.1)));
    for parameter in scope.variables(VariableKind::Parameter) {
        if parameter.index <= scope.argc() {
            let value = scope
                .variable(VariableKind::Parameter, &parameter)
                .word(machine);
            parts.push(format!(
                "{}={}",
                parameter.name,
                values::brief(machine, value)
            ));
        }
    }
    format!("{} ({})", parts.join(" "), call.script.place(call.spot))
}

impl Debugger {
    pub(super) fn show_position(&mut self, target: &Target, with_instruction: bool) {
        let scope = target.scope(self.frame);
        if self.shown_call.replace(scope.call.serial) != Some(scope.call.serial) {
            self.out
                .line(format!("#{} {}", self.frame, describe_call(&scope)));
        }
        let (script, address) = (&scope.call.script, scope.call.spot.address);
        let line = script.line_at(scope.call.spot);
        let has_source = line.is_some_and(|line| self.show_line(target, script, line, ""));
        if with_instruction || !has_source {
            let rows = rows_around(target, script, address);
            let row = rows.iter().find(|row| row.address == address);
            row.iter()
                .for_each(|it| self.out.line(format!("=> {}", it.text)));
        }
    }

    /// Says whether there is such a line.
    fn show_line(&mut self, target: &Target, script: &Script, line: Line, mark: &str) -> bool {
        let source = target.catalog.source(script, line.file);
        self.warn(&source.problem);
        let text = source.line(line.number);
        let show = |text: &&str| self.out.line(format!("{mark}{}\t{text}", line.number));
        text.inspect(show).is_some()
    }

    pub(super) fn backtrace(&mut self, target: &mut Target, text: &str) -> Answer {
        let wanted = if text.is_empty() {
            USUAL_BACKTRACE
        } else {
            count(text)?
        };
        let all = target.calls.stack.len();
        let shown = all.min(wanted as usize);
        for number in 0..shown {
            let scope = target.scope(number);
            if let Some(kernel) = scope.call.kernel_call().filter(|_| number > 0) {
                self.out
                    .line(format!("   {} (kernel)", kernel_name(kernel)));
            }
            self.out
                .line(format!("#{number} {}", describe_call(&scope)));
        }
        if shown < all {
            (self.out).line(format!(
                "... and {} more: backtrace {all} shows all.",
                all - shown
            ));
        }
        Ok(())
    }

    pub(super) fn select_frame(&mut self, target: &mut Target, text: &str) -> Answer {
        let number = match text {
            "" => self.frame as isize,
            _ => (text.parse::<u16>()).map_err(|_| format!("{text} is not a frame's number."))?
                as isize,
        };
        self.move_frame(target, number - self.frame as isize)
    }

    pub(super) fn move_frame(&mut self, target: &Target, outwards: isize) -> Answer {
        let outermost = target.calls.stack.len() - 1;
        let frame = self
            .frame
            .checked_add_signed(outwards)
            .filter(|&it| it <= outermost);
        self.frame = frame.ok_or_else(|| format!("The frames are 0 to {outermost}."))?;
        (self.shown_call, self.listed) = (None, None);
        self.show_position(target, false);
        Ok(())
    }

    pub(super) fn list(&mut self, target: &mut Target, text: &str) -> Answer {
        let (scope, listed) = (target.scope(self.frame), self.listed.take());
        if let Some(Listed(script, next)) = listed.filter(|_| text.is_empty()) {
            return self.list_lines(
                target,
                script,
                next.file,
                next.number..=next.number + PAGE - 1,
            );
        }
        let range = text
            .rsplit_once(',')
            .and_then(|it| Some((it.0, it.1.trim().parse().ok()?)));
        let text = range.map_or(text, |range| range.0.trim());
        let (script, line) = if let Some((file, number)) = location::file_and_line(text) {
            let (script, file) = location::files(&scope, file)?.swap_remove(0);
            (script, Line { file, number })
        } else {
            let site = location::find(&scope, text)?.0.into_site()?;
            let has_text =
                |line: &Line| target.catalog.source(&site.script, line.file).line_count() > 0;
            match site.line().filter(has_text) {
                Some(line) => (site.script, line),
                None => return self.list_instructions(target, &site.script, site.spot.address),
            }
        };
        let first = line.number.saturating_sub(PAGE / 2).max(1);
        let lines = match range {
            Some((_, last)) => line.number.max(1)..=last,
            None => first..=first + (PAGE - 1).min(u32::MAX - first),
        };
        self.list_lines(target, script, line.file, lines)
    }

    fn list_lines(
        &mut self,
        target: &Target,
        script: Rc<Script>,
        file: u16,
        lines: RangeInclusive<u32>,
    ) -> Answer {
        let (source, call) = (target.catalog.source(&script, file), self.selected(target));
        let current = script
            .line_at(call.spot)
            .filter(|_| call.script.number == script.number);
        let (first, last) = (*lines.start(), source.line_count().min(*lines.end()));
        let end = format!(
            "{} ends at line {}.",
            script.file_name(file),
            source.line_count()
        );
        for line in (first..=last).map(|number| Line { file, number }) {
            self.show_line(
                target,
                &script,
                line,
                if Some(line) == current { "=> " } else { "   " },
            );
        }
        self.listed = Some(Listed(
            script,
            Line {
                file,
                number: last + 1,
            },
        ));
        match &source.problem {
            Some(problem) if source.line_count() == 0 => Err(problem.clone()),
            _ if first > source.line_count() => Err(end),
            _ => Ok(()),
        }
    }

    /// What `list` shows where there is no source.
    fn list_instructions(&mut self, target: &Target, script: &Script, address: u16) -> Answer {
        let rows = rows_around(target, script, address);
        let at = rows.partition_point(|row| row.address < address);
        let page = rows.iter().skip(at.saturating_sub(PAGE as usize / 2));
        (page.take(PAGE as usize)).for_each(|row| self.show_row(target, script, row));
        Ok(())
    }

    fn show_row(&mut self, target: &Target, script: &Script, row: &Row) {
        let call = self.selected(target);
        let is_current = (call.script.number, call.spot.address) == (script.number, row.address);
        row.label
            .iter()
            .for_each(|it| self.out.line(format!("{it}:")));
        (self.out).line(format!(
            "{} {}",
            if is_current { "=>" } else { "  " },
            row.text
        ));
    }

    pub(super) fn disassemble(&mut self, target: &mut Target, text: &str) -> Answer {
        let site = location::find(&target.scope(self.frame), text)?
            .0
            .into_site()?;
        let (script, mut shown) = (&site.script, None);
        (self.out).line(format!(
            "{}, in script.{:03}",
            script.routine_name(Spot::own(site.spot.address)),
            script.number
        ));
        let borrower = script.routine_name(site.spot);
        if borrower != script.routine_name(Spot::own(site.spot.address)) {
            self.out.line(format!(
                "{borrower} shares the end of this code, for {}.",
                script.place(site.spot)
            ));
        }
        for row in rows_around(target, script, site.spot.address) {
            let line = script.line_at(Spot::own(row.address));
            if let Some(line) = line.filter(|&line| shown.replace(line) != Some(line)) {
                let source = target.catalog.source(script, line.file);
                let text = source.line(line.number).unwrap_or_default().trim();
                self.out.line(format!("   ; {}: {text}", line.number));
            }
            self.show_row(target, script, &row);
        }
        Ok(())
    }
}
