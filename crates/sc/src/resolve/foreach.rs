//! `foreach`, which stands for a `for` over an array or over the nodes of a collection.

use sci_format::opcode::{Op, VariableKind};

use super::{Resolved, Resolver};
use crate::diagnostic::Problem;
use crate::parse::operator::Operator;
use crate::parse::{Cursor, Item, MAX_VARIABLE_WORDS};
use crate::source::Pos;
use crate::tree::{Callee, Choice, Clause, Expr, Kind, Loop, Message, Place, Send, Slot};

/// A loop without its body.
struct Walk<'a> {
    start: Expr<'a>,
    test: Expr<'a>,
    /// Gives the element of this turn.
    element: Expr<'a>,
    /// Follows at once, so that the body may remove the element.
    advance: Expr<'a>,
}

impl<'a> Resolver<'_, '_, 'a> {
    /// (foreach name expression expression*)
    pub(super) fn for_each(&mut self, pos: Pos, mut items: Cursor) -> Resolved<Kind<'a>> {
        const WHAT: &str = "the name of a variable";
        let named = items.expect(WHAT)?;
        let name = named.name(self.script.program.session, WHAT)?;
        if self.script.text_of(name).starts_with('&') {
            return Err(self
                .unexpected(named, WHAT)
                .note("`foreach` copies each element; to change an array, index it in a `for`"));
        }
        let subject = items.expect("an array or a collection")?;
        let cursor = self.new_temporary(pos)?;
        let walk = match self.array_named(subject) {
            Some(length) => {
                let array = self.slot(subject)?.0;
                self.array_walk(array, length, cursor, pos)
            }
            None => {
                let collection = self.expression(subject, &mut items);
                self.list_walk(collection, cursor, pos)
            }
        };

        let outer = self.loop_variables.len();
        let variable = if self.lookup_variable(name).is_some() {
            self.slot(named)?.0
        } else {
            let made = self.new_temporary(pos)?;
            self.loop_variables.push((name, made));
            made
        };
        self.note_change(Place::plain(variable));
        self.loop_depth += 1;
        let written = self.sequence(items);
        self.loop_depth -= 1;
        self.loop_variables.truncate(outer);

        let body = self.pending.len();
        let fetch = self.store(variable, walk.element);
        self.pending.extend([fetch, walk.advance]);
        self.pending.extend_from_slice(written);
        let body = self.finish_list(body);
        Ok(Kind::Loop(self.arena.alloc(Loop {
            start: self.arena.alloc([walk.start]),
            test: Some(walk.test),
            step: &[],
            body,
        })))
    }

    fn new_temporary(&mut self, pos: Pos) -> Resolved<Slot> {
        if self.temporaries == MAX_VARIABLE_WORDS {
            return Err(Problem::error(
                pos,
                "with this loop's, the variables take more than 64 KB",
            ));
        }
        self.temporaries += 1;
        Ok(Slot::Variable(
            VariableKind::Temporary,
            self.temporaries - 1,
        ))
    }

    /// The length of the array that an item names.
    fn array_named(&self, item: Item) -> Option<u16> {
        let variable = self.lookup_slot(item.kind.name()?)?.1?;
        (variable.is_array || variable.length > 1).then_some(variable.length)
    }

    fn store(&self, slot: Slot, value: Expr<'a>) -> Expr<'a> {
        Expr::new(self.assign(Place::plain(slot), value), value.pos)
    }

    fn array_walk(&self, array: Slot, length: u16, index: Slot, pos: Pos) -> Walk<'a> {
        let node = |kind| Expr::new(kind, pos);
        let current = node(Kind::Load(Place::plain(index)));
        let bounds = self.arena.alloc([current, node(Kind::Number(length))]);
        Walk {
            start: self.store(index, node(Kind::Number(0))),
            test: node(Kind::Operation(Operator::Comparison(Op::Lt), bounds)),
            element: node(Kind::Load(Place {
                slot: array,
                index: Some(self.arena.alloc(current)),
            })),
            advance: node(Kind::Increment(Place::plain(index))),
        }
    }

    fn list_walk(&mut self, collection: Expr<'a>, cursor: Slot, pos: Pos) -> Walk<'a> {
        let (arena, node) = (self.arena, |kind| Expr::new(kind, pos));
        let table = self.script.profile().kernel;
        let call = |name: &str, argument: Expr<'a>| {
            let number = table.number(name).expect("the kernel has lists");
            node(Kind::Call(Callee::Kernel(number), arena.alloc([argument])))
        };
        let elements = self.script.program.session.names.intern("elements");
        let message = Message {
            selector: node(Kind::Number(self.script.selector(elements))),
            arguments: &[],
        };
        let list = node(Kind::Send(arena.alloc(Send {
            receiver: collection,
            start_class: None,
            messages: arena.alloc([message]),
        })));
        let current = node(Kind::Load(Place::plain(cursor)));
        // A collection that has never had an element has no list.
        let first = Clause {
            test: self.store(cursor, list),
            body: arena.alloc([self.store(cursor, call("FirstNode", current))]),
        };
        Walk {
            start: node(Kind::Cond(arena.alloc(Choice {
                clauses: arena.alloc([first]),
                otherwise: &[],
            }))),
            test: current,
            element: call("NodeValue", current),
            advance: self.store(cursor, call("NextNode", current)),
        }
    }
}
