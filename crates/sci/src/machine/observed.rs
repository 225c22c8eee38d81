//! The plain path with an observer, which sees each instruction and each message.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use sci_format::opcode::{Instruction, Op};

use super::calls::Message;
use super::plan::Ending;
use super::program::Member;
use super::run::Exit;
use super::{Base, Execution, Frame, Machine, Pause};
use crate::{Fault, Result};

/// It is borrowed only during its own methods, which must run no script.
pub(crate) trait Observer {
    /// The kernel or the machine's caller has started a routine above this depth. Any calls that
    /// were known to be there have been abandoned.
    fn unwind_to(&mut self, depth: usize);

    /// Called once each time that an instruction is next.
    fn arrive(&mut self, machine: &mut Machine) -> Result<Verdict>;

    /// That instruction is sure to run: any stop is over.
    fn before_instruction(&mut self, machine: &mut Machine) -> Result<()>;

    /// Called for each `callk` that has begun, after whatever it has sent.
    fn after_kernel_call(&mut self, machine: &mut Machine, returned: bool) -> Result<()>;

    fn before_message(&mut self, machine: &mut Machine, message: &Delivery) -> Result<()>;

    /// The run ends with the fault whatever the verdict, but may stop first.
    fn after_fault(&mut self, machine: &mut Machine, fault: &Fault) -> Verdict;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Go,
    /// Return [`Pause::Stopped`] to the machine's caller.
    Stop,
    Quit,
}

/// One message, about to be delivered.
pub(crate) struct Delivery {
    pub receiver: u16,
    pub selector: u16,
    /// Their addresses.
    pub arguments: Range<u16>,
    pub is_property: bool,
    pub is_super: bool,
}

#[derive(Default)]
pub(super) struct Observation {
    observer: Option<Rc<RefCell<dyn Observer>>>,
    /// Whether the observer has stopped the machine at the next instruction.
    pub has_arrived: bool,
}

impl Observation {
    #[inline]
    pub fn is_on(&self) -> bool {
        self.observer.is_some()
    }
}

impl Machine {
    /// To be called before the run, since a routine cannot leave the fast path halfway.
    pub(crate) fn observe(&mut self, observer: Rc<RefCell<dyn Observer>>) {
        self.options.execution = Execution::Plain;
        self.count_sierras_stack();
        self.observation.observer = Some(observer);
    }

    /// Runs until it is an errand's turn.
    #[cold]
    pub(super) fn run_observed(&mut self) -> Result<Option<Exit>> {
        let Some(observer) = self.observation.observer.clone() else {
            return Ok(None);
        };
        while self.calls.depth > self.errands.floor {
            if self.pace.fuel == 0 {
                return self.heartbeat();
            }
            if !std::mem::take(&mut self.observation.has_arrived) {
                match observer.borrow_mut().arrive(self)? {
                    Verdict::Go => {}
                    Verdict::Stop => {
                        self.observation.has_arrived = true;
                        return Ok(Some(Exit::Paused(Pause::Stopped)));
                    }
                    Verdict::Quit => return Ok(Some(Exit::Ended(Ending::Quit))),
                }
            }
            observer.borrow_mut().before_instruction(self)?;
            let instruction = self.position(self.frame()).and_then(|it| it.1.instruction);
            let errands = self.errands.len();
            let outcome = self.step();
            if instruction.is_some_and(|it| it.op == Op::Callk) && self.errands.len() == errands {
                self.observe_end_of_kernel_call(outcome.is_ok())?;
            }
            outcome?;
        }
        Ok(None)
    }

    pub(super) fn observe_entry(&mut self) {
        if let Some(observer) = &self.observation.observer {
            observer.borrow_mut().unwind_to(self.errands.floor);
        }
    }

    pub(super) fn observe_end_of_kernel_call(&mut self, returned: bool) -> Result<()> {
        match self.observation.observer.clone() {
            Some(observer) => observer.borrow_mut().after_kernel_call(self, returned),
            None => Ok(()),
        }
    }

    #[cold]
    pub(super) fn observe_message(&mut self, member: Member, message: &Message) -> Result<()> {
        let Some(observer) = self.observation.observer.clone() else {
            return Ok(());
        };
        let delivery = Delivery {
            receiver: message.receiver,
            selector: message.selector,
            arguments: message.arguments.start + 2..message.arguments.end,
            is_property: matches!(member, Member::Property(_)),
            is_super: message.class.is_some(),
        };
        observer.borrow_mut().before_message(self, &delivery)
    }

    pub(super) fn observe_fault(&mut self, fault: &Fault) -> Verdict {
        match self.observation.observer.clone() {
            Some(observer) => observer.borrow_mut().after_fault(self, fault),
            None => Verdict::Go,
        }
    }

    pub(crate) fn words(&self, addresses: Range<u16>) -> Vec<u16> {
        let addresses = addresses.step_by(2);
        addresses.map(|at| self.memory.word(at)).collect()
    }

    /// What a frame on the plain path has pushed, the oldest first.
    pub(crate) fn operands(&self, frame: &Frame) -> Vec<u16> {
        self.words(frame.base(Base::Operands) - frame.bases.rest()..frame.top)
    }

    /// The arguments of the `callk` that is about to run.
    pub(crate) fn kernel_arguments(&self, call: Instruction) -> Vec<u16> {
        let frame = self.frame();
        let bytes = (call.operands[1] & !1) + frame.bases.rest();
        self.words(frame.top.saturating_sub(bytes)..frame.top)
    }
}

#[cfg(test)]
mod tests {
    use sci_format::resource::{ResourceType, Resources};

    use super::*;
    use crate::host::HeadlessHost;
    use crate::{Cause, Options};

    /// Stops wherever it can, and notes what it is told.
    #[derive(Default)]
    struct Stepper(String);

    impl Observer for Stepper {
        fn unwind_to(&mut self, _: usize) {}

        fn arrive(&mut self, _: &mut Machine) -> Result<Verdict> {
            self.0 += "arrive ";
            Ok(Verdict::Stop)
        }

        fn before_instruction(&mut self, _: &mut Machine) -> Result<()> {
            self.0 += "run ";
            Ok(())
        }

        fn after_kernel_call(&mut self, _: &mut Machine, _: bool) -> Result<()> {
            Ok(())
        }

        fn before_message(&mut self, _: &mut Machine, _: &Delivery) -> Result<()> {
            Ok(())
        }

        fn after_fault(&mut self, _: &mut Machine, _: &Fault) -> Verdict {
            self.0 += "fault ";
            Verdict::Stop
        }
    }

    #[test]
    fn an_observer_stops_the_machine_before_an_instruction_and_after_a_fault() {
        let exports = [7, 0, 8, 0, 1, 0, 12, 0];
        // push1, div, ret
        let code = [2, 0, 8, 0, 0x78, 0x08, 0x48, 0];
        let mut game = Resources::default();
        game.put(
            ResourceType::Script.key(0),
            [&exports[..], &code, &[0, 0]].concat(),
        );
        let host = Box::new(HeadlessHost::captured().0);
        let mut machine = Machine::new(game, host, Options::default()).unwrap();
        let stepper = Rc::new(RefCell::new(Stepper::default()));
        machine.observe(stepper.clone());
        for told in ["arrive ", "run arrive ", "run fault "] {
            assert_eq!(machine.run_until_stopped(), Ok(Pause::Stopped));
            assert_eq!(std::mem::take(&mut stepper.borrow_mut().0), told);
        }
        let fault = machine.run_until_stopped().unwrap_err();
        assert_eq!(fault.cause(), &Cause::DivisionByZero);
    }
}
