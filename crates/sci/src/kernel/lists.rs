//! Doubly linked lists in the heap.

use super::Args;
use super::Call::{self, Value, Void};
use crate::machine::{Owner, memory};
use crate::{Fault, Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("NewList", Value(new_list)),
    ("DisposeList", Void(dispose_list)),
    ("NewNode", Value(new_node)),
    (
        "FirstNode",
        Value(|m, args| m.list_field(args.get(0), FIRST)),
    ),
    ("LastNode", Value(|m, args| m.list_field(args.get(0), LAST))),
    ("EmptyList", Value(empty_list)),
    ("NextNode", Value(|m, args| of_node(m, args, NEXT))),
    ("PrevNode", Value(|m, args| of_node(m, args, PREVIOUS))),
    ("NodeValue", Value(|m, args| of_node(m, args, VALUE))),
    ("AddAfter", Value(add_after)),
    ("AddToFront", Value(add_to_front)),
    ("AddToEnd", Value(add_to_end)),
    ("FindKey", Value(find_key)),
    ("DeleteKey", Value(delete_key)),
];

const FIRST: u16 = 0;
const LAST: u16 = 2;
const LIST_SIZE: usize = 4;

pub const NEXT: u16 = 0;
pub const PREVIOUS: u16 = 2;
const KEY: u16 = 4;
pub const VALUE: u16 = 6;
const NODE_SIZE: usize = 8;

/// A longer list would not fit the memory, so it must run in a circle.
const MAX_NODES: usize = memory::SIZE / NODE_SIZE;

impl Machine {
    /// The values in a list. Null is the empty list.
    pub fn list_values(&self, list: u16) -> Result<Vec<u16>> {
        let nodes = self.list_nodes(list)?.into_iter();
        Ok(nodes.map(|node| self.node_value(node)).collect())
    }

    pub fn list_nodes(&self, list: u16) -> Result<Vec<u16>> {
        let mut nodes = Vec::new();
        self.find_node(list, |node| {
            nodes.push(node);
            false
        })?;
        Ok(nodes)
    }

    /// 0 if the list is empty, or is no list.
    pub fn first_node(&self, list: u16) -> u16 {
        self.list_field(list, FIRST).unwrap_or(0)
    }

    /// 0 after the last. A node that was just deleted still leads on.
    pub fn next_node(&self, node: u16) -> u16 {
        self.field(node, NEXT)
    }

    pub fn node_value(&self, node: u16) -> u16 {
        self.field(node, VALUE)
    }

    pub fn is_node(&self, value: u16) -> bool {
        self.heap.holds(value, Owner::Node)
    }

    fn field(&self, record: u16, offset: u16) -> u16 {
        match record {
            0 => 0,
            _ => self.memory.word(record.wrapping_add(offset)),
        }
    }

    fn set_field(&mut self, record: u16, offset: u16, value: u16) {
        self.memory.set_word(record.wrapping_add(offset), value);
    }

    fn list_field(&self, list: u16, offset: u16) -> Result<u16> {
        if self.heap.holds(list, Owner::List) {
            return Ok(self.field(list, offset));
        } else if list != 0 {
            self.tolerate(|| format!("${list:04x} is not a list"))?;
        }
        Ok(0)
    }

    /// Scripts walk on from a node that they have just deleted, so that must work.
    fn node_field(&self, node: u16, offset: u16) -> Result<u16> {
        if node != 0 && !self.is_node(node) {
            self.tolerate(|| format!("${node:04x} is not a node, or was deleted"))?;
        }
        Ok(self.field(node, offset))
    }

    fn find_node(&self, list: u16, mut wanted: impl FnMut(u16) -> bool) -> Result<u16> {
        let mut node = self.list_field(list, FIRST)?;
        for _ in 0..=MAX_NODES {
            if node == 0 || wanted(node) {
                return Ok(node);
            }
            node = self.next_node(node);
        }
        Err(Fault::new(format!("the list ${list:04x} runs in a circle")))
    }

