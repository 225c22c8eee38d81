//! The interpreter asks an actor either `canBeHere` or `cantBeHere`, by one selector number.

use sci_format::kernel::KernelTable;
use sci_format::profile::fixed::{CAN_BE_HERE, CANT_BE_HERE};

use super::Program;
use crate::diagnostic::{Problem, Warning};

impl Program<'_> {
    /// The warning for source whose actors answer only the question that the target never asks.
    pub(super) fn unasked_method(&self) -> Option<Problem> {
        let (names, profile) = (&self.session.names, self.session.profile());
        let (asked, other) = match profile.kernel {
            KernelTable::Sci0 => return None,
            KernelTable::Sci01 | KernelTable::Sci1 => (CAN_BE_HERE.name(), CANT_BE_HERE.name()),
            _ => (CANT_BE_HERE.name(), CAN_BE_HERE.name()),
        };
        let name = names.intern(other);
        if self.selectors.is_member(names.intern(asked)) || !self.selectors.is_member(name) {
            return None;
        }
        let compiled = self.units.iter().filter(|unit| unit.is_compiled());
        let mut routines = compiled.flat_map(|unit| &unit.outline.routines);
        let method = routines.find(|routine| routine.is_method && routine.name == name)?;
        let target = profile.target;
        let message = format!("the interpreter of {target} sends `{asked}`, and never `{other}`");
        let note = "the two have opposite answers; `cantBeHere` starts with `--target sci1-middle`";
        Some(Problem::warning(Warning::Project, method.pos, message).note(note))
    }
}
