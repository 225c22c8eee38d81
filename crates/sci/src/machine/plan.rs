//! How a kernel call sends a message or waits: it returns a request, with what is to follow.
//!
//! So nothing of a call is on the native stack while a script runs or time passes, and the machine
//! can return to its caller between any two parts.

use sci_format::profile::Fixed;

use super::{Machine, Pause};
use crate::Result;
use crate::host::{Input, Stop};

/// Takes the value of what went before.
pub(super) type Continuation = Box<dyn FnOnce(&mut Machine, u16) -> Result<Plan>>;

#[must_use]
pub(crate) struct Plan {
    pub(super) request: Request,
    /// The first to run is first.
    pub(super) rest: Vec<Continuation>,
}

pub(super) enum Request {
    Give(u16),
    Enter(Callee, Vec<u16>),
    Wait(u64),
    Pause(Pause),
    End(Ending),
}

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Method { receiver: u16, selector: u16 },
    Export { script: u16, export: u16 },
}

/// Abandons every running routine.
pub(super) enum Ending {
    Quit,
    Restart(Preparation),
    Restore(Preparation),
}

pub(super) type Preparation = Box<dyn FnOnce(&mut Machine) -> Result<()>>;

impl From<Request> for Plan {
    fn from(request: Request) -> Self {
        let rest = Vec::new();
        Self { request, rest }
    }
}

impl Plan {
    pub fn give(value: u16) -> Self {
        Request::Give(value).into()
    }

    /// For where the value does not count.
    pub fn done() -> Self {
        Self::give(0)
    }

    /// Gives the method's result.
    pub fn send(machine: &Machine, receiver: u16, selector: Fixed, arguments: &[u16]) -> Self {
        let selector = machine.selector(selector);
        Request::Enter(Callee::Method { receiver, selector }, arguments.to_vec()).into()
    }

    /// As [`Host::wait`](crate::host::Host::wait).
    pub fn wait(ticks: u64) -> Self {
        Request::Wait(ticks).into()
    }

    /// Hands over the oldest input in `mask`, if there is one. Looking lets a little time pass.
    pub fn poll_input(
        machine: &mut Machine,
        mask: u16,
        then: impl FnOnce(&mut Machine, Option<Input>) -> Result<Self> + 'static,
    ) -> Result<Self> {
        match machine.host.poll_input(mask) {
            Ok(input) => Ok(Self::done().then(move |machine, _| then(machine, input))),
            Err(stop) => Self::obey(stop),
        }
    }

    /// Returns to the caller of [`Machine::resume`].
    pub fn pause(pause: Pause) -> Self {
        Request::Pause(pause).into()
    }

    /// Ends the run, as the host asks.
    pub fn obey(stop: Stop) -> Result<Self> {
        Ok(Request::End(Ending::of(stop)?).into())
    }

    /// Once the running routines are abandoned, prepares and sends `play`.
    pub fn restart(prepare: impl FnOnce(&mut Machine) -> Result<()> + 'static) -> Self {
        Request::End(Ending::Restart(Box::new(prepare))).into()
    }

    /// Once the running routines are abandoned, prepares and sends `replay`.
    pub fn restore(prepare: impl FnOnce(&mut Machine) -> Result<()> + 'static) -> Self {
        Request::End(Ending::Restore(Box::new(prepare))).into()
    }

    /// Goes on when all that is planned so far is done. A loop is a function that plans itself
    /// again, which takes no room.
    pub fn then(mut self, next: impl FnOnce(&mut Machine, u16) -> Result<Self> + 'static) -> Self {
        self.rest.push(Box::new(next));
        self
    }

    /// As [`Self::then`], for a last part that neither sends nor waits.
    pub fn map(self, last: impl FnOnce(&mut Machine, u16) -> Result<u16> + 'static) -> Self {
        self.then(|machine, value| last(machine, value).map(Self::give))
    }

    /// Plans for each item in turn, when the plan for the one before is done.
    pub fn for_each<T>(
        mut items: impl Iterator<Item = T> + 'static,
        mut plan: impl FnMut(&mut Machine, T) -> Result<Self> + 'static,
    ) -> Self {
        Self::done().then(move |machine, _| {
            let Some(item) = items.next() else {
                return Ok(Self::done());
            };
            Ok(plan(machine, item)?.then(|_, _| Ok(Self::for_each(items, plan))))
        })
    }
}

impl Ending {
    /// Any other stop than quitting is a fault.
    pub fn of(stop: Stop) -> Result<Self> {
        match stop {
            Stop::Quit => Ok(Self::Quit),
            stop => Err(stop.into()),
        }
    }
}
