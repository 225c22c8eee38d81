//! A routine between translation and layout: blocks of steps whose operands may take any form.

use sci_format::opcode::Op as Bytecode;

use super::operand::{Interval, Place};
use super::ops::Op;

/// Where the translator knows a value to be. It is fetched only when something uses it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Constant(u16),
    Place(Place),
    AddressOf(Place),
    Register,
}

/// The first two leave a result in the register, and can store it as well.
#[derive(Debug, Clone, Copy)]
pub enum Step {
    Arithmetic {
        op: Bytecode,
        left: Value,
        right: Value,
        to: Option<Place>,
    },
    Element {
        array: Place,
        /// The register if it is no place.
        index: Option<Place>,
        to: Option<Place>,
    },
    Other(Op),
}

/// An operand that is no place is the register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Within(Option<Place>, Interval),
    Compare(Bytecode, Option<Place>, Place),
    /// Whether any of the bits is set, or else none.
    Bits(Place, u16, bool),
    ElementWithin(Place, Place, Interval),
}

/// The comparison that holds when `op` does not.
fn opposite(op: Bytecode) -> Bytecode {
    use Bytecode::*;
    partner(op, [(Eq, Ne), (Lt, Ge), (Gt, Le), (Ult, Uge), (Ugt, Ule)])
}

/// The operator that gives the same result with its operands exchanged, if there is one.
pub fn mirrored(op: Bytecode) -> Option<Bytecode> {
    use Bytecode::*;
    let lopsided = matches!(op, Sub | Div | Mod | Shr | Shl);
    (!lopsided).then(|| partner(op, [(Lt, Gt), (Le, Ge), (Ult, Ugt), (Ule, Uge)]))
}

fn partner<const N: usize>(op: Bytecode, pairs: [(Bytecode, Bytecode); N]) -> Bytecode {
    let mut both_ways = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    both_ways
        .find(|pair| pair.0 == op)
        .map_or(op, |pair| pair.1)
}

/// The values that stand in relation `op` to `constant`, or the answer if it is the same for all.
pub fn interval(op: Bytecode, constant: u16) -> Result<Interval, bool> {
    use Bytecode::*;
    let lowest = if matches!(op, Le | Ge) { 0x8000 } else { 0u16 };
    let interval = match op {
        Eq => Interval::between(constant, constant),
        Le | Ule => Interval::between(lowest, constant),
        Ge | Uge => Interval::between(constant, lowest.wrapping_sub(1)),
        _ => {
            return (interval(opposite(op), constant).map(Interval::complement))
                .map_err(|all| !all);
        }
    };
    if interval.span == u16::MAX {
        return Err(true);
    }
    Ok(interval)
}

impl Condition {
    pub fn negated(self) -> Self {
        match self {
            Self::Within(value, interval) => Self::Within(value, interval.complement()),
            Self::Compare(op, left, right) => Self::Compare(opposite(op), left, right),
            Self::Bits(place, mask, any) => Self::Bits(place, mask, !any),
            Self::ElementWithin(array, index, interval) => {
                Self::ElementWithin(array, index, interval.complement())
            }
        }
    }
}

/// An index into a routine's blocks.
pub type BlockId = usize;

#[derive(Debug, Clone)]
pub enum End {
    /// The last step returns.
    Return,
    Jump(BlockId),
    /// To the first if the condition holds.
    Branch(Condition, BlockId, BlockId),
    /// A block for each value of the interval, and a last one for all others.
    Switch(Place, Interval, Vec<BlockId>),
}

#[derive(Debug, Clone)]
pub struct Block {
    /// The node at which it starts.
    pub node: u16,
    /// Each with the node that it comes from.
    pub steps: Vec<(Step, u16)>,
    pub end: End,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_agree_with_comparisons() {
        let edges = [0, 1, 5, 0x7ffe, 0x7fff, 0x8000, 0x8001, 0xfffe, 0xffff];
        for op in Bytecode::all().filter(|op| op.is_comparison()) {
            for (left, right) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
                let holds = interval(op, right).map_or_else(|all| all, |it| it.contains(left));
                assert_eq!(
                    op.apply(left, right),
                    Some(holds.into()),
                    "{left} {op} {right}"
                );
                assert_eq!(mirrored(op).unwrap().apply(right, left), Some(holds.into()));
            }
        }
    }
}
