//! Where control reaches a line anew.
//!
//! A line's code may lie in several pieces: a call comes again after its arguments, and a loop's
//! test stands after its body. So a line starts at no address, but on a move from one instruction
//! to another: one into the line from code that can run before any of the line has, or a branch
//! back to its beginning.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::FxHashMap;
use sci_format::debug_info::{Routine, Spot};
use sci_format::flow;
use sci_format::opcode::{Instruction, Op};

use super::catalog::{Line, Script};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// The line is reached anew.
    Start(Line),
    /// A loop is about to decide on another turn.
    LoopTest,
}

#[derive(Default)]
pub struct Statements {
    /// By the spots from which, unless the routine is entered, and to which control moves.
    arrivals: FxHashMap<(Option<Spot>, Spot), Arrival>,
    /// Each line that has code, and the lowest spot at which it starts.
    starts: BTreeMap<Line, Spot>,
    closings: BTreeSet<Line>,
}

impl Statements {
    pub fn of(script: &Script) -> Self {
        let mut found = Self::default();
        for routine in &script.debug.routines {
            found.add(&Text::of(script, routine));
        }
        found
    }

    pub fn arrival(&self, from: Option<Spot>, to: Spot) -> Option<Arrival> {
        self.arrivals.get(&(from, to)).copied()
    }

    pub fn starts(&self) -> &BTreeMap<Line, Spot> {
        &self.starts
    }

    /// Whether a line does nothing but end its routine. Optimised code often returns without it.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn is_closing(&self, line: Line) -> bool {
        self.closings.contains(&line)
    }

    fn add(&mut self, text: &Text) {
        self.closings.extend(text.closing());
        let mut by_line: BTreeMap<Line, Vec<Move>> = BTreeMap::new();
        for (from, to) in text.moves() {
            let Some(line) = text.0[to].line else {
                continue;
            };
            if from.is_none_or(|from| from >= to || text.0[from].line != Some(line)) {
                by_line.entry(line).or_default().push((from, to));
            }
        }
        for (line, moves) in by_line {
            let starts = text.starts(line, &moves);
            for (from, to) in moves {
                let key = (from.map(|from| text.0[from].spot), text.0[to].spot);
                if starts.contains(&(from, to)) {
                    self.arrivals.insert(key, Arrival::Start(line));
                    let lowest = self.starts.entry(line).or_insert(key.1);
                    *lowest = key.1.min(*lowest);
                } else if from < Some(to) && text.is_loop_test(to) {
                    self.arrivals.insert(key, Arrival::LoopTest);
                }
            }
        }
    }
}

/// The indexes of two instructions; the first is absent where the routine is entered.
type Move = (Option<usize>, usize);

struct Node {
    spot: Spot,
    op: Op,
    line: Option<Line>,
    next: Option<usize>,
    target: Option<usize>,
}

/// The instructions of one routine, in address order, with the shared ones where they would stand.
/// Unlike a [`flow::Flow`], it has each once, and has those that nothing reaches: their lines count too.
struct Text(Vec<Node>);

fn instructions(script: &Script, code: &Range<u16>, piece: u32) -> Vec<(Spot, Instruction)> {
    let (mut found, mut address) = (Vec::new(), usize::from(code.start));
    while address < code.end.into()
        && let Ok(instruction) = script.module.instruction_at(address as u16)
    {
        let spot = Spot {
            address: address as u16,
            piece,
        };
        found.push((spot, instruction));
        address += instruction.size();
    }
    found
}

impl Text {
    fn of(script: &Script, routine: &Routine) -> Self {
        let debug = &script.debug;
        let pieces = debug.pieces_of(routine.code.start);
        let shared =
            pieces.flat_map(|(start, piece)| instructions(script, &piece.code, start.piece));
        let mut code: Vec<_> = shared
            .chain(instructions(script, &routine.code, 0))
            .collect();
        code.sort_by_key(|it| {
            debug
                .piece(it.0)
                .map_or(it.0.address, |piece| piece.stands_at)
        });
        let indexes: FxHashMap<Spot, usize> = code.iter().map(|it| it.0).zip(0..).collect();
        let heading = Some(Line::heading(routine));
        let has_body = code.iter().any(|it| script.line_at(it.0) != heading);
        let node = |&(spot, instruction): &(Spot, Instruction)| {
            let (op, line) = (instruction.op, script.line_at(spot));
            let is_frame = op == Op::Link || op == Op::Ret && has_body && line == heading;
            let onward = flow::successors(Some(debug), spot, instruction);
            let [next, target] = onward.map(|to| indexes.get(&to?).copied());
            Node {
                spot,
                op,
                line: line.filter(|_| !is_frame),
                next,
                target,
            }
        };
        Self(code.iter().map(node).collect())
    }

    fn successors(&self, index: usize) -> impl Iterator<Item = usize> {
        self.0[index].next.into_iter().chain(self.0[index].target)
    }

    fn moves(&self) -> impl Iterator<Item = Move> {
        let onward = |from| self.successors(from).map(move |to| (Some(from), to));
        let entry = (!self.0.is_empty()).then_some((None, 0));
        entry.into_iter().chain((0..self.0.len()).flat_map(onward))
    }

    /// By instruction: whether it can run before any code of `line` has.
    fn reachable_before(&self, line: Line) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.0.len()], vec![0]);
        while let Some(index) = pending.pop() {
            if self.0[index].line != Some(line) && !std::mem::replace(&mut reached[index], true) {
                pending.extend(self.successors(index));
            }
        }
        reached
    }

    /// Picks, from the moves into a line and back within it, those that start it.
    fn starts(&self, line: Line, moves: &[Move]) -> BTreeSet<Move> {
        if let [only] = moves {
            return [*only].into();
        }
        let before = self.reachable_before(line);
        let closes =
            |node: &Node| node.op.is_branch() || matches!(node.op, Op::Ret | Op::Toss | Op::Push);
        let first = self
            .0
            .iter()
            .position(|node| node.line == Some(line) && !closes(node));
        // A line's closing instructions also serve the paths that skip the line.
        let is_shared = |to: usize| closes(&self.0[to]) && first.is_some_and(|first| first < to);
        let is_within = |from: Option<usize>| from.is_some_and(|it| self.0[it].line == Some(line));
        let enters = |&&(from, to): &&Move| {
            !is_within(from) && !is_shared(to) && from.is_none_or(|it| before[it] || it >= to)
        };
        let mut starts: BTreeSet<Move> = moves.iter().filter(enters).copied().collect();
        let beginnings: Vec<usize> = starts.iter().map(|start| start.1).collect();
        let repeats = |&&(from, to): &&Move| is_within(from) && beginnings.contains(&to);
        starts.extend(moves.iter().filter(repeats));
        starts
    }

    fn closing(&self) -> Option<Line> {
        let last = self.0.last().filter(|last| last.op == Op::Ret)?.line;
        let is_other = |node: &&Node| node.op != Op::Ret || node.line != last;
        let mut others = self.0.iter().filter(is_other).peekable();
        last.filter(|_| others.peek().is_some() && others.all(|node| node.line < last))
    }

    fn is_loop_test(&self, start: usize) -> bool {
        let piece = self.0[start..].iter();
        let mut piece = piece.take_while(|node| node.line == self.0[start].line);
        let goes_back = |node: &Node| {
            [node.next, node.target]
                .iter()
                .flatten()
                .any(|&it| it < start)
        };
        piece.any(|node| node.op != Op::Jmp && goes_back(node))
    }
}
