//! From a routine's instructions to a tree of expressions.
//!
//! Nothing here is trusted: a rewriting may be hopeful, since the proof has the last word.

mod facts;
mod lift;
mod reduce;
mod statements;
mod structure;
mod tidy;
pub mod tree;
mod walk;

use super::game::{Routine, Script};
use tree::Expr;

/// The ways to write a routine, in the order in which they are tried.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Natural,
    /// Spells out each returned value, and prefers a temporary to a guess.
    Cautious,
    Assembly,
}

/// Why a routine cannot be written in some style.
pub type Failure = String;

pub fn statements(script: &Script, routine: &Routine, style: Style) -> Result<Vec<Expr>, Failure> {
    let nodes = walk::nodes(routine)?;
    let mut graph = lift::graph(script, routine, &nodes, style)?;
    graph.reduce()?;
    let statements = structure::statements(&graph)?;
    Ok(tidy::routine(statements, &graph.registers, style))
}
