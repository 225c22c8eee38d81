//! Calls of procedures, and sends to objects.

use sci_format::opcode::VariableKind;

use super::script::pooled;
use super::{Resolved, Resolver};
use crate::code::{Link, MAX_FRAME_WORDS};
use crate::declare::Class;
use crate::diagnostic::{Problem, Warning};
use crate::names::{Keyword, Name};
use crate::parse::{Cursor, Item, next_index};
use crate::read::{self, Kind as Token};
use crate::source::Pos;
use crate::tree::{Callee, Expr, Kind, Message, Place, Send, Slot};

/// A hint searches all of a class, which is too slow for each of a flood of warnings.
const MOST_HINTS: usize = 50;

/// What is known of a receiver while compiling.
#[derive(Clone, Copy)]
struct Known<'p> {
    class: &'p Class,
    /// The instance of this script, whose own methods count too.
    instance: Option<usize>,
    /// It may be an heir of the class, with members that the class lacks.
    or_heir: bool,
}

impl<'p, 'a> Resolver<'_, 'p, 'a> {
    /// call = "(" procedure argument* ")"; send = "(" receiver message* ")"
    pub(super) fn call_or_send(
        &mut self,
        pos: Pos,
        head: Item,
        mut items: Cursor,
    ) -> Resolved<Kind<'a>> {
        let Some(name) = head.kind.name().or_else(|| self.name_behind_define(head)) else {
            if !matches!(head.kind, Token::Open(_) | Token::OpenBracket(_)) {
                return Err(self.unexpected(head, "a procedure, a primitive or an object"));
            }
            let receiver = self.expression(head, &mut items);
            return Ok(self.send(pos, receiver, None, items));
        };
        if name.keyword() == Some(Keyword::Super) {
            let class = self
                .super_class(head.pos)
                .map_err(|problem| self.script.problems.push(problem))
                .ok();
            return Ok(self.send(pos, Expr::new(Kind::SelfObject, head.pos), class, items));
        }
        let has_selector = matches!(items.peek(), Some(Token::Selector(_)));
        let mut callee = if has_selector {
            None
        } else {
            self.script.procedure(name)
        };
        if callee.is_none() {
            if let Some(receiver) = self.lookup_value(name, head.pos) {
                return Ok(self.send(pos, Expr::new(receiver, head.pos), None, items));
            }
            callee = self
                .script
                .procedure(name)
                .or_else(|| self.unlisted_procedure(name, head.pos, items.items().count()));
        }
        let Some(callee) = callee else {
            if let Some(call) = self.renamed_call(name, pos, items) {
                return Ok(call);
            }
            return Err(self.unknown_head(name, head.pos, has_selector, items));
        };
        let (first, known) = (items.peek(), self.script.problems.len());
        let arguments = self.arguments(&mut items, false);
        self.excuse_centred_field(callee, first, known);
        self.check_count(arguments, MAX_FRAME_WORDS, pos);
        if let Callee::Kernel(number) = callee {
            self.check_kernel_call(number, arguments, pos);
            self.check_resource_of_call(number, arguments);
        }
        Ok(Kind::Call(callee, arguments))
    }

    /// What a name that the script has not been given can still mean as a procedure.
    pub(super) fn unlisted_procedure(
        &mut self,
        name: Name,
        pos: Pos,
        arguments: usize,
    ) -> Option<Callee> {
        (self.script.numbered_procedure(name))
            .or_else(|| self.script.procedure_without_use(name, pos))
            .or_else(|| self.call_by_number(name, pos, arguments))
    }

    /// A constant can head no list, so there a procedure or an object of the same name is meant.
    fn name_behind_define(&mut self, head: Item) -> Option<Name> {
        let Token::Number(_) = head.kind else {
            return None;
        };
        let name = read::written_name(self.script.program.session, head.pos)?;
        let is_object = self.script.unit.outline.objects.contains_key(&name)
            || self.script.class(name, head.pos).is_some();
        (is_object || self.script.procedure(name).is_some()).then_some(name)
    }

    fn super_class(&self, pos: Pos) -> Resolved<u16> {
        let owner = self.owner.ok_or_else(|| {
            Problem::error(
                pos,
                "`super` can only be used inside a class or an instance",
            )
        })?;
        let problem = || Problem {
            is_consequence: owner.is_incomplete,
            ..Problem::error(pos, "a root class has no `super`")
        };
        owner.parent.ok_or_else(problem)
    }

    fn unknown_head(&mut self, name: Name, pos: Pos, has_selector: bool, items: Cursor) -> Problem {
        let text = self.script.text_of(name);
        match name.keyword() {
            Some(Keyword::Else) => {
                return Problem::error(
                    pos,
                    "an `else` clause belongs in a `cond` or a `switch`; in an `if`, `else` has no parentheses",
                );
            }
            Some(keyword) if !has_selector && (keyword as usize) <= Keyword::Method as usize => {
                return Problem::error(pos, format!("`{text}` cannot stand inside a routine"))
                    .note("is a `)` missing above it?");
            }
            _ => {}
        }
        // The arguments may have errors of their own.
        let mut arguments = items;
        while !arguments.is_empty() {
            arguments.take_if(|kind| matches!(kind, Token::Selector(_) | Token::Comma));
            self.arguments(&mut arguments, true);
        }
        match self.script.unit.outline.announced.get(&name) {
            Some(&announced) => Problem::error(
                pos,
                format!("the procedure `{text}` is declared but never defined"),
            )
            .see(announced, "the declaration"),
            None => self.unknown(
                if has_selector { "object" } else { "procedure" },
                name,
                pos,
                !has_selector,
            ),
        }
    }

    pub(super) fn check_count(&mut self, arguments: &[Expr], most: usize, pos: Pos) {
        let mut rests = arguments.iter().filter(|argument| argument.is_rest());
        let fixed = arguments.len() - rests.clone().count();
        if let Some(second) = rests.nth(1) {
            self.script.problems.push(Problem::error(
                second.pos,
                "SCI can pass `&rest` only once in a call or a message",
            ));
        }
        if fixed > most {
            self.script.problems.push(Problem::error(
                pos,
                format!("there are {fixed} arguments here, and SCI can pass at most {most}"),
            ));
        }
    }

    /// argument = expression | "&rest" | ("&rest" parameter). Those of a message end at a selector or a comma.
    pub(super) fn arguments(&mut self, items: &mut Cursor, of_message: bool) -> &'a [Expr<'a>] {
        let start = self.pending.len();
        while let Some(item) =
            items.take_if(|kind| !(of_message && matches!(kind, Token::Selector(_))))
        {
            let argument = match item.kind {
                Token::Comma
                    if of_message && items.peek().is_none_or(|next| next.name().is_some()) =>
                {
                    break;
                }
                Token::Comma => continue,
                Token::Text(file, offset) if self.far_text(Pos { file, offset }, item.pos) => {
                    continue;
                }
                _ => match self.rest(item, items) {
                    Some(Ok(first)) => Expr::new(Kind::Rest(first), item.pos),
                    Some(Err(problem)) => {
                        self.script.problems.push(problem);
                        continue;
                    }
                    None => self.expression(item, items),
                },
            };
            self.pending.push(argument);
        }
        self.finish_list(start)
    }

    /// The first parameter that `item` passes on, if it is a form of `&rest`.
    fn rest(&mut self, item: Item, following: &mut Cursor) -> Option<Resolved<u16>> {
        let mut inside = item.inside;
        let parameter = |kind: Token| match self.lookup_variable(kind.name()?)?.0 {
            Slot::Variable(VariableKind::Parameter, number @ 1..) => Some(number),
            _ => None,
        };
        let named = if item.kind.keyword() == Some(Keyword::Rest) {
            // SCI Companion writes the manual's `(&rest p)` without its parentheses.
            following.take_if(|kind| {
                self.script.is_companion
                    && !matches!(kind, Token::Selector(_))
                    && parameter(kind).is_some()
            })
        } else {
            inside
                .take_keyword(Keyword::Rest)
                .filter(|_| item.is_list())?;
            inside.take()
        };
        let first = match named {
            Some(named) => parameter(named.kind)
                .ok_or_else(|| self.unexpected(named, "the name of a parameter")),
            None => Ok(next_index(&self.routine.parameters, 1)),
        };
        Some(inside.expect_end("the parameter").and(first))
    }

    /// After `text#`, a quoted argument becomes two: a text resource, and an entry in it.
    fn far_text(&mut self, literal: Pos, pos: Pos) -> bool {
        let Some((resource, _)) = self.script.unit.outline.text_number else {
            return false;
        };
        if !self
            .script
            .program
            .session
            .sources
            .text_from(literal)
            .starts_with('"')
        {
            return false;
        }
        self.decode_text(literal);
        let entry = pooled(&mut self.script.far_texts, &self.bytes) as u16;
        self.pending.extend(
            [resource.or_script(self.script.number), entry]
                .map(|number| Expr::new(Kind::Number(number), pos)),
        );
        true
    }

    /// message = selector argument* [","]
    fn send(
        &mut self,
        pos: Pos,
        receiver: Expr<'a>,
        start_class: Option<u16>,
        mut items: Cursor,
    ) -> Kind<'a> {
        let known = self.known_receiver(&receiver, start_class);
        let problems = self.script.problems.len();
        let mut messages = bumpalo::collections::Vec::with_capacity_in(1, self.arena);
        while let Some(item) = items.take() {
            if item.kind == Token::Comma {
                continue;
            }
            let selector = self.selector(item);
            let arguments = self.arguments(&mut items, true);
            self.check_count(arguments, MAX_FRAME_WORDS - 2, item.pos);
            match selector {
                Ok(selector) => {
                    let message = Message {
                        selector: Expr::new(selector, item.pos),
                        arguments,
                    };
                    known
                        .into_iter()
                        .zip(item.kind.name())
                        .for_each(|(known, name)| self.check_message(known, name, &message));
                    self.check_resource_of_message(known.map(|it| it.class), &message);
                    messages.push(message);
                }
                Err(problem) => self.script.problems.push(problem),
            }
        }
        if messages.is_empty() {
            if problems == self.script.problems.len() {
                self.warn(
                    Warning::EmptySend,
                    pos,
                    "this sends no message, so it only gives the value in its parentheses",
                );
            }
            return receiver.kind;
        }
        let send = Send {
            receiver,
            start_class,
            messages: messages.into_bump_slice(),
        };
        self.own_property_access(&send)
            .unwrap_or_else(|| Kind::Send(self.arena.alloc(send)))
    }

    fn selector(&mut self, item: Item) -> Resolved<Kind<'a>> {
        let name = item.name(self.script.program.session, "a selector")?;
        let in_variable = (!self.script.program.selectors.is_established(name))
            .then(|| self.lookup_variable(name))
            .flatten();
        Ok(match in_variable {
            Some((slot, _)) => Kind::Load(Place::plain(slot)),
            None => Kind::Number(self.script.selector(name)),
        })
    }

    /// The selector's number in the tables, if it is a constant.
    fn selector_of(&self, message: &Message) -> Option<u16> {
        let format = self.script.profile().scripts;
        Some(format.selector_number(message.selector.number()?))
    }

    /// A method that sends one of its own properties to `self` can reach it directly.
    fn own_property_access(&self, send: &Send<'a>) -> Option<Kind<'a>> {
        let to_self = matches!(send.receiver.kind, Kind::SelfObject) && send.start_class.is_none();
        let [message] = send.messages else {
            return None;
        };
        let selector = self
            .selector_of(message)
            .filter(|_| to_self && self.optimise && self.routine.is_method)?;
        let place = Place::plain(self.property(selector)?);
        match message.arguments {
            [] => Some(Kind::Load(place)),
            [value] if !value.is_rest() => Some(self.assign(place, *value)),
            _ => None,
        }
    }

    fn known_receiver(&self, receiver: &Expr, start_class: Option<u16>) -> Option<Known<'p>> {
        let of_class = |number: u16| {
            Some(Known {
                class: self.script.program.classes.get(&number)?,
                instance: None,
                or_heir: false,
            })
        };
        let of_object = |index: usize| {
            let owner = Some(self.owners[index]).filter(|owner| !owner.is_incomplete)?;
            let is_class = self.script.unit.outline.objects[index].is_class;
            Some(Known {
                class: owner.layout?,
                instance: (!is_class).then_some(index),
                or_heir: is_class,
            })
        };
        match (receiver.kind, start_class) {
            (_, Some(class)) | (Kind::Class(class), _) => of_class(class),
            (Kind::SelfObject, _) => of_object(self.owner?.object),
            (Kind::Address(Link::Object(index)), _) => of_object(index as usize),
            _ => None,
        }
    }

    fn check_message(&mut self, known: Known, name: Name, message: &Message) {
        let Some(selector) = self.selector_of(message) else {
            return;
        };
        let (program, pos) = (self.script.program, message.selector.pos);
        let text = self.script.text_of(name);
        if known.class.slot(selector).is_some() {
            if message
                .arguments
                .iter()
                .filter(|argument| !argument.is_rest())
                .count()
                > 1
            {
                self.warn(
                    Warning::PropertyArguments,
                    pos,
                    format!("`{text}` is a property, which takes at most one value"),
                );
            }
            return;
        }
        let instance = known
            .instance
            .map(|index| &self.script.unit.outline.objects[index]);
        let own_method = instance.is_some_and(|object| object.methods.contains_key(&name));
        if own_method
            || self.script.unit.outline.lost.contains(&name)
            || known.class.has_method(selector)
            || known.or_heir && program.selectors.is_member(name)
        {
            return;
        }
        let receiver = self
            .script
            .text_of(instance.map_or(known.class.record.name, |object| object.name));
        let members = known
            .class
            .members()
            .filter_map(|selector| program.selectors.name(selector));
        let members = members.chain(
            instance
                .into_iter()
                .flat_map(|object| object.methods.keys().copied()),
        );
        let problem = Problem::warning(
            Warning::UnknownSelector,
            pos,
            format!("`{receiver}` has no property or method `{text}`"),
        );
        let members = members.map(|member| program.session.text(member));
        let problem = match self.script.problems.len() < MOST_HINTS {
            true => problem.suggest(text, members),
            false => problem,
        };
        self.script.problems.push(problem);
    }
}
