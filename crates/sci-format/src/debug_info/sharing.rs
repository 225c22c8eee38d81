//! Code that stands once in a script, and runs for several lines.
//!
//! An address does not tell which of those lines is running, but the way to it does. So tools follow
//! a routine in [`Spot`]s, which spread the shared code out again.

use std::ops::Range;

use super::{DebugInfo, Line};

/// An instruction, on behalf of one line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot {
    pub address: u16,
    /// Counted from 1. It is 0 where the instruction runs for the line that it stands under.
    pub piece: u32,
}

/// Instructions in a row that a line borrows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Piece {
    /// An index into the routines.
    pub routine: u16,
    pub code: Range<u16>,
    /// The address in the routine before which the line's own copy would stand.
    pub stands_at: u16,
    pub file: u16,
    pub line: u32,
}

/// A way into a piece: by the branch at `from`, or else by falling through it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Turn {
    pub from: Spot,
    pub is_taken: bool,
    pub piece: u32,
}

impl Spot {
    pub const fn own(address: u16) -> Self {
        Self { address, piece: 0 }
    }
}

impl Piece {
    pub fn as_line(&self) -> Line {
        Line {
            address: self.code.start,
            file: self.file,
            line: self.line,
        }
    }
}

impl DebugInfo {
    pub fn piece(&self, spot: Spot) -> Option<&Piece> {
        self.pieces.get(spot.piece.checked_sub(1)? as usize)
    }

    /// The pieces of the routine that starts at an address, each with its first instruction.
    pub fn pieces_of(&self, entry: u16) -> impl Iterator<Item = (Spot, &Piece)> {
        let routine = self.routines.partition_point(|it| it.code.end <= entry);
        let first = (self.pieces).partition_point(|it| usize::from(it.routine) < routine);
        let pieces = self.pieces[first..].iter().zip(first as u32 + 1..);
        pieces
            .take_while(move |(it, _)| usize::from(it.routine) == routine)
            .map(|(it, piece)| {
                let address = it.code.start;
                (Spot { address, piece }, it)
            })
    }

    /// The spot at `address`, to which control has branched or fallen through.
    pub fn step(&self, from: Spot, is_taken: bool, address: u16) -> Spot {
        let way = |turn: &Turn| (turn.from, turn.is_taken);
        let piece = match self.turns.binary_search_by_key(&(from, is_taken), way) {
            Ok(turn) => self.turns[turn].piece,
            Err(_) if is_taken => 0,
            Err(_) => from.piece,
        };
        let spot = Spot { address, piece };
        match self.piece(spot) {
            Some(piece) if piece.code.contains(&address) => spot,
            _ => Spot::own(address),
        }
    }
}
