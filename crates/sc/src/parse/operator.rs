//! The arithmetic and boolean primitives: what each means and how many operands it takes.

use sci_format::opcode::Op;

use crate::diagnostic::Problem;
use crate::names::Keyword;
use crate::source::Pos;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Unary(Op),
    /// Applied from left to right.
    Arithmetic(Op),
    /// Holds between each pair of neighbours.
    Comparison(Op),
    Logic(Logic),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
}

impl Logic {
    /// The truth of an operand that ends the evaluation.
    pub fn decided_by(self) -> bool {
        self == Self::Or
    }
}

impl Operator {
    pub fn of(keyword: Keyword) -> Option<Self> {
        use Keyword as K;
        Some(match keyword {
            K::Not | K::Bang => Self::Unary(Op::Not),
            K::Tilde => Self::Unary(Op::Bnot),
            K::Neg => Self::Unary(Op::Neg),
            K::Plus => Self::Arithmetic(Op::Add),
            K::Minus => Self::Arithmetic(Op::Sub),
            K::Times => Self::Arithmetic(Op::Mul),
            K::Divide => Self::Arithmetic(Op::Div),
            K::Mod => Self::Arithmetic(Op::Mod),
            K::ShiftLeft => Self::Arithmetic(Op::Shl),
            K::ShiftRight => Self::Arithmetic(Op::Shr),
            K::BitXor => Self::Arithmetic(Op::Xor),
            K::BitAnd => Self::Arithmetic(Op::And),
            K::BitOr => Self::Arithmetic(Op::Or),
            K::Equal => Self::Comparison(Op::Eq),
            K::NotEqual => Self::Comparison(Op::Ne),
            K::Greater => Self::Comparison(Op::Gt),
            K::GreaterEqual => Self::Comparison(Op::Ge),
            K::Less => Self::Comparison(Op::Lt),
            K::LessEqual => Self::Comparison(Op::Le),
            K::Above => Self::Comparison(Op::Ugt),
            K::AboveEqual => Self::Comparison(Op::Uge),
            K::Below => Self::Comparison(Op::Ult),
            K::BelowEqual => Self::Comparison(Op::Ule),
            K::And => Self::Logic(Logic::And),
            K::Or => Self::Logic(Logic::Or),
            _ => return None,
        })
    }

    /// The operator as it applies to `count` operands: with one, `-` negates.
    pub fn with_operands(self, count: usize, keyword: Keyword, pos: Pos) -> Result<Self, Problem> {
        let (fits, wanted) = match self {
            Self::Arithmetic(Op::Sub) if count == 1 => return Ok(Self::Unary(Op::Neg)),
            Self::Arithmetic(Op::Sub) => (count == 2, "one or two operands"),
            Self::Unary(_) => (count == 1, "one operand"),
            Self::Logic(_) => (count >= 1, "at least one operand"),
            Self::Arithmetic(op) if !is_commutative(op) => (count == 2, "two operands"),
            Self::Arithmetic(_) | Self::Comparison(_) => (count >= 2, "at least two operands"),
        };
        let error = || {
            Problem::error(
                pos,
                format!("`{}` takes {wanted}, not {count}", keyword.text()),
            )
        };
        fits.then_some(self).ok_or_else(error)
    }

    /// `None` for a division by zero. With `sierra`, `and` and `or` give the deciding operand.
    pub fn apply(self, mut values: impl Iterator<Item = u16>, sierra: bool) -> Option<u16> {
        let first = values.next()?;
        match self {
            Self::Unary(Op::Not) => Some((first == 0).into()),
            Self::Unary(Op::Neg) => Some(first.wrapping_neg()),
            Self::Unary(_) => Some(!first),
            Self::Arithmetic(op) => values.try_fold(first, |left, right| op.apply(left, right)),
            Self::Comparison(op) => {
                let last = values.try_fold(first, |left, right| {
                    (op.apply(left, right) == Some(1)).then_some(right)
                });
                Some(last.is_some().into())
            }
            Self::Logic(logic) => {
                let deciding = values.fold(first, |left, right| {
                    if (left != 0) == logic.decided_by() {
                        left
                    } else {
                        right
                    }
                });
                Some(if sierra {
                    deciding
                } else {
                    (deciding != 0).into()
                })
            }
        }
    }
}

/// These arithmetic operators are associative too.
pub fn is_commutative(op: Op) -> bool {
    matches!(op, Op::Add | Op::Mul | Op::Xor | Op::And | Op::Or)
}

/// The arithmetic of `+=` and its kin.
pub fn compound_assignment(keyword: Keyword) -> Option<Op> {
    Some(match keyword {
        Keyword::PlusAssign => Op::Add,
        Keyword::MinusAssign => Op::Sub,
        Keyword::TimesAssign => Op::Mul,
        Keyword::DivideAssign => Op::Div,
        Keyword::ModAssign => Op::Mod,
        Keyword::ShiftLeftAssign => Op::Shl,
        Keyword::ShiftRightAssign => Op::Shr,
        Keyword::XorAssign => Op::Xor,
        Keyword::AndAssign => Op::And,
        Keyword::OrAssign => Op::Or,
        _ => return None,
    })
}
