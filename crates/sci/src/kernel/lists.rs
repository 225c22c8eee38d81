//! Doubly linked lists in the heap.

use super::{Args, Binding, Inline};
use crate::machine::{Owner, memory};
use crate::{Fault, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("NewList", new_list).direct(),
    Binding::void("DisposeList", dispose_list).direct(),
    Binding::value("NewNode", new_node).direct(),
    Binding::value("FirstNode", |m, args| list_field(m, args.get(0), FIRST)).direct(),
    Binding::value("LastNode", |m, args| list_field(m, args.get(0), LAST)).direct(),
    Binding::value("EmptyList", empty_list).direct(),
    Binding::value("NextNode", |m, args| of_node(m, args, NEXT)).inline(Inline::Field(NEXT)),
    Binding::value("PrevNode", |m, args| of_node(m, args, PREVIOUS))
        .inline(Inline::Field(PREVIOUS)),
    Binding::value("NodeValue", |m, args| of_node(m, args, VALUE)).inline(Inline::Field(VALUE)),
    Binding::value("AddAfter", add_after).direct(),
    Binding::value("AddToFront", add_to_front).direct(),
    Binding::value("AddToEnd", add_to_end).direct(),
    Binding::value("FindKey", find_key).direct(),
    Binding::value("DeleteKey", delete_key).direct(),
];

const FIRST: u16 = 0;
const LAST: u16 = 2;
const LIST_SIZE: usize = 4;

const NEXT: u16 = 0;
const PREVIOUS: u16 = 2;
const KEY: u16 = 4;
const VALUE: u16 = 6;
const NODE_SIZE: usize = 8;

/// A longer list would not fit the memory, so it must run in a circle.
const MAX_NODES: usize = memory::SIZE / NODE_SIZE;

/// The values in a list. Null is the empty list.
pub fn list_values(machine: &Machine, list: u16) -> Result<Vec<u16>> {
    let nodes = list_nodes(machine, list)?.into_iter();
    Ok(nodes.map(|node| node_value(machine, node)).collect())
}

pub fn list_nodes(machine: &Machine, list: u16) -> Result<Vec<u16>> {
    let mut nodes = Vec::new();
    find_node(machine, list, |node| {
        nodes.push(node);
        false
    })?;
    Ok(nodes)
}

/// 0 if the list is empty, or is no list.
pub fn first_node(machine: &Machine, list: u16) -> u16 {
    list_field(machine, list, FIRST).unwrap_or(0)
}

/// 0 after the last. A node that was just deleted still leads on.
pub fn next_node(machine: &Machine, node: u16) -> u16 {
    field(machine, node, NEXT)
}

pub fn node_value(machine: &Machine, node: u16) -> u16 {
    field(machine, node, VALUE)
}

pub fn is_node(machine: &Machine, value: u16) -> bool {
    machine.heap.holds(value, Owner::Node)
}

fn field(machine: &Machine, record: u16, offset: u16) -> u16 {
    match record {
        0 => 0,
        _ => machine.memory.word(record.wrapping_add(offset)),
    }
}

fn set_field(machine: &mut Machine, record: u16, offset: u16, value: u16) {
    machine.memory.set_word(record.wrapping_add(offset), value);
}

fn list_field(machine: &Machine, list: u16, offset: u16) -> Result<u16> {
    if machine.heap.holds(list, Owner::List) {
        return Ok(field(machine, list, offset));
    } else if list != 0 {
        machine.tolerate(|| format!("${list:04x} is not a list"))?;
    }
    Ok(0)
}

/// Scripts walk on from a node that they have just deleted, so that must work.
fn node_field(machine: &Machine, node: u16, offset: u16) -> Result<u16> {
    if node != 0 && !is_node(machine, node) {
        machine.tolerate(|| format!("${node:04x} is not a node, or was deleted"))?;
    }
    Ok(field(machine, node, offset))
}

fn find_node(machine: &Machine, list: u16, mut wanted: impl FnMut(u16) -> bool) -> Result<u16> {
    let mut node = list_field(machine, list, FIRST)?;
    for _ in 0..=MAX_NODES {
        if node == 0 || wanted(node) {
            return Ok(node);
        }
        node = next_node(machine, node);
    }
    Err(Fault::new(format!("the list ${list:04x} runs in a circle")))
}

