//! Room on the stack. Its first 4 KB lie below the heap; deeper calls go on in a block that the
//! heap lends, so that the heap is in one piece for every program that needs none.

use std::ops::Range;

use super::Machine;
use super::frame::{Base, Frame, NO_ROUTINE};
use super::memory::{STACK_END, STACK_START};
use crate::{Cause, Result};

impl Machine {
    /// The end of the part of the stack that the running routines may yet use.
    pub fn stack_extent(&self) -> u16 {
        let extent = |frame: &Frame| {
            let routine =
                (frame.routine != NO_ROUTINE).then(|| self.program.routine(frame.routine));
            match routine.map(|routine| routine.body()) {
                Some(body) if body.stacks.is_some() => {
                    frame.base(Base::Operands) + body.operand_bytes as u16
                }
                _ => frame.top,
            }
        };
        let sends = self
            .calls
            .pending_sends
            .iter()
            .map(|send| send.messages.end);
        let extents = self.frames().iter().map(extent).chain(sends);
        extents.max().unwrap_or(STACK_START)
    }

    /// The bytes from the stack's start up to an address in it.
    pub(crate) fn stack_bytes_below(&self, address: u16) -> usize {
        let lent = self.heap.lent_to_stack();
        match address.checked_sub(lent.start) {
            Some(bytes) => {
                usize::from(STACK_END - STACK_START).saturating_sub(lent.len()) + usize::from(bytes)
            }
            None => address.saturating_sub(STACK_START).into(),
        }
    }

    pub(crate) fn is_on_stack(&self, address: u16) -> bool {
        address < self.heap.start() || self.heap.lent_to_stack().contains(&address)
    }

    /// Where `size` bytes that belong at `start` can lie.
    #[inline]
    pub(super) fn stack_room(&mut self, start: u16, size: usize) -> Result<u16> {
        match self.heap.stack_holds(start, usize::from(start) + size) {
            true => Ok(start),
            false => self.borrow_stack(start, size),
        }
    }

    /// As [`Self::stack_room`], for bytes of which the first are there already.
    #[inline]
    pub(super) fn stack_room_for(&mut self, bytes: Range<u16>, size: usize) -> Result<Range<u16>> {
        let start = self.stack_room(bytes.start, size)?;
        if start != bytes.start {
            self.memory.copy(bytes.start, start, bytes.len());
        }
        Ok(start..start + bytes.len() as u16)
    }

    #[cold]
    fn borrow_stack(&mut self, start: u16, size: usize) -> Result<u16> {
        if start >= self.heap.lent_to_stack().start {
            return Err(Cause::StackOverflow.into());
        }
        let lent = self.heap.lend_to_stack(STACK_END.saturating_sub(start));
        match size <= lent.len() {
            true => Ok(lent.start),
            false => Err(Cause::StackOverflow.into()),
        }
    }

    /// Makes room for more operands. Nothing points at those that are there, so they can move.
    #[inline]
    pub(super) fn reserve_operands(&mut self, bytes: usize) -> Result<()> {
        let frame = self.frame();
        if (self.heap).stack_holds(frame.top, usize::from(frame.top) + bytes) {
            return Ok(());
        }
        let rest = frame.bases.rest();
        let operands = (frame.base(Base::Operands) - rest).min(frame.top)..frame.top;
        let planned = self.program.routine(frame.routine).body().operand_bytes;
        let moved = self.stack_room_for(operands.clone(), operands.len() + bytes.max(planned))?;
        self.frame_mut().bases.set_operands(moved.start + rest);
        self.frame_mut().top = moved.end;
        Ok(())
    }

    /// Gives the heap its block back, if no routine is running there.
    pub(super) fn return_idle_stack(&mut self) {
        let frame = self.frame();
        let place = match frame.routine {
            NO_ROUTINE => frame.top,
            _ => frame.base(Base::Operands),
        };
        if place < self.heap.lent_to_stack().start {
            self.heap.take_back_from_stack(0);
        }
    }
}
