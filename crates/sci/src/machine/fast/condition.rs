//! What a branch tests.

use sci_format::opcode::Op as Bytecode;

use super::operand::{Interval, Place, Value};

/// A value here is a place or the register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Within(Value, Interval),
    Compare(Bytecode, Value, Place),
    /// Whether any of the bits is set, or else none.
    Bits(Place, u16, bool),
    ElementWithin(Place, Value, Interval),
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
