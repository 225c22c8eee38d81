//! Parses the body of a routine into a typed tree, resolving its names as it goes.

mod assembly;
mod assignment;
mod call;
mod control;
mod fold;
mod foreach;
mod kernel;
mod names;
mod polygons;
mod resources;
mod said;
mod script;
mod sierra;
mod unset;
mod verbs;

use bumpalo::Bump;
pub use said::Vocabulary;
pub use script::{Pool, ScriptScope, Wanted};

use crate::declare::Class;
use crate::diagnostic::{Problem, Warning};
use crate::names::{Keyword, Name};
use crate::parse::operator::{Operator, compound_assignment};
use crate::parse::{Cursor, Item, Routine, next_index};
use crate::read::{Kind as Token, literal};
use crate::source::Pos;
use crate::tree::{Expr, Kind, Slot};

type Resolved<T> = Result<T, Problem>;

/// The object whose properties a routine sees.
#[derive(Clone, Copy)]
pub struct Owner<'p> {
    /// The index among the script's objects.
    pub object: usize,
    /// A class itself, or the class of an instance; `None` after an error.
    pub layout: Option<&'p Class>,
    /// Where `super` looks.
    pub parent: Option<u16>,
    /// Its class is unknown, so that its inherited properties are too.
    pub is_incomplete: bool,
}

pub struct Body<'a> {
    pub expressions: &'a [Expr<'a>],
    /// The words of temporaries: the declared ones, then those of `foreach`.
    pub temporaries: u16,
    /// Whether a call could change a parameter or a temporary, through a pointer.
    pub own_address_taken: bool,
    /// Whether `argc` could be made negative.
    pub changes_argc: bool,
    pub has_assembly: bool,
    /// The parenthesis that closes the routine.
    pub end: Pos,
}

struct Resolver<'r, 'p, 'a> {
    script: &'r mut ScriptScope<'p>,
    owners: &'r [Owner<'p>],
    arena: &'a Bump,
    routine: &'p Routine,
    owner: Option<Owner<'p>>,
    optimise: bool,
    loop_depth: usize,
    temporaries: u16,
    /// The variables that the enclosing `foreach` forms have made, innermost last.
    loop_variables: Vec<(Name, Slot)>,
    sounds: sierra::SoundCalls,
    own_address_taken: bool,
    changes_argc: bool,
    has_assembly: bool,
    reads_temporary: bool,
    /// The elements of every list that is still being parsed, innermost last.
    pending: bumpalo::collections::Vec<'a, Expr<'a>>,
    bytes: Vec<u8>,
}

/// `owners` has an entry for each object of the script.
pub fn body<'p, 'a>(
    script: &mut ScriptScope<'p>,
    owners: &[Owner<'p>],
    routine: &'p Routine,
    arena: &'a Bump,
) -> Body<'a> {
    let items = Cursor::over(&script.unit.tokens, routine.body.clone());
    let mut resolver = Resolver {
        optimise: script.program.session.options.optimise,
        script,
        owners,
        arena,
        routine,
        owner: routine.owner.map(|object| owners[object]),
        loop_depth: 0,
        temporaries: next_index(&routine.temporaries, 0),
        loop_variables: Vec::new(),
        sounds: Default::default(),
        own_address_taken: false,
        changes_argc: false,
        has_assembly: false,
        reads_temporary: false,
        pending: bumpalo::collections::Vec::with_capacity_in(64, arena),
        bytes: Vec::new(),
    };
    let expressions = match routine.is_verbs {
        true => resolver.verbs(items),
        false => resolver.sequence(items),
    };
    resolver.check_sound_calls(expressions);
    let Resolver {
        script,
        temporaries,
        own_address_taken,
        changes_argc,
        has_assembly,
        reads_temporary,
        ..
    } = resolver;
    if reads_temporary && !has_assembly {
        unset::check(script, routine, expressions);
    }
    Body {
        expressions,
        temporaries,
        own_address_taken,
        changes_argc,
        has_assembly,
        end: items.closer(),
    }
}

impl<'a> Resolver<'_, '_, 'a> {
    fn warn(&mut self, warning: Warning, pos: Pos, message: impl Into<String>) {
        self.script
            .problems
            .push(Problem::warning(warning, pos, message));
    }

    fn unexpected(&self, item: Item, wanted: &str) -> Problem {
        item.unexpected(self.script.program.session, wanted)
    }

