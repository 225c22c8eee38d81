//! Nests what remains of the flow graph, by its dominators: loops, and the jumps out of them.
//!
//! A block with one way in stands where that way is. Any other follows the block that dominates
//! it, or the loop that it lies outside.

use super::Failure;
use super::reduce::{Exit, Graph, MAX_COPIED};
use super::tree::{self, Expr, Kind, MAX_DEPTH};

/// Blocks are known by their place in reverse postorder, so a jump to an earlier one closes a loop.
struct Nester<'a> {
    graph: &'a Graph,
    /// The graph's number for each.
    order: Vec<usize>,
    targets: Vec<Vec<usize>>,
    is_head: Vec<bool>,
    is_follower: Vec<bool>,
    /// What follows each block, and what follows the loop that it heads.
    followers: Vec<[Vec<usize>; 2]>,
    /// The open loops, each with the block that comes after it.
    loops: Vec<(usize, Option<usize>)>,
    /// Whether a jump needs the code before the block to be a `Once`.
    is_broken_to: Vec<bool>,
    depth: usize,
}

pub fn statements(graph: &Graph) -> Result<Vec<Expr>, Failure> {
    let mut order = graph.postorder();
    order.reverse();
    let mut place = vec![0; graph.blocks.len()];
    (order.iter().enumerate()).for_each(|(at, &block)| place[block] = at);
    let targets_of = |&block: &usize| {
        Vec::from_iter(
            graph.blocks[block]
                .exit
                .targets()
                .iter()
                .map(|&it| place[it]),
        )
    };
    let count = order.len();
    let mut nester = Nester {
        graph,
        targets: order.iter().map(targets_of).collect(),
        order,
        is_head: vec![false; count],
        is_follower: vec![false; count],
        followers: vec![Default::default(); count],
        loops: Vec::new(),
        is_broken_to: vec![false; count],
        depth: 0,
    };
    nester.place_blocks()?;
    nester.whole(0, None)
}

