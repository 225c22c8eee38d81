//! Lapses: what shipped games get away with, and strict mode stops at.

use std::cell::OnceCell;

use sci_format::opcode::{Action, VariableKind, VariableOp};

use super::Machine;
use super::differences::Differences;
use super::frame::Base;
use super::routine::Routine;
use super::sierra::Overflows;
use crate::{Cause, Result};

/// What is watched for on the way, and does not change what a program does.
#[derive(Default)]
pub(super) struct Checks {
    noted_lapse: OnceCell<String>,
    pub differences: Differences,
    pub overflows: Overflows,
}

impl Machine {
    /// Lets a lapse pass, unless the mode is strict.
    #[inline]
    pub fn tolerate(&self, describe: impl FnOnce() -> String) -> Result<()> {
        if self.options.strict {
            return Err(Cause::Lapse(describe()).into());
        }
        Ok(())
    }

    /// As [`Self::tolerate`], but strict mode stops only when the kernel call ends.
    pub fn note_lapse(&self, describe: impl FnOnce() -> String) {
        if self.options.strict {
            self.checks.noted_lapse.get_or_init(describe);
        }
    }

    pub(super) fn raise_noted_lapse(&mut self) -> Result<()> {
        let lapse = self.checks.noted_lapse.take();
        lapse.map_or(Ok(()), |lapse| Err(Cause::Lapse(lapse).into()))
    }

    pub(super) fn check_variable(
        &self,
        routine: &Routine,
        access: VariableOp,
        index: u16,
        address: u16,
    ) -> Result<()> {
        let frame = self.frame();
        let count = match access.kind {
            VariableKind::Global => self.loaded.scripts[&0].image.module.variable_count(),
            VariableKind::Local => routine.image.module.variable_count(),
            VariableKind::Temporary => routine.body().linked.into(),
            VariableKind::Parameter => {
                usize::from(frame.base(Base::Temporaries) - frame.base(Base::Parameters)) / 2
            }
        };
        let exists = usize::from(index) < count;
        if exists && (access.action == Action::Store || !self.memory.is_unset(address)) {
            return Ok(());
        }
        self.tolerate(|| {
            let name = self.variable_name(access.kind, index);
            match access.kind {
                VariableKind::Parameter => format!("{name} was not passed"),
                _ if exists => format!("{name} is read before it is set"),
                _ => format!("{name} is out of range: there are {count}"),
            }
        })
    }

    pub(super) fn check_property(&self, object: u16, offset: u16) -> Result<()> {
        let Some(shape) = self.lingering_shape(object) else {
            return self.tolerate(|| "a property is used where there is no object".into());
        };
        let (index, name) = (offset / 2, || self.object_name(object));
        if usize::from(index) >= self.program.definition(shape).1.values.len() {
            self.tolerate(|| format!("{} has no property number {index}", name()))?;
        }
        Ok(())
    }
}
