//! Variables, assignments and the primitive operators.

use super::declare::word;
use super::value::{Flow, Place, Value, arithmetic, compare, literal, required};
use super::{Evaluator, Frame};
use crate::net::tree::{Bracket, Node};

impl<'a> Evaluator<'a> {
    pub(super) fn value(&mut self, node: &'a Node, frame: &Frame<'a>) -> Flow<'a> {
        match node {
            Node::Word(word) => self.word_value(word, frame),
            Node::Group(Bracket::Round, items) => self.form(items, frame),
            Node::Group(Bracket::Square, items) => {
                let place = self.element(items, frame)?;
                self.slot(place).copied()
            }
            Node::Group(Bracket::Pointer, items) => self.element(items, frame).map(Value::Pointer),
        }
    }

    fn word_value(&mut self, word: &'a str, frame: &Frame<'a>) -> Flow<'a> {
        if let Some(value) = literal(word) {
            Ok(value)
        } else if let Some(name) = word.strip_prefix('@') {
            required(self.variable(name, frame), name).map(Value::Pointer)
        } else if word == "self" {
            required(frame.receiver, word).map(|receiver| Value::Object(receiver.0))
        } else if let Some(place) = self.named_place(word, frame) {
            self.slot(place).copied()
        } else {
            required(self.object_named(word, frame.routine.script), word)
        }
    }

    fn named_place(&self, name: &str, frame: &Frame<'a>) -> Option<Place> {
        (self.variable(name, frame)).or_else(|| self.property(frame.receiver?.0, name))
    }

    fn element(&mut self, items: &'a [Node], frame: &Frame<'a>) -> Flow<'a, Place> {
        let [name, index]: &[Node; 2] = required(items.try_into().ok(), "index")?;
        let Place { block, index: base } = required(self.variable(word(name)?, frame), "array")?;
        let offset = self.value(index, frame)?.number()?;
        let index = required(base.checked_add_signed(offset.into()), "such element")?;
        Ok(Place { block, index })
    }

    fn place(&mut self, node: &'a Node, frame: &Frame<'a>) -> Flow<'a, Place> {
        match node {
            Node::Group(Bracket::Square, items) => self.element(items, frame),
            _ => required(self.named_place(word(node)?, frame), "variable"),
        }
    }

    fn form(&mut self, items: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        self.step()?;
        let (head, operands) = required(items.split_first(), "expression")?;
        let name = head.word().unwrap_or_default();
        match (name, operands) {
            ("not" | "!", [operand]) => Ok((!self.value(operand, frame)?.is_true()?).into()),
            ("~", [operand]) => Ok(Value::Number(!self.value(operand, frame)?.number()?)),
            ("-" | "neg", [operand]) => {
                let number = self.value(operand, frame)?.number()?;
                Ok(Value::Number(number.wrapping_neg()))
            }
            ("+" | "*" | "&" | "|" | "^", [_, _, ..])
            | ("-" | "/" | "mod" | "<<" | ">>", [_, _]) => self.operate(name, operands, frame),
            ("==" | "!=" | "<" | "<=" | ">" | ">=" | "u<" | "u<=" | "u>" | "u>=", [_, _, ..]) => {
                self.comparison(name, operands, frame)
            }
            ("and" | "or", [_, ..]) => self.logic(name == "or", operands, frame),
            ("=", [target, source]) => self.assign(target, source, frame),
            ("++" | "--", [target]) => self.update(&name[1..], target, None, frame),
            (_, [target, source]) if name.ends_with('=') => {
                self.update(&name[..name.len() - 1], target, Some(source), frame)
            }
            _ => match self.control(name, operands, frame) {
                Some(result) => result,
                None => self.call_or_send(head, operands, frame),
            },
        }
    }

    fn operate(&mut self, operator: &str, operands: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        let mut result = self.value(&operands[0], frame)?.number()?;
        for operand in &operands[1..] {
            result = arithmetic(operator, result, self.value(operand, frame)?.number()?)?;
        }
        Ok(Value::Number(result))
    }

    fn comparison(&mut self, operator: &str, operands: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        let mut left = self.value(&operands[0], frame)?;
        for operand in &operands[1..] {
            let right = self.value(operand, frame)?;
            if !compare(operator, left, right)? {
                return Ok(false.into());
            }
            left = right;
        }
        Ok(true.into())
    }

    /// Stops at the first operand whose truth is `decisive`.
    fn logic(&mut self, decisive: bool, operands: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        let mut last = Value::Unspecified;
        for operand in operands {
            last = self.value(operand, frame)?;
            if last.is_true()? == decisive {
                break;
            }
        }
        if self.sierra {
            return Ok(last);
        }
        Ok(last.is_true()?.into())
    }

    fn assign(&mut self, target: &'a Node, source: &'a Node, frame: &Frame<'a>) -> Flow<'a> {
        let (place, value);
        if self.sierra {
            value = self.value(source, frame)?;
            place = self.place(target, frame)?;
        } else {
            place = self.place(target, frame)?;
            value = self.value(source, frame)?;
        }
        *self.slot(place)? = value;
        Ok(value)
    }

    /// With no source, the right operand is 1.
    fn update(
        &mut self,
        operator: &str,
        target: &'a Node,
        source: Option<&'a Node>,
        frame: &Frame<'a>,
    ) -> Flow<'a> {
        let place = self.place(target, frame)?;
        let left = self.slot(place)?.number()?;
        let right = match source {
            Some(source) => self.value(source, frame)?.number()?,
            None => 1,
        };
        let result = Value::Number(arithmetic(operator, left, right)?);
        *self.slot(place)? = result;
        Ok(result)
    }
}