    /// Moves the pending expressions from `start` on into the tree.
    fn finish_list(&mut self, start: usize) -> &'a [Expr<'a>] {
        let list = self.arena.alloc_slice_copy(&self.pending[start..]);
        self.pending.truncate(start);
        list
    }

    /// expression*
    fn sequence(&mut self, mut items: Cursor) -> &'a [Expr<'a>] {
        let start = self.pending.len();
        while let Some(item) = items.take() {
            if item.kind != Token::Comma {
                let expression = self.expression(item, &mut items);
                self.pending.push(expression);
            }
        }
        self.finish_list(start)
    }

    /// The next expression, which must be there.
    fn required(&mut self, items: &mut Cursor, what: &str) -> Resolved<Expr<'a>> {
        let item = items.expect(what)?;
        Ok(self.expression(item, items))
    }

    /// Records any error and carries on, so that one run finds them all. `@` takes the item after it.
    fn expression(&mut self, item: Item, following: &mut Cursor) -> Expr<'a> {
        let pending = self.pending.len();
        let kind = match item.kind {
            Token::Number(value) => return Expr::new(Kind::Number(value), item.pos),
            Token::Word(_) | Token::Selector(_) | Token::Fallback(..) => self.named_value(item),
            Token::Open(_) => self.list(item),
            Token::OpenBracket(_) => self.read_place(item).map(Kind::Load),
            Token::At => self.pointer(item.pos, following),
            Token::SelectorValue(name) => Ok(Kind::Number(self.script.selector(name))),
            Token::Text(file, offset) => {
                self.decode_text(Pos { file, offset });
                Ok(Kind::Address(self.script.pool_text(&self.bytes)))
            }
            Token::Said(file, offset) => {
                let literal = Pos { file, offset };
                let text = literal::body(self.script.program.session.sources.text_from(literal))
                    .unwrap_or_default();
                Ok(Kind::Address(
                    self.script
                        .pool_said(text, |offset| literal.plus(1 + offset)),
                ))
            }
            _ => Err(self.unexpected(item, "an expression")),
        };
        match kind {
            Ok(kind) => Expr::new(kind, item.pos),
            Err(problem) => {
                self.pending.truncate(pending);
                self.script.problems.push(problem);
                // Not a constant, so that folding draws no second complaint from it.
                Expr::new(Kind::SelfObject, item.pos)
            }
        }
    }

    fn decode_text(&mut self, literal: Pos) {
        literal::text(
            self.script.program.session,
            literal,
            &mut self.bytes,
            &mut self.script.problems,
        );
    }

    /// list = "(" primitive operand* ")" | call | send
    fn list(&mut self, list: Item) -> Resolved<Kind<'a>> {
        let mut items = list.inside;
        let head = items
            .take()
            .ok_or_else(|| Problem::error(list.pos, "an empty list is no expression"))?;
        let keyword = head
            .kind
            .keyword()
            .filter(|&keyword| !self.is_overridden(keyword, head, items));
        let Some(keyword) = keyword else {
            return self.call_or_send(list.pos, head, items);
        };
        if let Some(operator) = Operator::of(keyword) {
            let operands = self.sequence(items);
            self.check_operands(operator, operands);
            return Ok(self.operation(
                operator.with_operands(operands.len(), keyword, list.pos)?,
                operands,
            ));
        }
        match keyword {
            Keyword::Assign => self.assignment(None, list.pos, items),
            Keyword::Increment | Keyword::Decrement => {
                self.step(keyword == Keyword::Increment, items)
            }
            Keyword::If => self.conditional(items),
            Keyword::Cond => self.cond(items),
            Keyword::Switch | Keyword::SwitchTo => self.switch(keyword == Keyword::SwitchTo, items),
            Keyword::For | Keyword::While | Keyword::Repeat => self.repetition(keyword, items),
            Keyword::Break | Keyword::BreakIf | Keyword::Continue | Keyword::ContIf => {
                self.leave(keyword, list.pos, items)
            }
            Keyword::Return => self.return_form(items),
            Keyword::SizeOf => self.size_of(items),
            Keyword::Exists => self.exists(list.pos, items),
            Keyword::GetPoly => self.get_polygon(list.pos, items),
            Keyword::ForEach => self.for_each(list.pos, items),
            Keyword::Asm => self.assembly(items),
            Keyword::Rest => Err(names::misplaced_rest(list.pos)),
            _ => match compound_assignment(keyword) {
                Some(op) => self.assignment(Some(op), list.pos, items),
                None => self.call_or_send(list.pos, head, items),
            },
        }
    }

    /// Games have objects named `switch`; and words that the manual lacks stay free for procedures.
    fn is_overridden(&mut self, keyword: Keyword, head: Item, items: Cursor) -> bool {
        let Some(name) = head.kind.name() else {
            return false;
        };
        let is_addition = matches!(
            keyword,
            Keyword::Neg | Keyword::SwitchTo | Keyword::ForEach | Keyword::Asm | Keyword::GetPoly
        );
        let sends = keyword != Keyword::Asm && matches!(items.peek(), Some(Token::Selector(_)));
        sends && self.lookup_value(name, head.pos).is_some()
            || is_addition && self.script.procedure(name).is_some()
    }
}
