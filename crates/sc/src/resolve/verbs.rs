//! `verbs`, which stands for a `doVerb` method that switches on its parameter.

use sci_format::opcode::VariableKind;

use super::{Resolved, Resolver};
use crate::diagnostic::Problem;
use crate::names::Keyword;
use crate::parse::{Cursor, Item};
use crate::read::Kind as Token;
use crate::tree::{Choice, Clause, Expr, Kind, Message, Place, Send, Slot};

impl<'a> Resolver<'_, '_, 'a> {
    /// (verbs {(verb {"," verb}* expression*)}* [(else expression*)])
    pub(super) fn verbs(&mut self, items: Cursor) -> &'a [Expr<'a>] {
        let (mut clauses, mut otherwise) = (Vec::new(), None);
        for item in items.items() {
            let parsed = self.verb_clause(item, &mut clauses, &mut otherwise);
            self.script.problems.extend(parsed.err());
        }
        let parameter = Place::plain(Slot::Variable(VariableKind::Parameter, 1));
        let verb = Expr::new(Kind::Load(parameter), self.routine.pos);
        let choice = self.arena.alloc(Choice {
            clauses: self.arena.alloc_slice_copy(&clauses),
            otherwise: otherwise.unwrap_or_else(|| self.pass_verb_on(verb)),
        });
        self.warn_of_repeats(choice);
        let switch = Kind::Switch(self.arena.alloc(verb), choice);
        self.arena.alloc([Expr::new(switch, verb.pos)])
    }

    fn verb_clause(
        &mut self,
        item: Item,
        clauses: &mut Vec<Clause<'a>>,
        otherwise: &mut Option<&'a [Expr<'a>]>,
    ) -> Resolved<()> {
        if !item.is_list() {
            return Err(self.unexpected(item, "a clause in parentheses"));
        }
        let mut items = item.inside;
        if items.take_keyword(Keyword::Else).is_some() {
            return match otherwise.replace(self.sequence(items)) {
                Some(_) => Err(Problem::error(item.pos, "there can be only one `else`")),
                None => Ok(()),
            };
        }
        let mut verbs = vec![self.required(&mut items, "a verb")?];
        while items.take_if(|kind| kind == Token::Comma).is_some() {
            verbs.push(self.required(&mut items, "a verb")?);
        }
        let body = self.sequence(items);
        clauses.extend(verbs.into_iter().map(|test| Clause { test, body }));
        Ok(())
    }

    /// `(super doVerb: theVerb &rest)`, or nothing in a root class.
    fn pass_verb_on(&mut self, verb: Expr<'a>) -> &'a [Expr<'a>] {
        let Some(parent) = self.owner.and_then(|owner| owner.parent) else {
            return &[];
        };
        let node = |kind| Expr::new(kind, verb.pos);
        let message = Message {
            selector: node(Kind::Number(self.script.selector(self.routine.name))),
            arguments: self.arena.alloc([verb, node(Kind::Rest(2))]),
        };
        let send = self.arena.alloc(Send {
            receiver: node(Kind::SelfObject),
            start_class: Some(parent),
            messages: self.arena.alloc([message]),
        });
        self.arena.alloc([node(Kind::Send(send))])
    }
}
