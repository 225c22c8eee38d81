//! SCHIZA's syntax tree. Runs of operators and of `else if` are lists, so that it stays shallow.

use crate::Span;
use crate::runtime::program::{Operator, Relation};

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    String,
}

/// What a declaration makes.
#[derive(Clone, Copy)]
pub enum Storage {
    Scalar(Type),
    Hash(Type),
}

pub struct Expression<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
    /// Evaluating it may change a variable.
    pub has_effects: bool,
}

pub enum Kind<'a> {
    Int(i64),
    String(Vec<u8>),
    Variable(&'a str),
    Index(Box<Expression<'a>>, Box<Expression<'a>>),
    Call(Name<'a>, Vec<Expression<'a>>),
    /// `+`, `-` or `~`, as `constant OPERATOR operand`.
    Prefix(i64, Operator, Box<Expression<'a>>),
    Not(Box<Expression<'a>>),
    /// Applied from left to right.
    Binary(Box<Expression<'a>>, Vec<(Binary, Expression<'a>)>),
    /// `||` if `decisive`, else `&&`.
    Logic {
        decisive: bool,
        operands: Vec<Expression<'a>>,
    },
    Assign {
        target: Box<Expression<'a>>,
        operator: Option<Operator>,
        value: Box<Expression<'a>>,
    },
    /// `++` or `--`.
    Step {
        target: Box<Expression<'a>>,
        operator: Operator,
        gives_old_value: bool,
    },
}

#[derive(Clone, Copy)]
pub enum Binary {
    Arithmetic(Operator),
    Comparison(Relation),
}

impl<'a> Expression<'a> {
    pub fn new(kind: Kind<'a>, span: Span) -> Self {
        let has_effects = match &kind {
            Kind::Int(_) | Kind::String(_) | Kind::Variable(_) => false,
            Kind::Call(..) | Kind::Assign { .. } | Kind::Step { .. } => true,
            Kind::Index(base, index) => base.has_effects || index.has_effects,
            Kind::Prefix(_, _, operand) | Kind::Not(operand) => operand.has_effects,
            Kind::Binary(first, rest) => {
                first.has_effects || rest.iter().any(|link| link.1.has_effects)
            }
            Kind::Logic { operands, .. } => operands.iter().any(|operand| operand.has_effects),
        };
        Expression {
            kind,
            span,
            has_effects,
        }
    }
}

pub enum Statement<'a> {
    Expression(Expression<'a>),
    Declare(Storage, Vec<(Name<'a>, Option<Expression<'a>>)>),
    Block(Vec<Statement<'a>>),
    If {
        arms: Vec<(Expression<'a>, Statement<'a>)>,
        otherwise: Option<Box<Statement<'a>>>,
    },
    Loop(Box<Loop<'a>>),
    Walk(Name<'a>, Box<Statement<'a>>),
    /// `continue` if `continues`, else `break`.
    Leave {
        continues: bool,
        levels: i64,
        span: Span,
    },
    Return(Option<Expression<'a>>, Span),
}

/// `while`, `do` or `for`.
pub struct Loop<'a> {
    pub start: Option<Statement<'a>>,
    pub condition: Option<Expression<'a>>,
    pub step: Option<Expression<'a>>,
    pub body: Statement<'a>,
    pub tests_first: bool,
}

pub struct Procedure<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<(Type, Name<'a>)>,
    pub body: Vec<Statement<'a>>,
}

pub struct Script<'a> {
    pub statements: Vec<Statement<'a>>,
    pub procedures: Vec<Procedure<'a>>,
}
