//! `#if` and its family.

use super::{Expander, Progress};
use crate::diagnostic::Problem;
use crate::read::{Condition, Directive, Kind, Token, item_length};
use crate::source::Pos;

/// An `#if` whose `#endif` is still to come.
pub(super) struct Conditional {
    pub pos: Pos,
    taken: bool,
    after_else: bool,
}

impl Expander<'_> {
    /// Handles the directive that starts `tokens`, and gives the number of tokens to pass over.
    pub(super) fn directive(
        &mut self,
        directive: Directive,
        tokens: &[Token],
        open: &mut Vec<Conditional>,
    ) -> Progress<usize> {
        let pos = tokens[0].pos;
        if let Directive::If(_) = directive {
            open.push(Conditional {
                pos,
                taken: false,
                after_else: false,
            });
        }
        let Some(current) = open.last_mut() else {
            return self.abandon(Problem::error(pos, "this has no `#if` before it"));
        };
        let (holds, length) = match directive {
            Directive::EndIf => {
                open.pop();
                return Ok(1);
            }
            _ if current.after_else => {
                return self.abandon(Problem::error(pos, "only `#endif` may follow `#else`"));
            }
            _ if current.taken => (false, 1),
            Directive::Else => (true, 1),
            Directive::If(condition) | Directive::ElseIf(condition) => {
                let length = 1 + item_length(&tokens[1..]);
                (self.holds(condition, &tokens[1..length], pos)?, length)
            }
        };
        current.after_else = directive == Directive::Else;
        current.taken |= holds;
        Ok(if holds {
            length
        } else {
            length + arm_length(&tokens[length..])
        })
    }

    fn holds(&mut self, condition: Condition, item: &[Token], pos: Pos) -> Progress<bool> {
        match (condition, item) {
            (Condition::NonZero, _) => {
                Ok(self.constant(item, pos)?.is_some_and(|value| value != 0))
            }
            (
                _,
                &[
                    Token {
                        kind: Kind::Word(name),
                        ..
                    },
                ],
            ) => Ok(self.lookup(name).is_some() == (condition == Condition::Defined)),
            _ => self.abandon(Problem::error(pos, "the name of a define must follow this")),
        }
    }
}

/// The number of tokens before the directive that ends the current arm.
fn arm_length(tokens: &[Token]) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Directive(Directive::If(_)) => depth += 1,
            Kind::Directive(_) if depth == 0 => return index,
            Kind::Directive(Directive::EndIf) => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}
