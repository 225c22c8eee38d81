//! Translating comparisons and branches. A truth value that only steers is never computed.

use sci_format::opcode::Op as Bytecode;

use super::blocks::{BlockId, End};
use super::condition::{Condition, interval, mirrored};
use super::operand::{Interval, Place, Value};
use super::ops::{Op, Unary};
use super::translate::{Start, Translator};

/// How many branches an edge is followed through; they may run in a circle.
const MAX_HOPS: usize = 16;
const NONZERO: Interval = Interval {
    low: 1,
    span: u16::MAX - 1,
};

/// What an edge knows of the accumulator.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Knowledge {
    Nothing,
    Nonzero,
    Exactly(u16),
}

impl Knowledge {
    fn truth(self) -> Option<bool> {
        match self {
            Self::Nothing => None,
            Self::Nonzero => Some(true),
            Self::Exactly(value) => Some(value != 0),
        }
    }
}

type Edge = (u16, Knowledge);

impl Translator<'_> {
    /// Follows an edge through the jumps, and the branches whose outcome it knows.
    fn follow(&self, (mut index, mut knowledge): Edge) -> Edge {
        for _ in 0..MAX_HOPS {
            let node = &self.body.nodes[usize::from(index)];
            let onward = match (self.instructions[usize::from(index)].op, knowledge.truth()) {
                (Bytecode::Jmp, _) | (Bytecode::Bt, Some(true)) => node.target,
                (Bytecode::Bnt, Some(false)) => node.target,
                (Bytecode::Bt | Bytecode::Bnt, Some(_)) => node.next,
                (Bytecode::Not, Some(truth)) => {
                    knowledge = Knowledge::Exactly((!truth).into());
                    node.next
                }
                _ => None,
            };
            let Some(onward) = onward else { break };
            index = onward;
        }
        (index, knowledge)
    }

    /// Whether a block at this node expects the accumulator in the register.
    fn needs_register(&self, node: u16) -> bool {
        let node = usize::from(node);
        self.flow.live[node].accumulator && self.flow.known[node].accumulator.is_none()
    }

    /// Stores what a block at this node expects in its slot.
    fn settle_stack(&mut self, node: u16) {
        let expected = self.stack_at(node);
        self.spill(|depth, _| !matches!(expected[depth], Value::Constant(_)));
    }

    pub(super) fn jump(&mut self, target: u16) -> End {
        let knowledge = match self.accumulator {
            Value::Constant(value) => Knowledge::Exactly(value),
            _ => Knowledge::Nothing,
        };
        let (node, knowledge) = self.follow((target, knowledge));
        if let Knowledge::Exactly(value) = knowledge {
            self.accumulator = Value::Constant(value);
        }
        if self.instructions[usize::from(node)].op == Bytecode::Ret {
            return self.control(Bytecode::Ret);
        }
        self.settle_stack(node);
        if self.needs_register(node) {
            self.stack.clear();
            self.load(self.accumulator);
        }
        End::Jump(self.block_at(Start::at(node)))
    }

    /// The block for an edge that has been followed.
    fn block_of(&mut self, (node, knowledge): Edge) -> BlockId {
        let accumulator = match knowledge {
            Knowledge::Exactly(value) if self.needs_register(node) => Some(value),
            _ => None,
        };
        let previous = self
            .previous
            .filter(|_| self.flow.live[usize::from(node)].previous);
        self.block_at(Start {
            node,
            accumulator,
            previous,
        })
    }

    /// Whether, on this edge, at most an immediate `pprev` reads the comparison's right operand.
    fn takes_previous_at_once(&self, edge: Edge) -> bool {
        let node = usize::from(self.follow(edge).0);
        let is_live = |node: usize| self.flow.live[node].previous;
        let is_live_later = self.body.nodes[node]
            .next
            .is_some_and(|next| is_live(next.into()));
        !is_live(node) || self.instructions[node].op == Bytecode::Pprev && !is_live_later
    }

    fn branch(&mut self, condition: Condition, edges: [Edge; 2]) -> End {
        let edges = edges.map(|edge| self.follow(edge));
        let keeps_register =
            |edge: &Edge| edge.1 == Knowledge::Nonzero && self.needs_register(edge.0);
        let is_free = !edges.iter().any(keeps_register) && !self.stack.contains(&Value::Register);
        let condition = if is_free {
            self.absorb_last_step(condition)
        } else {
            condition
        };
        // What an absorbed step reads may lie above the stack, which these stores stay within.
        edges.iter().for_each(|edge| self.settle_stack(edge.0));
        let [if_true, if_false] = edges.map(|edge| self.block_of(edge));
        End::Branch(condition, if_true, if_false)
    }

    /// Makes the step that computed the tested value part of the condition.
    fn absorb_last_step(&mut self, condition: Condition) -> Condition {
        let (Condition::Within(Value::Register, interval), Some(&(step, _))) =
            (condition, self.steps.last())
        else {
            return condition;
        };
        let absorbed = match step {
            Op::Arithmetic {
                op: Bytecode::And,
                left: Value::Place(place),
                right: Value::Constant(mask),
                to: None,
            } if interval == NONZERO || interval == NONZERO.complement() => {
                Condition::Bits(place, mask, interval == NONZERO)
            }
            Op::Element {
                array,
                index,
                to: None,
            } => Condition::ElementWithin(array, index, interval),
            _ => return condition,
        };
        self.steps.pop();
        absorbed
    }

    /// Branches on whether the accumulator is other than 0.
    fn test(&mut self, [if_true, if_false]: [Edge; 2]) -> End {
        let (node, knowledge) = self.follow(if_true);
        if knowledge == Knowledge::Nonzero && self.needs_register(node) {
            self.load(self.accumulator);
        }
        let value = self.place_or_register(self.accumulator);
        self.branch(Condition::Within(value, NONZERO), [if_true, if_false])
    }

    pub(super) fn control(&mut self, op: Bytecode) -> End {
        let node = &self.body.nodes[usize::from(self.node)];
        let (next, target) = (self.next(), node.target.unwrap_or(self.node));
        let (if_true, if_false) = match op {
            Bytecode::Jmp => return self.jump(target),
            Bytecode::Bt => (target, next),
            Bytecode::Bnt => (next, target),
            _ => {
                self.emit(Op::Return(self.accumulator));
                return End::Return;
            }
        };
        match self.accumulator {
            Value::Constant(0) => self.jump(if_false),
            Value::Constant(_) => self.jump(if_true),
            _ => self.test([
                (if_true, Knowledge::Nonzero),
                (if_false, Knowledge::Exactly(0)),
            ]),
        }
    }

    /// The edges for a truth value of TRUE and FALSE, if they part ways.
    fn outcomes(&self) -> Option<[Edge; 2]> {
        let edges = [1, 0].map(|truth| (self.next(), Knowledge::Exactly(truth)));
        (self.follow(edges[0]).0 != self.follow(edges[1]).0).then_some(edges)
    }

    pub(super) fn not(&mut self) -> Option<End> {
        match (self.accumulator, self.outcomes()) {
            (Value::Constant(value), _) => self.accumulator = Value::Constant((value == 0).into()),
            (_, Some([if_true, if_false])) => return Some(self.test([if_false, if_true])),
            (value, None) => self.transform(value, Op::Unary(Unary::Not)),
        }
        None
    }

    pub(super) fn comparison(&mut self, op: Bytecode) -> Option<End> {
        let outcomes = self.outcomes();
        let is_direct = matches!(self.accumulator, Value::Place(_))
            && outcomes
                .is_some_and(|edges| edges.iter().all(|&it| self.takes_previous_at_once(it)));
        if is_direct {
            self.previous = Some(self.accumulator);
        } else if self.flow.live[usize::from(self.next())].previous {
            self.load(self.accumulator);
            self.emit(Op::SetPrevious);
        }
        let (left, right) = (self.pop(), self.accumulator);
        let Some(outcomes) = outcomes else {
            self.arithmetic(op, left, right);
            return None;
        };
        Some(match self.condition(op, left, right) {
            Ok(condition) => self.branch(condition, outcomes),
            Err(truth) => {
                let edge = self.follow(outcomes[usize::from(!truth)]);
                self.settle_stack(edge.0);
                End::Jump(self.block_of(edge))
            }
        })
    }

    /// The answer itself, if that is already known.
    fn condition(&mut self, op: Bytecode, left: Value, right: Value) -> Result<Condition, bool> {
        let mirror = mirrored(op).unwrap_or(op);
        let mut against =
            |op, value, place: Place| Condition::Compare(op, self.place_or_register(value), place);
        match (left, right) {
            (Value::Constant(left), Value::Constant(right)) => {
                Err(op.apply(left, right) == Some(1))
            }
            (Value::Constant(_), _) => self.condition(mirror, right, left),
            (_, Value::Constant(constant)) => {
                let interval = interval(op, constant)?;
                Ok(Condition::Within(self.place_or_register(left), interval))
            }
            (_, Value::Place(right)) => Ok(against(op, left, right)),
            (Value::Place(left), _) => Ok(against(mirror, right, left)),
            _ => {
                let left = self.in_memory(left, 0);
                self.condition(op, Value::Place(left), right)
            }
        }
    }
}
