//! The resources that a whole game has, and the selectors whose values name one.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use sci_format::kernel::KernelTable;
use sci_format::resource::{Kind, ResourceId};

use super::{Class, Program};
use crate::diagnostic::{Problem, Topic};
use crate::load::Role;
use crate::parse::{Object, Value};
use crate::source::Pos;

/// What a class must have to be taken for a room, a view and so on, whatever it is called.
const ROOM: &[&str] = &["picture", "north", "east"];
const VIEW: &[&str] = &["view", "loop", "cel"];
const SOUND: &[&str] = &["number", "loop", "handle"];
const CONTROL: &[&str] = &["font", "text"];

/// A selector, the kind of resource that it is given, and the kind of class that shows this.
const SELECTORS: [(&str, Kind, &[&str]); 13] = [
    ("picture", Kind::Pic, ROOM),
    ("drawPic", Kind::Pic, ROOM),
    ("overlay", Kind::Pic, ROOM),
    ("north", Kind::Script, ROOM),
    ("east", Kind::Script, ROOM),
    ("south", Kind::Script, ROOM),
    ("west", Kind::Script, ROOM),
    ("newRoom", Kind::Script, ROOM),
    ("setRegions", Kind::Script, ROOM),
    ("setLocales", Kind::Script, ROOM),
    ("view", Kind::View, VIEW),
    ("number", Kind::Sound, SOUND),
    ("font", Kind::Font, CONTROL),
];

/// The kernel calls whose first argument is a resource's number.
const KERNEL_CALLS: [(&str, Kind); 7] = [
    ("DrawPic", Kind::Pic),
    ("DrawCel", Kind::View),
    ("CelWide", Kind::View),
    ("CelHigh", Kind::View),
    ("AddToPic", Kind::View),
    ("SetCursor", Kind::Cursor),
    ("ScriptID", Kind::Script),
];

/// What a selector's value names.
struct Meaning {
    kind: Kind,
    /// The properties of a class in which it has this meaning.
    marks: Vec<u16>,
    /// No class gives it another, so that the receiver of a message need not be known.
    is_universal: bool,
}

pub struct Resources {
    present: BTreeSet<ResourceId>,
    meanings: FxHashMap<u16, Meaning>,
    kernel: KernelTable,
}

impl Meaning {
    fn holds_in(&self, class: &Class) -> bool {
        self.marks.iter().all(|&mark| class.slot(mark).is_some())
    }
}

impl Resources {
    pub(super) fn of(program: &Program) -> Option<Self> {
        let mut present = program.session.settings.resources.clone()?;
        let unnumbered = program
            .units
            .iter()
            .any(|unit| unit.number.is_none() && unit.role != Role::Library);
        if unnumbered {
            return None;
        }
        let scripts = program.units.iter().filter_map(|unit| unit.number);
        present.extend(scripts.map(|number| ResourceId::new(Kind::Script, number)));

        let number = |text: &str| program.selectors.number(program.session.names.intern(text));
        let meaning = |(text, kind, marks): (&str, Kind, &[&str])| {
            let selector = number(text)?;
            let marks = marks
                .iter()
                .map(|mark| number(mark))
                .collect::<Option<_>>()?;
            let mut meaning = Meaning {
                kind,
                marks,
                is_universal: false,
            };
            let classes = || program.classes.values();
            meaning.is_universal = classes().any(|class| meaning.holds_in(class))
                && classes().all(|class| class.slot(selector).is_none() || meaning.holds_in(class));
            Some((selector, meaning))
        };
        Some(Self {
            present,
            kernel: program.session.profile().kernel,
            meanings: SELECTORS.into_iter().filter_map(meaning).collect(),
        })
    }

    /// A negative number stands for none.
    fn check(&self, kind: Kind, number: u16, pos: Pos) -> Option<Problem> {
        let id = ResourceId::new(kind, number);
        (number as i16 >= 0 && !self.present.contains(&id)).then(|| {
            Topic::MissingResource.warning(pos, format!("the game has no {} {number}", kind.name()))
        })
    }

    pub fn check_kernel_call(&self, call: u16, first: u16, pos: Pos) -> Option<Problem> {
        // In SCI1.1 a cursor is a view, and what the first argument means depends on the others.
        let is_clear = |name: &&str| *name != "SetCursor" || self.kernel != KernelTable::Sci11;
        let name = self.kernel.name(call).filter(is_clear)?;
        self.check(
            KERNEL_CALLS.iter().find(|call| call.0 == name)?.1,
            first,
            pos,
        )
    }

    /// A selector is given a value, in an object of `class` if that is known. There 0 stands for none.
    pub fn check_selector(
        &self,
        class: Option<&Class>,
        selector: u16,
        value: u16,
        pos: Pos,
    ) -> Option<Problem> {
        let meaning = self.meanings.get(&selector).filter(|_| value != 0)?;
        let holds = meaning.is_universal || class.is_some_and(|class| meaning.holds_in(class));
        holds.then(|| self.check(meaning.kind, value, pos))?
    }
}

impl Program<'_> {
    /// The warnings for the values in an object's `properties`.
    pub fn missing_resources(
        &self,
        object: &Object,
        class: &Class,
    ) -> impl Iterator<Item = Problem> {
        object.properties.iter().filter_map(move |property| {
            let (resources, Value::Number(value)) = (self.resources.as_ref()?, &property.value)
            else {
                return None;
            };
            let selector = self.selectors.number(property.name)?;
            let meaning = resources
                .meanings
                .get(&selector)
                .filter(|it| it.holds_in(class))?;
            // 0 stands for none, except as an instance's view, or in place of another picture.
            let usual = &class.properties[usize::from(class.slot(selector)?)].1;
            let is_chosen = !object.is_class
                && (meaning.kind == Kind::View
                    || meaning.kind == Kind::Pic && *usual != Value::Number(0));
            (*value != 0 || is_chosen)
                .then(|| resources.check(meaning.kind, *value, property.pos))?
        })
    }
}
