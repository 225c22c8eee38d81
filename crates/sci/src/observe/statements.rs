//! Where control reaches a line anew.
//!
//! A line's code may lie in several pieces: a call comes again after its arguments, and a loop's
//! test stands after its body. So a line starts at no address, but on a move from one instruction
//! to another: one into the line from code that can run before any of the line has, or a branch
//! back to its beginning.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use sci_format::debug_info::Routine;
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
    /// By the addresses from which, unless the routine is entered, and to which control moves.
    arrivals: FxHashMap<(Option<u16>, u16), Arrival>,
    /// Each line that has code, and the lowest address at which it starts.
    starts: BTreeMap<Line, u16>,
    closings: BTreeSet<Line>,
}

impl Statements {
    pub fn of(script: &Script) -> Self {
        let mut found = Self::default();
        for routine in &script.debug.routines {
            found.add(&Flow::of(script, routine));
        }
        found
    }

    pub fn arrival(&self, from: Option<u16>, to: u16) -> Option<Arrival> {
        self.arrivals.get(&(from, to)).copied()
    }

    pub fn starts(&self) -> &BTreeMap<Line, u16> {
        &self.starts
    }

    /// Whether a line does nothing but end its routine. Optimised code often returns without it.
    pub fn is_closing(&self, line: Line) -> bool {
        self.closings.contains(&line)
    }

    fn add(&mut self, flow: &Flow) {
        self.closings.extend(flow.closing());
        let mut by_line: BTreeMap<Line, Vec<Move>> = BTreeMap::new();
        for (from, to) in flow.moves() {
            let Some(line) = flow.0[to].line else {
                continue;
            };
            if from.is_none_or(|from| from >= to || flow.0[from].line != Some(line)) {
                by_line.entry(line).or_default().push((from, to));
            }
        }
        for (line, moves) in by_line {
            let starts = flow.starts(line, &moves);
            for (from, to) in moves {
                let key = (from.map(|from| flow.0[from].address), flow.0[to].address);
                if starts.contains(&(from, to)) {
                    self.arrivals.insert(key, Arrival::Start(line));
                    let lowest = self.starts.entry(line).or_insert(key.1);
                    *lowest = key.1.min(*lowest);
                } else if from < Some(to) && flow.is_loop_test(to) {
                    self.arrivals.insert(key, Arrival::LoopTest);
                }
            }
        }
    }
}

/// The indexes of two instructions; the first is absent where the routine is entered.
type Move = (Option<usize>, usize);

struct Node {
    address: u16,
    op: Op,
    line: Option<Line>,
    target: Option<usize>,
}

/// The instructions of one routine, in address order.
struct Flow(Vec<Node>);

impl Flow {
    fn of(script: &Script, routine: &Routine) -> Self {
        let mut code = Vec::new();
        let mut address = usize::from(routine.code.start);
        while address < routine.code.end.into()
            && let Ok(instruction) = Instruction::decode(&script.data, address)
        {
            code.push((address as u16, instruction, script.line_at(address as u16)));
            address += instruction.size();
        }
        let heading = Some(Line::heading(routine));
        let has_body = code.iter().any(|it| it.2 != heading);
        let node = |&(address, instruction, line): &(u16, Instruction, Option<Line>)| {
            let op = instruction.op;
            let is_frame = op == Op::Link || op == Op::Ret && has_body && line == heading;
            let target = instruction.target(address).filter(|_| op.is_branch());
            Node {
                address,
                op,
                line: line.filter(|_| !is_frame),
                target: target.and_then(|at| code.binary_search_by_key(&at, |it| it.0).ok()),
            }
        };
        Self(code.iter().map(node).collect())
    }

    fn successors(&self, index: usize) -> impl Iterator<Item = usize> {
        let node = &self.0[index];
        let falls = !matches!(node.op, Op::Jmp | Op::Ret) && index + 1 < self.0.len();
        falls.then_some(index + 1).into_iter().chain(node.target)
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
        let first = self.0.iter().position(|node| node.line == Some(line));
        // A line's closing instructions also serve the paths that skip the line.
        let is_shared =
            |to| Some(to) != first && matches!(self.0[to].op, Op::Ret | Op::Jmp | Op::Toss);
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
        let (last, others) = self.0.split_last()?;
        let is_alone = !others.is_empty() && others.iter().all(|node| node.line < last.line);
        last.line.filter(|_| last.op == Op::Ret && is_alone)
    }

    fn is_loop_test(&self, start: usize) -> bool {
        let piece = self.0[start..].iter();
        let mut piece = piece.take_while(|node| node.line == self.0[start].line);
        piece.any(|node| node.op != Op::Jmp && node.target.is_some_and(|it| it < start))
    }
}
