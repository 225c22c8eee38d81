//! The data of a script, before it has addresses: objects, variables and exports.

use std::collections::BTreeMap;

use sci_format::module::{INFO_CLASS, Layout, NO_CLASS};

use crate::code::Link;
use crate::declare::Class;
use crate::diagnostic::Problem;
use crate::parse::{Object, Value};
use crate::resolve::{Owner, ScriptScope};
use crate::source::Pos;

/// A word of data: a number, or an address in the script, which is relocated when it loads.
#[derive(Debug, Clone, Copy)]
pub enum Cell {
    Number(u16),
    Address(Link),
}

pub struct ObjectData {
    /// The index in the outline.
    pub index: usize,
    pub values: Vec<Cell>,
    /// Empty in an instance.
    pub selectors: Vec<u16>,
    /// Selectors, and indexes of routines.
    pub methods: Vec<(u16, usize)>,
}

pub struct Data {
    /// Each class after its superclass, then the instances: the order in which they can be loaded.
    pub objects: Vec<ObjectData>,
    pub variables: Vec<Cell>,
    pub exports: Vec<Link>,
}

/// The class and the parent of each object.
pub fn owners<'p>(script: &mut ScriptScope<'p>) -> Vec<Owner<'p>> {
    let program = script.program;
    let objects = script.unit.outline.objects.values().enumerate();
    let owner = |(index, object): (usize, &Object)| {
        let parent = program
            .parent_of(script.index, object)
            .map_err(|problem| script.problems.push(problem));
        let class = if object.is_class {
            program.own_class(script.index, object.name)
        } else {
            parent.unwrap_or(None)
        };
        let layout = class.and_then(|number| program.classes.get(&number));
        Owner {
            object: index,
            layout,
            parent: parent.unwrap_or(None),
            is_incomplete: parent.is_err() || layout.is_none_or(|class| class.is_incomplete),
        }
    };
    objects.map(owner).collect()
}

pub fn data(script: &mut ScriptScope, owners: &[Owner]) -> Data {
    let mut order: Vec<(&Owner, &Class)> = owners
        .iter()
        .filter_map(|owner| Some((owner, owner.layout?)))
        .collect();
    let objects = &script.unit.outline.objects;
    order.sort_by_key(|(owner, class)| {
        if objects[owner.object].is_class {
            class.generation
        } else {
            usize::MAX
        }
    });
    let objects = order
        .into_iter()
        .map(|(owner, class)| object(script, owner, class))
        .collect();
    Data {
        objects,
        variables: variables(script),
        exports: exports(script),
    }
}

fn cell(script: &mut ScriptScope, value: &Value, pos: Pos) -> Cell {
    match value {
        Value::Number(number) => Cell::Number(*number),
        Value::Selector(name) => Cell::Number(script.selector(*name)),
        Value::Text(text) => Cell::Address(script.pool_text(text)),
        Value::Said(text) => Cell::Address(script.pool_said(text, |_| pos)),
    }
}

fn object(script: &mut ScriptScope, owner: &Owner, class: &Class) -> ObjectData {
    let program = script.program;
    let object = &script.unit.outline.objects[owner.object];
    script
        .problems
        .extend(program.missing_resources(object, class));
    let mut given: Vec<Option<(&Value, Pos)>> = vec![None; class.properties.len()];
    for property in &object.properties {
        match program
            .selectors
            .number(property.name)
            .and_then(|selector| class.slot(selector))
        {
            Some(slot) => given[usize::from(slot)] = Some((&property.value, property.pos)),
            None if owner.is_incomplete => {}
            None => {
                script
                    .problems
                    .push(no_such_property(script, class, property.name, property.pos))
            }
        }
    }
    let (roots, format) = (&program.selectors.roots, program.session.profile().scripts);
    let class_number = match format.layout {
        Layout::Split if !object.is_class => NO_CLASS,
        _ => class.record.number,
    };
    let value = |(&(selector, ref inherited), given): (&(u16, Value), Option<(&Value, Pos)>)| {
        let is_class_info = selector == roots.info && object.is_class;
        match given {
            _ if selector == roots.class_number => Cell::Number(class_number),
            _ if selector == roots.superclass => Cell::Number(owner.parent.unwrap_or(NO_CLASS)),
            Some((Value::Number(bits), _)) if is_class_info => Cell::Number(bits | INFO_CLASS),
            None if is_class_info => Cell::Number(INFO_CLASS),
            Some((value, pos)) => cell(script, value, pos),
            None if selector == roots.name && program.session.options.auto_name => {
                Cell::Address(script.pool_text(script.text_of(object.name).as_bytes()))
            }
            None if roots.all.contains(&selector) => Cell::Number(0),
            None => cell(script, inherited, object.pos),
        }
    };
    let values = class.properties.iter().zip(given).map(value).collect();
    let selectors = class
        .properties
        .iter()
        .filter(|_| object.is_class)
        .map(|property| format.stored_selector(property.0))
        .collect();
    let methods = object
        .methods
        .iter()
        .map(|(&name, &routine)| (script.selector(name), routine))
        .collect();
    ObjectData {
        index: owner.object,
        values,
        selectors,
        methods,
    }
}