impl Nester<'_> {
    fn place_blocks(&mut self) -> Result<(), Failure> {
        let count = self.order.len();
        let mut sources = vec![Vec::new(); count];
        for (from, targets) in self.targets.iter().enumerate() {
            targets.iter().for_each(|&to| sources[to].push(from));
        }
        let mut dominators = vec![0; count];
        for block in 1..count {
            let forward = || sources[block].iter().copied().filter(|&it| it < block);
            let common = |mut a: usize, mut b: usize| {
                while a != b {
                    (a, b) = (a.min(b), dominators[a.max(b)]);
                }
                a
            };
            dominators[block] = forward().reduce(common).unwrap_or(0);
            self.is_follower[block] = forward().count() > 1;
        }
        let mut is_placed = vec![false; count];
        for head in 0..count {
            let mut pending: Vec<usize> = sources[head]
                .iter()
                .copied()
                .filter(|&it| it >= head)
                .collect();
            if pending.is_empty() {
                continue;
            }
            self.is_head[head] = true;
            let mut is_inside = vec![false; count];
            is_inside[head] = true;
            while let Some(block) = pending.pop() {
                if block < head {
                    return Err("it jumps into the middle of a loop".into());
                }
                if !std::mem::replace(&mut is_inside[block], true) {
                    pending.extend(&sources[block]);
                }
            }
            let is_exit =
                |&it: &usize| !is_inside[it] && is_inside[dominators[it]] && !is_placed[it];
            let exits: Vec<usize> = (head..count).filter(is_exit).collect();
            let mut after: Vec<usize> = exits
                .iter()
                .copied()
                .filter(|&it| self.is_follower[it])
                .collect();
            let own_exit = self.targets[head]
                .iter()
                .copied()
                .find(|&it| !is_inside[it]);
            if after.is_empty() {
                let last = exits
                    .iter()
                    .copied()
                    .max_by_key(|&it| self.graph.blocks[self.order[it]].address);
                after.extend(own_exit.or(last).filter(|it| exits.contains(it)));
            }
            for &block in &after {
                (is_placed[block], self.is_follower[block]) = (true, true);
            }
            self.followers[head][1] = after;
        }
        for block in (0..count).filter(|&it| self.is_follower[it] && !is_placed[it]) {
            self.followers[dominators[block]][0].push(block);
        }
        Ok(())
    }

    /// A block and all that is placed with it. Falling off the end leads to `next`.
    fn whole(&mut self, block: usize, next: Option<usize>) -> Result<Vec<Expr>, Failure> {
        self.depth += 1;
        if self.depth > MAX_DEPTH / 2 {
            return Err("it is nested too deeply".into());
        }
        let statements = match self.is_head[block] {
            false => self.followed(block, 0, next, Self::own_code),
            true => self.followed(block, 1, next, |this, head, after| {
                this.loops.push((head, after));
                let body = Kind::Block.of(this.followed(head, 0, Some(head), Self::own_code)?);
                this.loops.pop();
                let (test, none) = (Kind::Number(1).leaf(), Kind::Block.leaf());
                Ok(vec![Kind::Loop(head).of([test, body, none.clone(), none])])
            }),
        };
        self.depth -= 1;
        statements
    }

    fn followed(
        &mut self,
        block: usize,
        which: usize,
        next: Option<usize>,
        first: impl FnOnce(&mut Self, usize, Option<usize>) -> Result<Vec<Expr>, Failure>,
    ) -> Result<Vec<Expr>, Failure> {
        let followers = std::mem::take(&mut self.followers[block][which]);
        let after = |done: usize| followers.get(done).copied().or(next);
        let mut statements = first(self, block, after(0))?;
        for (index, &follower) in followers.iter().enumerate() {
            if self.is_broken_to[follower] {
                statements = vec![Kind::Once(self.label_before(follower)).of(statements)];
                if statements[0].depth() > MAX_DEPTH {
                    return Err("it is nested too deeply".into());
                }
            }
            statements.extend(self.whole(follower, after(index + 1))?);
        }
        Ok(statements)
    }

    /// Unlike that of any loop.
    fn label_before(&self, block: usize) -> usize {
        self.order.len() + block
    }

    fn own_code(&mut self, block: usize, next: Option<usize>) -> Result<Vec<Expr>, Failure> {
        let own = &self.graph.blocks[self.order[block]];
        let mut statements = own.body.clone();
        match (own.exit, &self.targets[block].clone()[..]) {
            (Exit::Branch(ways), &[if_true, if_false]) => {
                let is_free = ways.iter().all(|&it| !self.graph.blocks[it].is_live);
                let test = statements.pop().unwrap_or(Kind::Acc.leaf());
                let then = self.jump(block, if_true, next)?;
                let otherwise = self.jump(block, if_false, next)?;
                statements.push(Expr::choice(test, then, otherwise, is_free));
            }
            (_, &[to]) => statements.extend(self.jump(block, to, next)?),
            _ => {}
        }
        Ok(statements)
    }

    fn jump(&mut self, from: usize, to: usize, next: Option<usize>) -> Result<Vec<Expr>, Failure> {
        if to > from && !self.is_follower[to] {
            return self.whole(to, next);
        }
        if next == Some(to) {
            return Ok(Vec::new());
        }
        if let Some(&(head, _)) = self.loops.iter().rfind(|it| it.1 == Some(to)) {
            return Ok(vec![Kind::Break(head).leaf()]);
        }
        if to <= from {
            return Ok(vec![Kind::Continue(to).leaf()]);
        }
        let ends_simply = match self.targets[to][..] {
            [] => true,
            [onward] => onward > to && self.is_follower[onward] && next == Some(onward),
            _ => false,
        };
        let size = tree::size(&self.graph.blocks[self.order[to]].body);
        if ends_simply && !self.is_head[to] && size <= MAX_COPIED {
            return self.own_code(to, next);
        }
        self.is_broken_to[to] = true;
        Ok(vec![Kind::Break(self.label_before(to)).leaf()])
    }
}
