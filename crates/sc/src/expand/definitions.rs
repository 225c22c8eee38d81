//! The `define` and `enum` forms, and the scope of what they define.

use super::{Body, Define, Expander, Progress};
use crate::diagnostic::{Problem, Warning};
use crate::names::{Keyword, Name};
use crate::parse::constant;
use crate::read::{Kind, Token, item_length};
use crate::source::Pos;

impl Expander<'_> {
    pub(super) fn define_form(&mut self, pos: Pos, items: &[Token]) {
        match items {
            [
                Token {
                    kind: Kind::Word(name),
                    pos,
                },
                body @ ..,
            ] => self.bind(*name, *pos, Body::new(body), false),
            _ => {
                let pos = items.first().map_or(pos, |token| token.pos);
                self.problems.push(Problem::error(
                    pos,
                    "a define starts with a name: `(define NAME text)`",
                ));
            }
        }
    }

    pub(super) fn enum_form(&mut self, items: &[Token]) -> Progress {
        let (mut value, mut rest) = (0_u16, items);
        while let Some((first, after)) = rest.split_first() {
            let assigned = after
                .first()
                .is_some_and(|next| next.kind.keyword() == Some(Keyword::Assign));
            let name = match first.kind {
                Kind::Word(name)
                    if assigned || rest.len() < items.len() || !self.is_start_value(name) =>
                {
                    Some(name)
                }
                _ => None,
            };
            if name.is_some() {
                rest = &after[usize::from(assigned)..];
            }
            if name.is_none() || assigned {
                let (item, after) = rest.split_at(item_length(rest));
                value = self.constant(item, first.pos)?.unwrap_or(value);
                rest = after;
            }
            if let Some(name) = name {
                self.bind(name, first.pos, Body::Number(value), true);
                value = value.wrapping_add(1);
            }
        }
        Ok(())
    }

    /// Whether an enum's first word gives its starting value, instead of being its first symbol.
    fn is_start_value(&mut self, name: Name) -> bool {
        self.lookup(name)
            .is_some_and(|define| !define.from_enum && !define.bundled)
    }

    /// The value of one item, which `wanted_by` needs; `None` once its fault has been reported.
    pub(super) fn constant(&mut self, item: &[Token], wanted_by: Pos) -> Progress<Option<u16>> {
        let tokens = self.expand_aside(item, wanted_by)?;
        let value = constant::evaluate(self.session, &tokens, wanted_by);
        Ok(value.map_err(|problem| self.problems.push(problem)).ok())
    }

    fn bind(&mut self, name: Name, pos: Pos, body: Body, from_enum: bool) {
        let session = self.session;
        let bundled = session.sources.get(pos.file).is_bundled();
        let scope = self.scope_depth();
        if let Some(old) = self
            .lookup(name)
            .filter(|old| !old.bundled && scope.is_none())
        {
            if bundled {
                return;
            }
            if !old.body.same_as(&body, session) {
                let message = format!(
                    "`{}` is defined again, with another value",
                    session.text(name)
                );
                let problem = Problem::warning(Warning::Redefined, pos, message)
                    .see(old.pos, "the earlier definition");
                self.problems.push(problem);
            }
        }
        let previous = self.defines.own.insert(
            name,
            Define {
                body,
                pos,
                bundled,
                from_enum,
            },
        );
        match scope {
            Some(depth) => self.scoped.push((depth, name, previous)),
            None => self.before_last_define = self.out.len(),
        }
    }

    /// The depth of the routine, object, `properties` or `extern` that a define here belongs to.
    fn scope_depth(&self) -> Option<usize> {
        use Keyword::{Class, Extern, Instance, Method, Procedure, Properties};
        let is_scope = |&start: &usize| {
            let head = self.out.get(start + 1).and_then(|head| head.kind.keyword());
            matches!(
                head,
                Some(Procedure | Method | Class | Instance | Properties | Extern)
            )
        };
        // Such forms stand at the top level or directly inside an object.
        self.open[..self.open.len().min(2)]
            .iter()
            .rposition(is_scope)
    }

    #[inline]
    pub(super) fn close_list(&mut self) {
        self.open.pop();
        while let Some((_, name, previous)) = self.scoped.pop_if(|entry| entry.0 >= self.open.len())
        {
            let ended = match previous {
                Some(previous) => self.defines.own.insert(name, previous),
                None => self.defines.own.remove(&name),
            };
            self.defines.ended.entry(name).or_default().extend(ended);
        }
    }
}
