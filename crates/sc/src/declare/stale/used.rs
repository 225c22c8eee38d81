//! A used script whose source no longer agrees with what was built from it.

use super::Check;
use crate::load::{Role, Unit};
use crate::names::Name;

impl Check<'_> {
    /// The scripts that are being built have taken its numbers from the source.
    pub(super) fn used_sources(&mut self) {
        let program = self.program;
        for (index, unit) in program.units.iter().enumerate() {
            let built = unit
                .number
                .and_then(|number| program.database.records.script(number));
            let Some(built) = built.filter(|it| unit.role == Role::Used && !it.file.is_empty())
            else {
                continue;
            };
            let exports = (unit.outline.publics.iter())
                .filter(|public| !built.exports.contains(&(public.name, public.slot)))
                .map(|public| (public.name, public.pos));
            let globals = (unit.outline.locals.iter())
                .filter(|&(&name, local)| {
                    built
                        .room
                        .is_some_and(|room| !built.locals.contains(&(name, room + local.index)))
                })
                .map(|(&name, local)| (name, local.pos));
            let is_user = |user: &&Unit| user.is_compiled() && user.used.contains(&index);
            let mentions =
                |user: &Unit, name: Name| user.tokens.iter().any(|it| it.kind.name() == Some(name));
            let is_needed = |it: &(Name, _)| {
                program
                    .units
                    .iter()
                    .filter(is_user)
                    .any(|user| mentions(user, it.0))
            };
            if let Some((name, pos)) = exports.chain(globals).find(is_needed) {
                let (name, file) = (
                    program.session.text(name),
                    unit.recorded_file(program.session),
                );
                let message = format!(
                    "`{name}` is new or has moved since script {} was built",
                    built.number
                );
                self.warn(Some(pos), message, format!("compile {file} too"));
            }
        }
    }
}
