//! Records which line each path through shared code stands for.
//!
//! The code from before the sharing and the code from after it are walked side by side, from each
//! place where they part until they meet again.

use rustc_hash::FxHashMap;
use sci_format::debug_info::{DebugInfo, Piece, Spot, Turn};
use sci_format::opcode::Op;

use crate::code::{Code, Ins};
use crate::optimise::share::{Origin, Shared};
use crate::source::Pos;

/// A file's number and a line.
type Line = (u16, u32);

/// The indexes of two instructions with one future.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    old: usize,
    new: usize,
}

/// A move from one instruction to the next.
#[derive(Clone, Copy)]
struct Way {
    from: Spot,
    from_origin: Origin,
    is_taken: bool,
    to: Pair,
}

struct Tracer<'a, Locate> {
    old: &'a [Ins],
    shared: &'a Shared,
    addresses: &'a [u32],
    locate: Locate,
    /// Each with where it belongs in the old code, and whether that is just after the place.
    pieces: Vec<((Origin, bool), Piece)>,
    /// By where they start.
    numbers: FxHashMap<Pair, u32>,
    turns: Vec<Turn>,
    pending: Vec<Way>,
}

pub fn describe(
    old: &Code,
    shared: &Shared,
    addresses: &[u32],
    locate: impl FnMut(Pos) -> Line,
    info: &mut DebugInfo,
) {
    let mut tracer = Tracer {
        old: &old.instructions,
        shared,
        addresses,
        locate,
        pieces: Vec::new(),
        numbers: FxHashMap::default(),
        turns: Vec::new(),
        pending: Vec::new(),
    };
    for &end in &shared.ends {
        tracer.leave_own(end);
        while let Some(way) = tracer.pending.pop() {
            let routine = shared.code.routines.partition_point(|code| code.end <= end);
            tracer.follow(way, routine as u16);
        }
    }
    tracer.finish(info);
}

impl<Locate: FnMut(Pos) -> Line> Tracer<'_, Locate> {
    fn new_ins(&self, index: usize) -> &Ins {
        &self.shared.code.instructions[index]
    }

    fn is_own(&self, pair: Pair) -> bool {
        self.shared.origins[pair.new].index() == pair.old
    }

    /// Whether only the new code has a jump here.
    fn is_detour(&self, pair: Pair) -> bool {
        self.new_ins(pair.new).is(Op::Jmp) && !self.old[pair.old].is(Op::Jmp)
    }

    fn leave_own(&mut self, new: usize) {
        let origin = self.shared.origins[new];
        let old = origin.index();
        let next = self.leave(Pair { old, new }, 0, origin);
        self.put_off(next);
    }

    fn put_off(&mut self, way: Option<Way>) {
        if let Some(way) = way.filter(|way| !self.is_own(way.to)) {
            self.pending.push(way);
        }
    }

    /// Puts off the way that a branch takes, and gives the one that falls through.
    fn leave(&mut self, at: Pair, piece: u32, from_origin: Origin) -> Option<Way> {
        let (old, new) = (&self.old[at.old], *self.new_ins(at.new));
        let address = self.addresses[at.new] as u16;
        let way = |is_taken, old, new| Way {
            from: Spot { address, piece },
            from_origin,
            is_taken,
            to: Pair { old, new },
        };
        let (taken, next) = match old.target() {
            _ if from_origin.is_new_jump() || self.is_detour(at) => (at.old, at.old),
            Some(target) if old.code != new.code => (at.old + 1, target),
            target => (target.unwrap_or(at.old), at.old + 1),
        };
        self.put_off(new.target().map(|target| way(true, taken, target)));
        (!new.ends_flow()).then(|| way(false, next, at.new + 1))
    }

    fn follow(&mut self, way: Way, routine: u16) {
        let mut to = way.to;
        // A jump that only the old code has leaves no trace.
        while !self.is_own(to)
            && self.old[to.old].is(Op::Jmp)
            && !self.new_ins(to.new).is(Op::Jmp)
            && let Some(target) = self.old[to.old].target()
        {
            to.old = target;
        }
        if self.is_own(to) {
            return;
        }
        let fresh = self.pieces.len() as u32 + 1;
        let (piece, place) = match self.is_detour(to) {
            true => (fresh, (way.from_origin, true)),
            false => (
                *self.numbers.entry(to).or_insert(fresh),
                (Origin::of(to.old), false),
            ),
        };
        if piece == fresh {
            self.add_piece(to, place, routine);
        }
        self.turns.push(Turn {
            from: way.from,
            is_taken: way.is_taken,
            piece,
        });
    }

    fn add_piece(&mut self, start: Pair, place: (Origin, bool), routine: u16) {
        let number = self.pieces.len() as u32 + 1;
        let (file, line) = (self.locate)(self.old[place.0.index()].pos);
        let (mut at, mut origin) = (start, place.0);
        while let Some(way) = self.leave(at, number, origin) {
            let to = way.to;
            let goes_on = to.old == at.old + 1
                && !self.is_own(to)
                && (self.is_detour(to)
                    || !self.shared.was_target[to.old]
                        && !self.old[to.old].is(Op::Jmp)
                        && (self.locate)(self.old[to.old].pos) == (file, line));
            if !goes_on {
                self.pending.push(way);
                break;
            }
            at = to;
            if !self.is_detour(to) {
                origin = Origin::of(to.old);
            }
        }
        let is_before = |&origin: &Origin| (origin, false) < place;
        let address = |index: usize| self.addresses[index] as u16;
        let piece = Piece {
            routine,
            code: address(start.new)..address(at.new + 1),
            stands_at: address(self.shared.origins.partition_point(is_before)),
            file,
            line,
        };
        self.pieces.push((place, piece));
    }

    /// Numbers the pieces in the order of the old code.
    fn finish(mut self, info: &mut DebugInfo) {
        let mut pieces: Vec<_> = self.pieces.into_iter().zip(1..).collect();
        pieces.sort_unstable_by_key(|&((place, _), number)| (place, number));
        let mut numbers = vec![0; pieces.len() + 1];
        for (&(_, found_as), number) in pieces.iter().zip(1..) {
            numbers[found_as] = number;
        }
        for turn in &mut self.turns {
            turn.from.piece = numbers[turn.from.piece as usize];
            turn.piece = numbers[turn.piece as usize];
        }
        self.turns.sort_unstable();
        info.pieces = pieces.into_iter().map(|((_, piece), _)| piece).collect();
        info.turns = self.turns;
    }
}