fn no_such_property(
    script: &ScriptScope,
    class: &Class,
    name: crate::names::Name,
    pos: Pos,
) -> Problem {
    let text = script.text_of(name);
    let message = format!(
        "class `{}` has no property `{text}`, and an instance cannot add one",
        script.text_of(class.record.name)
    );
    let known = class
        .properties
        .iter()
        .filter_map(|property| script.program.selectors.name(property.0));
    let known = known.map(|name| script.text_of(name));
    script
        .program
        .suggest(script.index, Problem::error(pos, message), text, known)
}

fn variables(script: &mut ScriptScope) -> Vec<Cell> {
    let (globals, outline) = (&script.program.globals, &script.unit.outline);
    let first_local = if script.number == 0 {
        usize::from(globals.room)
    } else {
        0
    };
    // ScummVM will not start a game whose script 0 has no variables.
    let count = (first_local + usize::from(outline.local_words)).max((script.number == 0).into());
    let mut cells = vec![Cell::Number(0); count];
    for (&index, (value, pos)) in globals.initial.range(..first_local as u16) {
        cells[usize::from(index)] =
            cell(script, value, pos.unwrap_or(script.unit.place_of_number()));
    }
    for local in outline.locals.values() {
        for (value, index) in local
            .initial
            .iter()
            .zip(first_local + usize::from(local.index)..)
        {
            cells[index] = cell(script, value, local.pos);
        }
    }
    cells
}

fn exports(script: &mut ScriptScope) -> Vec<Link> {
    let outline = &script.unit.outline;
    let mut slots = BTreeMap::new();
    for public in &outline.publics {
        let text = script.text_of(public.name);
        let object = outline
            .objects
            .get_index_of(&public.name)
            .filter(|_| outline.exports_object(public));
        let link = object.map(|index| Link::Object(index as u32));
        let Some(link) = link.or_else(|| {
            outline
                .procedures
                .get(&public.name)
                .map(|&index| Link::Routine(index as u32))
        }) else {
            let defined = outline
                .procedures
                .keys()
                .chain(outline.objects.keys())
                .map(|&name| script.text_of(name));
            let problem = Problem::error(
                public.pos,
                format!("`{text}` is public, but this script has no such procedure or object"),
            );
            let mut problem = script.program.suggest(script.index, problem, text, defined);
            problem.is_consequence = outline.lost.contains(&public.name);
            script.problems.push(problem);
            continue;
        };
        let (first, first_pos) = *slots.entry(public.slot).or_insert((link, public.pos));
        if first != link {
            script.problems.push(
                Problem::error(
                    public.pos,
                    format!("entry {} is already taken", public.slot),
                )
                .see(first_pos, "by this"),
            );
        }
    }
    let mut exports = vec![
        Link::None;
        slots
            .last_key_value()
            .map_or(0, |(&last, _)| usize::from(last) + 1)
    ];
    slots
        .into_iter()
        .for_each(|(slot, (link, _))| exports[usize::from(slot)] = link);
    exports
}
