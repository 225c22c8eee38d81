//! Folds the parts of the flow graph that are expressions: sequences, `and`, `or` and `if`.

use sci_format::opcode::Op;

use super::Failure;
use super::statements::{Registers, keep, reads_acc, sets_acc};
use super::tree::{self, Expr, Kind};

/// The nodes of the largest block that is copied, where that saves a temporary or a jump.
pub const MAX_COPIED: usize = 40;
/// Blocks that may be copied to give each loop one way in.
const MAX_SPLITS: usize = 12;
/// With a pass over the graph for each, this bounds the time.
const MAX_PASSES: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Goto(usize),
    /// Where it goes if the last statement is true, and if it is false.
    Branch([usize; 2]),
    /// The last statement returns. A block that was folded into another has this exit too.
    Return,
}

impl Exit {
    pub fn targets(&self) -> &[usize] {
        match self {
            Self::Goto(to) => std::slice::from_ref(to),
            Self::Branch(both) => both,
            Self::Return => &[],
        }
    }

    fn targets_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Goto(to) => std::slice::from_mut(to),
            Self::Branch(both) => both,
            Self::Return => &mut [],
        }
    }
}

#[derive(Clone)]
pub struct Block {
    pub body: Vec<Expr>,
    pub exit: Exit,
    pub address: u16,
    /// Whether what the accumulator holds on entry may be read, or returned.
    pub is_live: bool,
    is_copy: bool,
}

impl Block {
    pub fn new(body: Vec<Expr>, exit: Exit, address: u16, is_live: bool) -> Self {
        Self {
            body,
            exit,
            address,
            is_live,
            is_copy: false,
        }
    }

    /// Whether an operand comes from the block before.
    fn is_open(&self) -> bool {
        self.is_live && self.body.iter().any(reads_acc)
    }
}

pub struct Graph {
    /// The first is the entry.
    pub blocks: Vec<Block>,
    pub registers: Registers,
    /// By block.
    ways_in: Vec<usize>,
}

type Rule = fn(&mut Graph, usize) -> Result<bool, Failure>;

impl Graph {
    pub fn new(blocks: Vec<Block>, registers: Registers) -> Self {
        Self {
            blocks,
            registers,
            ways_in: Vec::new(),
        }
    }

    /// The blocks that can be reached, each after all that it leads to, loops aside.
    pub fn postorder(&self) -> Vec<usize> {
        let mut is_seen = vec![false; self.blocks.len()];
        let (mut order, mut path) = (Vec::new(), vec![(0, 0)]);
        while let Some((block, done)) = path.pop() {
            is_seen[block] = true;
            match self.blocks[block].exit.targets().iter().rev().nth(done) {
                Some(&to) => {
                    path.push((block, done + 1));
                    path.extend((!is_seen[to]).then_some((to, 0)));
                }
                None => order.push(block),
            }
        }
        order
    }

    /// Afterwards no statement reads the accumulator.
    pub fn reduce(&mut self) -> Result<(), Failure> {
        let (mut splits, mut tails) = (0..MAX_SPLITS, 0..MAX_PASSES / 4);
        for _ in 0..MAX_PASSES {
            self.skip_empty_blocks();
            let order = self.postorder();
            self.ways_in = vec![0; self.blocks.len()];
            for &to in order.iter().flat_map(|&it| self.blocks[it].exit.targets()) {
                self.ways_in[to] += 1;
            }
            if self.apply(order.iter().rev(), &[Self::sequence])?
                || self.apply(order.iter(), &[Self::logic])?
                || self.apply(order.iter(), &[Self::choice, Self::chosen_test])?
            {
                continue;
            }
            match order.iter().rev().find(|&&it| self.blocks[it].is_open()) {
                Some(&open) => self.close(open, &order)?,
                None if tails.next().is_some() && self.unshare_tail(&order) => {}
                None if splits.next().is_some() && self.split_loop(&order) => {}
                None => return Ok(()),
            }
        }
        Err("its flow is too tangled".into())
    }

