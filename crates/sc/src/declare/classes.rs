//! Lays out the properties of every class, from the source or from what was built before.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Roots, Selectors};
use crate::database::ClassRecord;
use crate::diagnostic::Problem;
use crate::names::Name;
use crate::parse::Value;
use crate::session::Session;

/// An object holds two words for each, and must fit 64 KB.
const MAX_PROPERTIES: usize = 16_000;

pub struct Class {
    /// As it was declared or recorded.
    pub record: ClassRecord,
    /// The selector and the value of every property, inherited ones first.
    pub properties: Vec<(u16, Value)>,
    /// How many ancestors it has.
    pub generation: usize,
    /// An ancestor is unknown, and with it some of the properties.
    pub is_incomplete: bool,
    slots: FxHashMap<u16, u16>,
    methods: FxHashSet<u16>,
}

impl Class {
    /// The index of a property.
    #[inline]
    pub fn slot(&self, selector: u16) -> Option<u16> {
        self.slots.get(&selector).copied()
    }

    /// Its own, or inherited.
    pub fn has_method(&self, selector: u16) -> bool {
        self.methods.contains(&selector)
    }

    pub fn members(&self) -> impl Iterator<Item = u16> {
        self.slots.keys().chain(&self.methods).copied()
    }

    fn new(record: ClassRecord, parent: Option<&Self>, selectors: &Selectors) -> Self {
        let mut properties = match parent {
            _ if record.is_whole_layout => Vec::new(),
            Some(parent) => parent.properties.clone(),
            None => root_layout(selectors),
        };
        let mut slots: FxHashMap<u16, u16> = properties
            .iter()
            .map(|property| property.0)
            .zip(0..)
            .collect();
        for (name, value) in record.properties.iter().take(MAX_PROPERTIES) {
            let Some(selector) = selectors.number(*name) else {
                continue;
            };
            match slots.get(&selector) {
                Some(&slot) if !record.is_whole_layout => {
                    properties[usize::from(slot)].1 = value.clone()
                }
                _ => {
                    slots.entry(selector).or_insert(properties.len() as u16);
                    properties.push((selector, value.clone()));
                }
            }
        }
        let mut methods = parent
            .map(|parent| parent.methods.clone())
            .unwrap_or_default();
        methods.extend(
            record
                .methods
                .iter()
                .filter_map(|&name| selectors.number(name)),
        );
        let generation = parent.map_or(0, |parent| parent.generation + 1);
        let is_incomplete = parent.map_or(
            record.superclass.is_some() && !record.is_whole_layout,
            |parent| parent.is_incomplete,
        );
        Self {
            record,
            properties,
            generation,
            is_incomplete,
            slots,
            methods,
        }
    }

    /// The properties that an heir takes over as they are, unlike its identity and its name.
    pub fn inheritance(&self, roots: &Roots) -> impl Iterator<Item = (u16, Option<&Value>)> {
        self.properties.iter().map(|(selector, value)| {
            (
                *selector,
                Some(value).filter(|_| !roots.all.contains(selector)),
            )
        })
    }
}

fn root_layout(selectors: &Selectors) -> Vec<(u16, Value)> {
    let roots = selectors.roots.all.iter();
    roots
        .map(|&selector| (selector, Value::Number(0)))
        .collect()
}

/// By class number.
pub type Classes = BTreeMap<u16, Class>;

pub fn lay_out(
    session: &Session,
    records: Vec<ClassRecord>,
    selectors: &Selectors,
    problems: &mut Vec<Problem>,
) -> Classes {
    let mut waiting: BTreeMap<u16, ClassRecord> = records
        .into_iter()
        .map(|record| (record.number, record))
        .collect();
    let mut classes = Classes::new();
    while let Some((_, record)) = waiting.pop_first() {
        let mut chain = vec![record];
        while let Some(parent) = chain
            .last()
            .and_then(|record| waiting.remove(&record.superclass?))
        {
            chain.push(parent);
        }
        let eldest = chain.len() - 1;
        if let Some(start) = chain
            .iter()
            .position(|record| Some(record.number) == chain[eldest].superclass)
        {
            let names: Vec<&str> = chain[start..]
                .iter()
                .chain([&chain[start]])
                .map(|record| session.text(record.name))
                .collect();
            problems.push(Problem::error(
                chain[start].pos,
                format!("a class cannot inherit from itself: {}", names.join(" of ")),
            ));
            chain[eldest].superclass = None;
        }
        for record in chain.into_iter().rev() {
            let parent = record.superclass.and_then(|number| classes.get(&number));
            let class = Class::new(record, parent, selectors);
            classes.insert(class.record.number, class);
        }
    }
    classes
}

/// Rewrites a whole layout as its differences from the superclass, where it begins as that does.
pub fn compact_record(class: &Class, classes: &Classes, selectors: &Selectors) -> ClassRecord {
    let parent = class
        .record
        .superclass
        .and_then(|number| classes.get(&number));
    let root = root_layout(selectors);
    let inherited = parent.map_or(&root, |parent| &parent.properties);
    let extends = inherited.len() <= class.properties.len()
        && inherited
            .iter()
            .zip(&class.properties)
            .all(|(a, b)| a.0 == b.0);
    let is_whole_layout = !extends || class.slots.len() < class.properties.len();
    let differs = |(index, property): &(usize, &(u16, Value))| {
        is_whole_layout
            || inherited
                .get(*index)
                .is_none_or(|old| old.1 != property.1 && !selectors.roots.all.contains(&property.0))
    };
    let named = |(_, (selector, value)): (usize, &(u16, Value))| {
        Some((selectors.name(*selector)?, value.clone()))
    };
    let properties: Vec<(Name, Value)> = class
        .properties
        .iter()
        .enumerate()
        .filter(differs)
        .filter_map(named)
        .collect();
    ClassRecord {
        properties,
        is_whole_layout,
        ..class.record.clone()
    }
}
