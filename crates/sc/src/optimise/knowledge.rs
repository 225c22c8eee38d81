//! What the optimiser can know of the accumulator and the top of the stack.

use sci_format::opcode::Op;

/// A constant or a place, as its [`Source`] above a 16-bit number. Keys compare without branching.
pub type Key = u32;
pub const UNKNOWN: Key = 0;

#[derive(Clone, Copy)]
pub enum Source {
    Number = 1,
    Class,
    SelfObject,
    Object,
    Text,
    Said,
    Property,
    /// The four kinds of variable follow from here, and then the addresses of them.
    Variable,
    Pointer = Self::Variable as isize + 4,
}

pub const fn key(source: u8, number: u16) -> Key {
    (source as Key) << 16 | number as Key
}

pub const ZERO: Key = key(Source::Number as u8, 0);

/// All that is known of one word.
#[derive(Debug, Clone, Copy, Default)]
pub struct Word {
    pub constant: Key,
    /// Variables or properties that hold the same, the latest first.
    pub places: [Key; 2],
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Knowledge {
    pub accumulator: Word,
    /// The accumulator is 0 or 1.
    pub boolean: bool,
    pub nonzero: bool,
    pub top: Word,
}

/// What is known where branches arrive.
#[derive(Default)]
pub struct Arrivals {
    /// By instruction: 0, or its place in `known` counted from 1.
    places: Vec<u32>,
    known: Vec<Knowledge>,
}

impl Arrivals {
    pub fn reset(&mut self, instructions: usize) {
        self.places.clear();
        self.places.resize(instructions, 0);
        self.known.clear();
    }

    pub fn get(&self, index: usize) -> Option<Knowledge> {
        Some(self.known[self.places[index].checked_sub(1)? as usize])
    }

    pub fn add(&mut self, index: usize, knowledge: Knowledge) {
        if let Some(place) = self.places[index].checked_sub(1) {
            let known = &mut self.known[place as usize];
            *known = known.common(knowledge);
        } else {
            self.known.push(knowledge);
            self.places[index] = self.known.len() as u32;
        }
    }
}

impl Word {
    pub fn constant(constant: Key) -> Self {
        Self {
            constant,
            places: [UNKNOWN; 2],
        }
    }

    pub fn at(place: Key) -> Self {
        Self {
            constant: UNKNOWN,
            places: [place, UNKNOWN],
        }
    }

    pub fn is_at(self, place: Key) -> bool {
        (place == self.places[0]) | (place == self.places[1])
    }

    /// Of a word that was just fetched, and so has one key.
    pub fn is_in(self, other: Self) -> bool {
        let key = self.constant | self.places[0];
        (key == other.constant) | other.is_at(key)
    }

    pub fn common(self, other: Self) -> Self {
        let kept = |key: Key, is_shared: bool| if is_shared { key } else { UNKNOWN };
        Self {
            constant: kept(self.constant, self.constant == other.constant),
            places: self.places.map(|place| kept(place, other.is_at(place))),
        }
    }

    pub fn after_change_of(self, changed: Key) -> Self {
        let kept = |place: Key| if place == changed { UNKNOWN } else { place };
        Self {
            places: self.places.map(kept),
            ..self
        }
    }
}

impl Knowledge {
    pub fn common(self, other: Self) -> Self {
        Self {
            accumulator: self.accumulator.common(other.accumulator),
            boolean: self.boolean & other.boolean,
            nonzero: self.nonzero & other.nonzero,
            top: self.top.common(other.top),
        }
    }

    pub fn holding(self, accumulator: Word) -> Self {
        Self {
            accumulator,
            boolean: accumulator.constant | 1 == ZERO | 1,
            nonzero: (accumulator.constant != UNKNOWN) & (accumulator.constant != ZERO),
            ..self
        }
    }

    /// After a test of the accumulator has come out as `truth`.
    pub fn given(self, truth: bool) -> Self {
        match !truth || self.boolean {
            true => self.holding(Word {
                constant: ZERO + Key::from(truth),
                ..self.accumulator
            }),
            false => Self {
                nonzero: true,
                ..self
            },
        }
    }

    /// An instruction of one byte that turns the accumulator into `number`.
    pub fn derivation(self, number: u16) -> Option<Op> {
        match (number, self.accumulator.constant == ZERO) {
            (0, false) if self.nonzero => Some(Op::Not),
            (1, true) => Some(Op::Not),
            (u16::MAX, true) => Some(Op::Bnot),
            _ => None,
        }
    }
}