    fn apply<'a>(
        &mut self,
        order: impl Iterator<Item = &'a usize>,
        rules: &[Rule],
    ) -> Result<bool, Failure> {
        let mut has_changed = false;
        for &block in order {
            for rule in rules {
                while rule(self, block)? {
                    has_changed = true;
                }
            }
        }
        Ok(has_changed)
    }

    fn copy_for_each(&mut self, block: usize, sources: &[usize]) {
        let copy = Block {
            is_copy: true,
            ..self.blocks[block].clone()
        };
        for &source in sources {
            let mut exit = self.blocks[source].exit;
            for to in exit.targets_mut().iter_mut().filter(|to| **to == block) {
                *to = self.blocks.len();
                self.blocks.push(copy.clone());
            }
            self.blocks[source].exit = exit;
        }
    }

    /// Gives their own ending back to arms that share one on the way to where all the arms meet.
    fn unshare_tail(&mut self, order: &[usize]) -> bool {
        let mut sources = vec![Vec::new(); self.blocks.len()];
        let mut is_passed = vec![false; self.blocks.len()];
        for &block in order.iter().rev() {
            let it = &self.blocks[block];
            is_passed[block] = true;
            let is_arm = |&source: &usize| match &self.blocks[source] {
                Block {
                    exit: Exit::Goto(_),
                    ..
                } => true,
                other => other.body.last().is_some_and(|test| {
                    test.kind == Kind::Op(Op::Eq) && self.registers.is_case(test)
                        || test.counts_down()
                }),
            };
            if let Exit::Goto(join) = it.exit
                && !is_passed[join]
                && self.ways_in[join] > 1
                && self.ways_in[block] > 1
                && self.ways_in[block] == sources[block].len()
                && sources[block].iter().all(is_arm)
                && tree::size(&it.body) <= MAX_COPIED
            {
                self.copy_for_each(block, &sources[block]);
                return true;
            }
            it.exit
                .targets()
                .iter()
                .for_each(|&to| sources[to].push(block));
        }
        false
    }

    /// Copies the target of a jump back, if there is a way into that loop which does not pass it.
    fn split_loop(&mut self, order: &[usize]) -> bool {
        let mut is_done = vec![false; self.blocks.len()];
        for &from in order {
            let mut exit = self.blocks[from].exit;
            let is_side_entry = |to: usize| !is_done[to] && self.reaches_without(from, to);
            if let Some(to) = exit.targets_mut().iter_mut().find(|to| is_side_entry(**to)) {
                self.blocks.push(self.blocks[*to].clone());
                *to = self.blocks.len() - 1;
                self.blocks[from].exit = exit;
                return true;
            }
            is_done[from] = true;
        }
        false
    }

    fn reaches_without(&self, goal: usize, avoided: usize) -> bool {
        let (mut is_seen, mut pending) = (vec![false; self.blocks.len()], vec![0]);
        while let Some(block) = pending.pop() {
            if block != avoided && !std::mem::replace(&mut is_seen[block], true) {
                pending.extend(self.blocks[block].exit.targets());
            }
        }
        is_seen[goal]
    }

    /// Gives back to each of `sources` an assignment that they share, as a loop's start and step may.
    fn hand_back_store(&mut self, open: usize, sources: &[usize]) -> Result<bool, Failure> {
        if !sources
            .iter()
            .all(|&it| it != open && matches!(self.blocks[it].exit, Exit::Goto(_)))
        {
            return Ok(false);
        }
        let block = &mut self.blocks[open];
        let mut first = &mut block.body[0];
        while first.changed().is_none() || first.parts != [Kind::Acc.leaf()] {
            match first.parts.iter_mut().find(|it| !it.is_constant()) {
                Some(inner) => first = inner,
                None => return Ok(false),
            }
        }
        let Some(slot) = first.changed() else {
            return Ok(false);
        };
        let store = std::mem::replace(first, Kind::Load(slot).leaf());
        if block.body.len() > 1 && block.body[0].loaded().is_some() {
            block.body.remove(0);
        }
        block.is_live = block.body.iter().any(reads_acc);
        for &source in sources {
            self.append(source, store.clone())?;
        }
        Ok(true)
    }

    fn skip_empty_blocks(&mut self) {
        for index in (0..self.blocks.len()).rev() {
            let mut exit = self.blocks[index].exit;
            for to in exit.targets_mut() {
                for _ in 0..8 {
                    match self.blocks[*to].exit {
                        Exit::Goto(onward) if self.blocks[*to].body.is_empty() => *to = onward,
                        _ => break,
                    }
                }
            }
            self.blocks[index].exit = exit;
        }
    }

    fn remove(&mut self, block: usize) -> Vec<Expr> {
        self.blocks[block].exit = Exit::Return;
        std::mem::take(&mut self.blocks[block].body)
    }

    fn test_of(&mut self, block: usize) -> Expr {
        self.blocks[block].body.pop().unwrap_or(Kind::Acc.leaf())
    }

    fn append(&mut self, block: usize, statement: Expr) -> Result<bool, Failure> {
        (self.registers).append(&mut self.blocks[block].body, statement)?;
        Ok(true)
    }

    fn sequence(&mut self, block: usize) -> Result<bool, Failure> {
        let Exit::Goto(next) = self.blocks[block].exit else {
            return Ok(false);
        };
        if self.ways_in[next] != 1 || next == block {
            return Ok(false);
        }
        self.blocks[block].exit = self.blocks[next].exit;
        for statement in self.remove(next) {
            self.append(block, statement)?;
        }
        Ok(true)
    }

    /// Where a block goes, if it is only a test, and has one way in.
    fn lone_test(&self, block: usize) -> Option<[usize; 2]> {
        let it = &self.blocks[block];
        match it.exit {
            Exit::Branch(both)
                if self.ways_in[block] == 1 && it.body.len() == 1 && !it.is_open() =>
            {
                Some(both)
            }
            _ => None,
        }
    }

    fn logic(&mut self, block: usize) -> Result<bool, Failure> {
        let Exit::Branch(ways) = self.blocks[block].exit else {
            return Ok(false);
        };
        let is_case = |it: usize| {
            self.blocks[it]
                .body
                .last()
                .is_some_and(|it| self.registers.is_case(it))
        };
        let found = [0, 1].into_iter().find_map(|way| {
            let (second, shared) = (ways[way], ways[1 - way]);
            let onward = self
                .lone_test(second)
                .filter(|_| second != block && !is_case(block))?;
            let is_negated = onward[1 - way] != shared;
            let fits = !is_negated || onward[way] == shared && !self.blocks[shared].is_live;
            fits.then_some((second, shared, onward, is_negated))
        });
        let Some((second, shared, onward, is_negated)) = found else {
            return Ok(false);
        };
        let first = self.test_of(block);
        let first = if is_negated { first.negated() } else { first };
        let is_and = (second == ways[0]) != is_negated;
        let kind = if is_and { Kind::And } else { Kind::Or };
        let test = Expr::joined(kind, first, self.remove(second).remove(0));
        self.blocks[block].exit = Exit::Branch(onward);
        self.ways_in[shared] -= 1;
        self.append(block, test)
    }

    fn choice(&mut self, block: usize) -> Result<bool, Failure> {
        let Exit::Branch(ways) = self.blocks[block].exit else {
            return Ok(false);
        };
        let ends = ways.map(|way| match self.blocks[way].exit {
            Exit::Goto(end)
                if self.ways_in[way] == 1 && way != block && !self.blocks[way].is_open() =>
            {
                end
            }
            _ => way,
        });
        // An arm that goes back to the test is the body of a loop.
        if ends[0] != ends[1] {
            return Ok(false);
        }
        let is_free = ways.iter().all(|&way| !self.blocks[way].is_live);
        let [then, otherwise] = ways.map(|way| {
            if way == ends[0] {
                Vec::new()
            } else {
                self.remove(way)
            }
        });
        let test = self.test_of(block);
        self.blocks[block].exit = Exit::Goto(ends[0]);
        self.ways_in[ends[0]] -= 1;
        self.append(block, Expr::choice(test, then, otherwise, is_free))
    }

    /// An `if` whose value is a test.
    fn chosen_test(&mut self, block: usize) -> Result<bool, Failure> {
        let Exit::Branch(ways) = self.blocks[block].exit else {
            return Ok(false);
        };
        let (Some(onward), Some(other)) = (self.lone_test(ways[0]), self.lone_test(ways[1])) else {
            return Ok(false);
        };
        if onward != other || ways.contains(&block) {
            return Ok(false);
        }
        let [then, otherwise] = ways.map(|way| self.remove(way));
        let test = self.test_of(block);
        self.blocks[block].exit = Exit::Branch(onward);
        onward.iter().for_each(|&to| self.ways_in[to] -= 1);
        self.append(block, Expr::choice(test, then, otherwise, true))
    }

    /// Gives a block the operand that it takes from those before it, which no rule could join to it.
    fn close(&mut self, open: usize, order: &[usize]) -> Result<(), Failure> {
        let sources_of = |graph: &Self, block: usize| -> Vec<usize> {
            let leads_there = |it: &usize| graph.blocks[*it].exit.targets().contains(&block);
            order.iter().copied().filter(leads_there).collect()
        };
        let sources = sources_of(self, open);
        if sources.len() > 1 && self.hand_back_store(open, &sources)? {
            return Ok(());
        }
        let block = &self.blocks[open];
        let is_later =
            |source: &usize| order.iter().find(|it| [open, *source].contains(it)) == Some(source);
        let is_small = tree::size(&block.body) <= MAX_COPIED && !block.is_copy;
        if self.ways_in[open] > 1 && is_small && !sources.iter().any(is_later) {
            self.copy_for_each(open, &sources);
            return Ok(());
        }
        let known = match sources[..] {
            [only] if self.ways_in[open] == 1 => self.value_of_test(only, open),
            _ => None,
        };
        let register = self.registers.add();
        let (mut pending, mut seen) = (
            if known.is_none() { sources } else { Vec::new() },
            Vec::new(),
        );
        while let Some(source) = pending.pop() {
            if !seen.contains(&source) {
                seen.push(source);
                match self.blocks[source].body.iter_mut().rfind(|it| sets_acc(it)) {
                    Some(statement) => keep(statement, register),
                    None if source == 0 => {
                        return Err("it reads the accumulator before it sets it".into());
                    }
                    None => pending.extend(sources_of(self, source)),
                }
            }
        }
        let value = known.unwrap_or(Kind::Register(register)).leaf();
        (self.blocks[open].body.iter_mut()).for_each(|it| it.replace(&Kind::Acc, &value));
        Ok(())
    }

    /// What a block's test gave, if it went `to` there.
    fn value_of_test(&self, block: usize, to: usize) -> Option<Kind> {
        let Exit::Branch([_, if_false]) = self.blocks[block].exit else {
            return None;
        };
        match self.blocks[block].body.last()?.kind {
            _ if if_false == to => Some(Kind::Number(0)),
            Kind::Op(op) if op == Op::Not || op.is_comparison() => Some(Kind::Number(1)),
            _ => None,
        }
    }
}
