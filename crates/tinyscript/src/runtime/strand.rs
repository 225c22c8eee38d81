//! The storage of strings: a part of a buffer that others may share.
//!
//! What a strand sees never changes, but the buffer can grow around it. So adding to either end of
//! a string, or cutting from it, takes time for that piece alone, whoever else holds the string.

use super::memory::Charge;
use crate::error::Outcome;
use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

#[derive(Debug)]
struct Buffer<T> {
    /// Never grows past its capacity, so a short strand cannot keep a long buffer alive.
    items: Vec<T>,
    /// The items before this one are room to grow into.
    first: usize,
    has_grown_at_front: bool,
    charge: Charge,
}

#[derive(Debug, Clone)]
pub struct Strand<T> {
    buffer: Rc<RefCell<Buffer<T>>>,
    range: Range<usize>,
}

impl<T: Copy + Default> Strand<T> {
    /// A constant of the program, which the limits leave alone.
    pub fn literal(items: Vec<T>) -> Self {
        Self::whole(items, 0, Charge::default())
    }

    pub fn new(items: Vec<T>) -> Outcome<Self> {
        let charge = Charge::new(size_of_val(&items[..]))?;
        Ok(Self::whole(items, 0, charge))
    }

    fn whole(items: Vec<T>, first: usize, charge: Charge) -> Self {
        Self {
            range: first..items.len(),
            buffer: Rc::new(RefCell::new(Buffer {
                items,
                first,
                has_grown_at_front: first > 0,
                charge,
            })),
        }
    }

    pub fn len(&self) -> usize {
        self.range.len()
    }

    pub fn items(&self) -> Ref<'_, [T]> {
        Ref::map(self.buffer.borrow(), |it| &it.items[self.range.clone()])
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.buffer) > 1
    }

    /// Copies the items first if another strand can see them.
    pub fn set(&mut self, index: usize, item: T) -> Outcome<()> {
        if self.is_shared() {
            let copy = self.items().to_vec();
            *self = Self::new(copy)?;
        }
        self.buffer.borrow_mut().items[self.range.start + index] = item;
        Ok(())
    }

    /// A small part is copied, so that the buffer can be freed.
    pub fn part(&self, range: Range<usize>) -> Outcome<Self> {
        if 4 * range.len() <= self.buffer.borrow().items.len() {
            return Self::new(self.items()[range].to_vec());
        }
        Ok(Self {
            buffer: self.buffer.clone(),
            range: self.range.start + range.start..self.range.start + range.end,
        })
    }

    pub fn join(&self, after: &Self) -> Outcome<Self> {
        let at_front = after.len() > self.len();
        let (long, short) = if at_front {
            (after, self)
        } else {
            (self, after)
        };
        let grown = match Rc::ptr_eq(&self.buffer, &after.buffer) {
            true => {
                let piece = short.items().to_vec();
                long.grow(&piece, at_front)?
            }
            false => long.grow(&short.items(), at_front)?,
        };
        if let Some(grown) = grown {
            return Ok(grown);
        }
        let length = self.len() + after.len();
        let room = length / 2;
        let wants_front = at_front || long.buffer.borrow().has_grown_at_front;
        let first = if wants_front { room } else { 0 };
        // The room at the front does not count: the limit is on what the program can see.
        let charge = Charge::new(length * size_of::<T>())?;
        let mut items = Vec::with_capacity(first + length + room);
        items.resize(first, T::default());
        items.extend_from_slice(&self.items());
        items.extend_from_slice(&after.items());
        Ok(Self::whole(items, first, charge))
    }

    /// This strand with `piece` at one end, if there is room for it that no other strand sees.
    fn grow(&self, piece: &[T], at_front: bool) -> Outcome<Option<Self>> {
        let (is_alone, Range { start, end }) = (!self.is_shared(), self.range.clone());
        let buffer = &mut *self.buffer.borrow_mut();
        let range = match at_front {
            true if (is_alone || start == buffer.first) && start >= piece.len() => {
                start - piece.len()..end
            }
            false
                if (is_alone || end == buffer.items.len())
                    && end + piece.len() <= buffer.items.capacity() =>
            {
                start..end + piece.len()
            }
            _ => return Ok(None),
        };
        let used = match is_alone {
            true => range.clone(),
            false => range.start.min(buffer.first)..range.end.max(buffer.items.len()),
        };
        buffer.charge.set(used.len() * size_of::<T>())?;
        buffer.first = used.start;
        if at_front {
            buffer.items.truncate(used.end);
            buffer.items[range.start..start].copy_from_slice(piece);
        } else {
            buffer.items.truncate(end);
            buffer.items.extend_from_slice(piece);
        }
        let buffer = self.buffer.clone();
        Ok(Some(Self { buffer, range }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strands_behave_as_separate_vectors() {
        let mut random = fastrand::Rng::with_seed(1);
        let fresh = |byte: u8| (Strand::new(vec![byte]).unwrap(), vec![byte]);
        let mut pairs = Vec::from_iter((0..4).map(fresh));
        for _ in 0..20_000 {
            let [to, a, b] = [(); 3].map(|()| random.usize(..pairs.len()));
            let ((strand, model), (other, others)) = (&pairs[a], &pairs[b]);
            let (start, byte) = (random.usize(..=model.len() / 4), random.u8(..));
            let end = model.len() - random.usize(..=model.len() / 4);
            match random.u8(..6) {
                0..3 if model.len() + others.len() < 500 => {
                    pairs[to] = (strand.join(other).unwrap(), [&model[..], others].concat());
                }
                3 => pairs[to] = (strand.part(start..end).unwrap(), model[start..end].into()),
                4 => {
                    pairs[a].0.set(start, byte).unwrap();
                    pairs[a].1[start] = byte;
                }
                _ => pairs[to] = fresh(byte),
            }
            for (strand, model) in &pairs {
                assert_eq!(*strand.items(), **model);
            }
        }
    }
}
