//! Warnings for code that names a resource which the game lacks.

use super::Resolver;
use crate::declare::Class;
use crate::tree::{Expr, Message, Place, Slot};

impl Resolver<'_, '_, '_> {
    pub(super) fn check_resource_of_call(&mut self, kernel_call: u16, arguments: &[Expr]) {
        let warning = || {
            let (resources, first) = (self.script.program.resources.as_ref()?, arguments.first()?);
            resources.check_kernel_call(kernel_call, first.number()?, first.pos)
        };
        let warning = warning();
        self.script.problems.extend(warning);
    }

    pub(super) fn check_resource_of_message(&mut self, class: Option<&Class>, message: &Message) {
        if let (Some(selector), Some(first)) =
            (message.selector.number(), message.arguments.first())
        {
            self.check_resource(class, selector, first);
        }
    }

    pub(super) fn check_resource_assigned(&mut self, place: Place, value: &Expr) {
        if let (Slot::Property(offset), Some(class)) =
            (place.slot, self.owner.and_then(|it| it.layout))
        {
            self.check_resource(
                Some(class),
                class.properties[usize::from(offset / 2)].0,
                value,
            );
        }
    }

    fn check_resource(&mut self, class: Option<&Class>, selector: u16, value: &Expr) {
        if let (Some(resources), Some(number)) = (&self.script.program.resources, value.number()) {
            self.script
                .problems
                .extend(resources.check_selector(class, selector, number, value.pos));
        }
    }
}