    /// Makes `right` follow `left`. Null stands for that end of the list.
    fn join(&mut self, list: u16, left: u16, right: u16) {
        match left {
            0 => self.set_field(list, FIRST, right),
            _ => self.set_field(left, NEXT, right),
        }
        match right {
            0 => self.set_field(list, LAST, left),
            _ => self.set_field(right, PREVIOUS, left),
        }
    }

    /// Inserts a node behind `after`, or first if that is null, and gives the node.
    fn insert_node(&mut self, list: u16, after: u16, node: u16, key: Option<u16>) -> Result<u16> {
        if !self.heap.holds(list, Owner::List) {
            return Err(Fault::new(format!("not a list: {list} (${list:04x})")));
        }
        let stray = |value| Err(Fault::new(format!("not a node: {value} (${value:04x})")));
        let next = match after {
            _ if !self.is_node(node) => return stray(node),
            0 => self.field(list, FIRST),
            _ if self.is_node(after) => self.next_node(after),
            _ => return stray(after),
        };
        self.join(list, after, node);
        self.join(list, node, next);
        if let Some(key) = key {
            self.set_field(node, KEY, key);
        } else if self.word_after_arguments() != self.field(node, KEY) {
            // `(AddToEnd list (NewNode value))` happens to leave the value there.
            self.warn_of_difference(
                "the node is added without a key, and Sierra's interpreter ignores that of NewNode",
            )?;
        }
        Ok(node)
    }

    fn free_node(&mut self, node: u16) {
        if self.is_node(node) {
            self.heap.free(node);
        }
    }
}

fn new_list(machine: &mut Machine, _: Args) -> Result<u16> {
    let list = machine.allocate(LIST_SIZE, Owner::List)?;
    machine.join(list, 0, 0);
    Ok(list)
}

fn dispose_list(machine: &mut Machine, args: Args) -> Result<()> {
    let list = args.get(0);
    for node in machine.list_nodes(list)? {
        machine.free_node(node);
    }
    if machine.heap.holds(list, Owner::List) {
        machine.heap.free(list);
    }
    Ok(())
}

/// Without a key, the value is the key.
fn new_node(machine: &mut Machine, args: Args) -> Result<u16> {
    let node = machine.allocate(NODE_SIZE, Owner::Node)?;
    let (value, key) = (args.get(0), args.optional(1));
    let key = key.unwrap_or(value);
    for (offset, word) in [(NEXT, 0), (PREVIOUS, 0), (KEY, key), (VALUE, value)] {
        machine.set_field(node, offset, word);
    }
    Ok(node)
}

fn empty_list(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok((machine.list_field(args.get(0), FIRST)? == 0).into())
}

fn of_node(machine: &mut Machine, args: Args, offset: u16) -> Result<u16> {
    if args.get(0) == 0 {
        machine.warn_of_difference(
            "the node is null, for which Sierra's interpreter does not give 0",
        )?;
    }
    machine.node_field(args.get(0), offset)
}

fn add_after(machine: &mut Machine, args: Args) -> Result<u16> {
    if args.get(1) == 0 {
        machine.warn_of_difference("Sierra's interpreter loses a node that is added after null")?;
    }
    machine.insert_node(args.get(0), args.get(1), args.get(2), args.optional(3))
}

fn add_to_front(machine: &mut Machine, args: Args) -> Result<u16> {
    machine.insert_node(args.get(0), 0, args.get(1), args.optional(2))
}

fn add_to_end(machine: &mut Machine, args: Args) -> Result<u16> {
    let last = machine.field(args.get(0), LAST);
    machine.insert_node(args.get(0), last, args.get(1), args.optional(2))
}

fn find_key(machine: &mut Machine, args: Args) -> Result<u16> {
    machine.find_node(args.get(0), |node| machine.field(node, KEY) == args.get(1))
}

fn delete_key(machine: &mut Machine, args: Args) -> Result<u16> {
    let node = find_key(machine, args)?;
    if node != 0 {
        let (previous, next) = (machine.field(node, PREVIOUS), machine.next_node(node));
        machine.join(args.get(0), previous, next);
        machine.free_node(node);
    }
    Ok((node != 0).into())
}