/// Makes `right` follow `left`. Null stands for that end of the list.
fn join(machine: &mut Machine, list: u16, left: u16, right: u16) {
    match left {
        0 => set_field(machine, list, FIRST, right),
        _ => set_field(machine, left, NEXT, right),
    }
    match right {
        0 => set_field(machine, list, LAST, left),
        _ => set_field(machine, right, PREVIOUS, left),
    }
}

/// Inserts a node behind `after`, or first if that is null, and gives the node.
fn insert_node(
    machine: &mut Machine,
    list: u16,
    after: u16,
    node: u16,
    key: Option<u16>,
) -> Result<u16> {
    if !machine.heap.holds(list, Owner::List) {
        return Err(Fault::new(format!("not a list: {list} (${list:04x})")));
    }
    let stray = |value| Err(Fault::new(format!("not a node: {value} (${value:04x})")));
    let next = match after {
        _ if !is_node(machine, node) => return stray(node),
        0 => field(machine, list, FIRST),
        _ if is_node(machine, after) => next_node(machine, after),
        _ => return stray(after),
    };
    join(machine, list, after, node);
    join(machine, list, node, next);
    if let Some(key) = key {
        set_field(machine, node, KEY, key);
    } else if machine.word_after_arguments() != field(machine, node, KEY) {
        // `(AddToEnd list (NewNode value))` happens to leave the value there.
        machine.warn_of_difference(
            "the node is added without a key, and Sierra's interpreter ignores that of NewNode",
        )?;
    }
    Ok(node)
}

fn free_node(machine: &mut Machine, node: u16) {
    if is_node(machine, node) {
        machine.heap.free(node);
    }
}

pub(super) fn new_list(machine: &mut Machine, _: Args) -> Result<u16> {
    let list = machine.allocate(LIST_SIZE, Owner::List)?;
    join(machine, list, 0, 0);
    Ok(list)
}

fn dispose_list(machine: &mut Machine, args: Args) -> Result<()> {
    let list = args.get(0);
    for node in list_nodes(machine, list)? {
        free_node(machine, node);
    }
    if machine.heap.holds(list, Owner::List) {
        machine.heap.free(list);
    }
    Ok(())
}

/// Without a key, the value is the key.
pub(super) fn new_node(machine: &mut Machine, args: Args) -> Result<u16> {
    let node = machine.allocate_keeping(NODE_SIZE, Owner::Node, args.words())?;
    let (value, key) = (args.get(0), args.optional(1));
    let key = key.unwrap_or(value);
    for (offset, word) in [(NEXT, 0), (PREVIOUS, 0), (KEY, key), (VALUE, value)] {
        set_field(machine, node, offset, word);
    }
    Ok(node)
}

fn empty_list(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok((list_field(machine, args.get(0), FIRST)? == 0).into())
}

fn of_node(machine: &mut Machine, args: Args, offset: u16) -> Result<u16> {
    if args.get(0) == 0 {
        machine.warn_of_difference(
            "the node is null, for which Sierra's interpreter does not give 0",
        )?;
    }
    node_field(machine, args.get(0), offset)
}

fn add_after(machine: &mut Machine, args: Args) -> Result<u16> {
    if args.get(1) == 0 {
        machine.warn_of_difference("Sierra's interpreter loses a node that is added after null")?;
    }
    insert_node(
        machine,
        args.get(0),
        args.get(1),
        args.get(2),
        args.optional(3),
    )
}

fn add_to_front(machine: &mut Machine, args: Args) -> Result<u16> {
    insert_node(machine, args.get(0), 0, args.get(1), args.optional(2))
}

pub(super) fn add_to_end(machine: &mut Machine, args: Args) -> Result<u16> {
    let last = field(machine, args.get(0), LAST);
    insert_node(machine, args.get(0), last, args.get(1), args.optional(2))
}

fn find_key(machine: &mut Machine, args: Args) -> Result<u16> {
    find_node(machine, args.get(0), |node| {
        field(machine, node, KEY) == args.get(1)
    })
}

fn delete_key(machine: &mut Machine, args: Args) -> Result<u16> {
    let node = find_key(machine, args)?;
    if node != 0 {
        let (previous, next) = (field(machine, node, PREVIOUS), next_node(machine, node));
        join(machine, args.get(0), previous, next);
        free_node(machine, node);
    }
    Ok((node != 0).into())
}
