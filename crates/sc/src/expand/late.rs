//! Defines that are used above their definition, as SCI Companion allows.
//!
//! By the manual such a word is an ordinary name, so any meaning that the script gives it comes first.

use rustc_hash::FxHashSet;

use super::{Body, Expander, Progress};
use crate::names::{Keyword, Name};
use crate::parse::constant;
use crate::read::{Kind, Token};

impl Expander<'_> {
    pub(super) fn apply_later_defines(&mut self) -> Progress {
        let end = self.before_last_define.min(self.out.len());
        let mut declared = None;
        let mut replacements = Vec::new();
        for index in 0..end {
            let token = self.out[index];
            let Kind::Word(name) = token.kind else {
                continue;
            };
            let after_use = index > 0 && self.out[index - 1].kind.keyword() == Some(Keyword::Use);
            match self.defines.get(name).map(|define| &define.body) {
                Some(_) if after_use => {}
                Some(&Body::Number(value)) => self.out[index].kind = Kind::Fallback(name, value),
                Some(Body::Tokens(_))
                    if !declared
                        .get_or_insert_with(|| declared_names(&self.out))
                        .contains(&name) =>
                {
                    let tokens = self.expand_aside(&[token], token.pos)?;
                    match constant::evaluate(self.session, &tokens, token.pos) {
                        Ok(value) => self.out[index].kind = Kind::Fallback(name, value),
                        Err(_) => replacements.push((index, tokens)),
                    }
                }
                _ => {}
            }
        }
        if !replacements.is_empty() {
            let mut replacements = replacements.into_iter().peekable();
            for (index, token) in std::mem::take(&mut self.out).into_iter().enumerate() {
                match replacements.next_if(|replacement| replacement.0 == index) {
                    Some((_, tokens)) => self.out.extend(tokens),
                    None => self.out.push(token),
                }
            }
        }
        Ok(())
    }
}

/// The words that name a routine, a parameter, a variable or an object.
fn declared_names(tokens: &[Token]) -> FxHashSet<Name> {
    use Keyword::{Assign, Class, Global, Instance, Local, Method, Procedure};
    let keyword = |index: usize| tokens.get(index).and_then(|token| token.kind.keyword());
    let mut declared = FxHashSet::default();
    let mut open: Vec<usize> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match (token.kind, open.last()) {
            (kind, _) if kind.opens() => open.push(index),
            (kind, _) if kind.closes() => drop(open.pop()),
            (Kind::Word(name), Some(&start)) => {
                let in_signature =
                    start > 0 && matches!(keyword(start - 1), Some(Procedure | Method));
                let in_variables = matches!(keyword(start + 1), Some(Local | Global))
                    && keyword(index - 1) != Some(Assign);
                if in_signature
                    || in_variables
                    || matches!(keyword(index - 1), Some(Class | Instance))
                {
                    declared.insert(name);
                }
            }
            _ => {}
        }
    }
    declared
}
