//! SCI0's calls as plain functions, for callers outside the machine. The host does any waiting.

use super::{Args, named};
use crate::machine::binding::Action;
use crate::{Machine, Result};

#[derive(Clone, Copy)]
pub enum Call {
    /// The result goes to the accumulator.
    Value(fn(&mut Machine, Args) -> Result<u16>),
    /// The accumulator stays as it is.
    Void(fn(&mut Machine, Args) -> Result<()>),
}

fn carry_out(machine: &mut Machine, name: &str, args: Args) -> Result<u16> {
    let Some(Action::Pausing { start, .. }) = named(name).map(|it| it.action) else {
        unreachable!("{name} is a call that may pause")
    };
    let plan = start(machine, args)?;
    machine.carry_out(plan)
}

/// A function pointer holds nothing, so each call that may pause needs one of its own.
macro_rules! blocking {
    ($wanted:expr, $gives_value:expr; $($name:literal)*) => {
        match ($wanted, $gives_value) {
            $(
                ($name, true) => Call::Value(|m, args| carry_out(m, $name, args)),
                ($name, false) => Call::Void(|m, args| carry_out(m, $name, args).map(drop)),
            )*
            _ => return None,
        }
    };
}

pub fn call(number: u16) -> Option<Call> {
    let binding = named(sci_format::kernel::name(number)?)?;
    Some(match binding.action {
        Action::Value(call) => Call::Value(call),
        Action::Void(call) => Call::Void(call),
        Action::Pausing { gives_value, .. } => blocking!(
            binding.name, gives_value;
            "Animate" "DoAvoider" "DoBresen" "FGets" "GetEvent" "GetTime" "MenuSelect" "Parse"
            "RestartGame" "RestoreGame" "ShakeScreen" "Wait"
        ),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_call_that_is_bound_has_a_function() {
        for (name, number) in sci_format::kernel::NAMES.into_iter().zip(0..) {
            let (function, binding) = (super::call(number), super::named(name));
            assert_eq!(function.is_some(), binding.is_some(), "{name}");
        }
    }
}
