//! The plain path with an observer, which sees each instruction and each message.

use std::ops::Range;

use sci_format::opcode::{Instruction, Op};

use super::calls::Message;
use super::program::Member;
use super::{Base, Execution, Frame, Machine};
use crate::observe::{Delivery, Shared};
use crate::{Fault, Result};

impl Machine {
    /// To be called before the run, since a routine cannot leave the fast path halfway.
    pub(crate) fn observe(&mut self, observer: Shared) {
        self.options.execution = Execution::Plain;
        self.count_sierras_stack();
        self.observer = Some(observer);
    }

    /// Runs until the frames above `floor` have returned. The observer is not borrowed while an
    /// instruction runs, since a kernel call may come back here.
    #[cold]
    pub(super) fn run_observed(&mut self, floor: usize) -> Result<()> {
        let Some(observer) = self.observer.clone() else {
            return Ok(());
        };
        observer.borrow_mut().unwind_to(floor);
        while self.depth > floor {
            let op = observer.borrow_mut().before_instruction(self)?;
            let outcome = self.step();
            if op == Some(Op::Callk) {
                (observer.borrow_mut()).after_kernel_call(self, outcome.is_ok())?;
            }
            outcome?;
        }
        Ok(())
    }

    #[cold]
    pub(super) fn observe_message(&mut self, member: Member, message: &Message) -> Result<()> {
        let Some(observer) = self.observer.clone() else {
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

    pub(super) fn show_to_observer(&mut self, fault: Fault) -> Fault {
        if let Some(observer) = self.observer.clone() {
            observer.borrow_mut().after_fault(self, &fault);
        }
        fault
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
