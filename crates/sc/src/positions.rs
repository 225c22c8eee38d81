//! `vocab.994`: where Sierra's interpreter finds the properties that its kernel uses most.
//!
//! It has one position for the `x` of every actor, one for the `x` of every mover, and so on. A
//! class does not say which of these it is, so that is told from the properties that it has.

use sci_format::bytes::{Reader, WriteWords};
use sci_format::resource::{Kind, ResourceId};
use sci_format::script::Script;
use sci_format::{cp437, selectors};

pub const TABLE: ResourceId = ResourceId::new(Kind::Vocab, 994);

/// For a property that no class has: `name`, where a stray write does least harm.
const NOWHERE: u16 = 3;
/// For a missing `z`: `-info-`, which is 0 in an instance.
const NO_HEIGHT: u16 = 2;

/// A kind of object that the kernel reaches into.
struct Role {
    name: &'static str,
    /// The classes that have all the properties of a row play the role. A row counts only if those
    /// above it fit no class.
    marks: &'static [&'static str],
    /// Further rows, which other classes fit by chance. The first class that fits is believed.
    hints: &'static [&'static str],
    /// A property that rules a class out.
    unless: &'static str,
}

const VIEW: Role = Role {
    name: "view",
    marks: &["view signal underBits", "view signal"],
    hints: &["view x y", "signal x y", "view", "brTop"],
    unless: "",
};
const ACTOR: Role = Role {
    name: "actor",
    marks: &["signal xStep illegalBits", "signal xStep moveSpeed"],
    hints: &["illegalBits", "signal xStep", "view heading"],
    // A jump keeps copies of its client's properties.
    unless: "client",
};
const MOVER: Role = Role {
    name: "mover",
    marks: &["client b-di"],
    hints: &["client dx dy"],
    unless: "",
};
const AVOIDER: Role = Role {
    name: "avoider",
    marks: &[],
    hints: &["client heading bumpTurn", "client heading"],
    unless: "view",
};
const JUMP: Role = Role {
    name: "jump",
    marks: &[],
    hints: &["client xStep yStep gy", "client xStep yStep", "xStep yStep"],
    unless: "view",
};
const EVENT: Role = Role {
    name: "event",
    marks: &["type message modifiers", "type message claimed"],
    hints: &["type message", "claimed"],
    unless: "",
};
const SOUND: Role = Role {
    name: "sound",
    marks: &["number loop signal handle", "number loop signal state"],
    hints: &["number handle"],
    unless: "view",
};

/// The table's 48 words, in order.
const ENTRIES: &[(&Role, &str)] = &[
    (&VIEW, "x y signal view loop cel priority"),
    (&VIEW, "lsTop nsTop brTop brBottom underBits"),
    (&ACTOR, "xStep"),
    (&VIEW, "yStep"),
    (&ACTOR, "looper heading mover moveSpeed illegalBits"),
    (&MOVER, "client x y dx dy"),
    (&MOVER, "b-i1 b-i2 b-di b-incr b-xAxis b-moveCnt"),
    (&AVOIDER, "client heading"),
    (&JUMP, "xStep yStep"),
    (&EVENT, "x y type message modifiers claimed"),
    (&SOUND, "number priority loop state signal"),
    (&ACTOR, "xLast yLast"),
    (&VIEW, "z"),
];

/// The kernel finds a rectangle by its top, and takes the other sides to follow.
const RECTANGLES: [[&str; 4]; 3] = [
    ["nsTop", "nsLeft", "nsBottom", "nsRight"],
    ["lsTop", "lsLeft", "lsBottom", "lsRight"],
    ["brTop", "brLeft", "brBottom", "brRight"],
];

/// Likewise the place of an event.
const POINT: [&str; 2] = ["y", "x"];

fn entries() -> impl Iterator<Item = (&'static Role, &'static str)> {
    (ENTRIES.iter()).flat_map(|&(role, names)| names.split(' ').map(move |name| (role, name)))
}

pub struct Class<'a> {
    pub name: String,
    pub script: u16,
    number: u16,
    properties: Vec<&'a str>,
}

impl<'a> Class<'a> {
    /// The classes of a built script; none if it is damaged, which others report.
    pub fn all_in(number: u16, data: &[u8], selector_names: &'a [String]) -> Vec<Self> {
        let script = Script::read(data).unwrap_or_default();
        let name_of = |&selector: &u16| {
            let named = selector_names.get(usize::from(selector));
            let fixed = selectors::NAMES.get(usize::from(selector)).copied();
            named.map(String::as_str).or(fixed).unwrap_or("?")
        };
        let classes = script.objects.iter().filter(|object| object.is_class);
        let class = |class: &sci_format::script::Object| Self {
            name: match script.object_name(data, class) {
                Some(name) => cp437::decode(name).escape_debug().to_string(),
                None => format!("class {}", class.species()),
            },
            script: number,
            number: class.species(),
            properties: class.selectors.iter().map(name_of).collect(),
        };
        classes.map(class).collect()
    }

    fn position(&self, property: &str) -> Option<u16> {
        let index = self.properties.iter().position(|&name| name == property);
        index.map(|index| index as u16)
    }

    fn fits(&self, role: &Role, row: &str) -> bool {
        let has = |name| self.position(name).is_some();
        row.split(' ').all(has) && (role.unless.is_empty() || !has(role.unless))
    }

    pub fn plays_a_role(&self) -> bool {
        ENTRIES.iter().any(|(role, _)| {
            let mut rows = role.marks.iter().chain(role.hints);
            rows.any(|row| self.fits(role, row))
        })
    }
}

impl Role {
    /// Its classes, the simplest first, and whether they surely play it.
    fn players<'c, 'a>(&self, classes: &'c [Class<'a>]) -> (Vec<&'c Class<'a>>, bool) {
        let fitting = |row: &&str| {
            let mut found: Vec<_> = classes.iter().filter(|it| it.fits(self, row)).collect();
            found.sort_by_key(|class| (class.properties.len(), class.number));
            (!found.is_empty()).then_some(found)
        };
        match self.marks.iter().find_map(fitting) {
            Some(found) => (found, true),
            None => (
                self.hints.iter().find_map(fitting).unwrap_or_default(),
                false,
            ),
        }
    }
}

/// The position of a property in the simplest class of the role that has it.
fn position(role: &Role, property: &str, classes: &[Class]) -> u16 {
    let (players, _) = role.players(classes);
    let first = players.iter().find_map(|class| class.position(property));
    let shared = first.filter(|_| players.iter().all(|it| it.position(property) == first));
    // A game need not have these three. The first two are for copies of `x` and `y`, which do no
    // harm on top of the originals.
    match property {
        "xLast" => shared.unwrap_or_else(|| position(&VIEW, "x", classes)),
        "yLast" => shared.unwrap_or_else(|| position(&VIEW, "y", classes)),
        "z" => shared.unwrap_or(NO_HEIGHT),
        _ => first.unwrap_or(NOWHERE),
    }
}

/// The resource for a game with these classes.
pub fn table(classes: &[Class]) -> Vec<u8> {
    let mut out = Vec::new();
    entries().for_each(|(role, property)| out.push_u16(position(role, property, classes)));
    out
}

/// A class whose property is not where Sierra's interpreter will look for it.
pub struct Misfit<'c, 'a> {
    pub class: &'c Class<'a>,
    pub role: &'static str,
    pub property: &'static str,
    pub found: u16,
    pub wanted: u16,
    /// A class that has it in the wanted place.
    pub model: Option<&'c Class<'a>>,
}

/// For each role, the first of the `checked` classes that `table` is wrong for.
pub fn misfits<'c, 'a>(
    classes: &'c [Class<'a>],
    table: &[u8],
    checked: impl Fn(&Class) -> bool,
) -> Vec<Misfit<'c, 'a>> {
    let words = Reader::new(table).words(table.len() / 2);
    let mut found: Vec<Misfit> = Vec::new();
    for ((role, name), start) in entries().zip(words.unwrap_or_default()) {
        let (players, is_sure) = role.players(classes);
        if !is_sure || matches!(name, "xLast" | "yLast") || (name, start) == ("z", NO_HEIGHT) {
            continue;
        }
        let sides = RECTANGLES.iter().find(|sides| sides[0] == name);
        let properties = match sides {
            Some(sides) => &sides[..],
            None if (role.name, name) == (EVENT.name, POINT[0]) => &POINT,
            None => &[name],
        };
        for (offset, &property) in (0..).zip(properties) {
            let wanted = start.wrapping_add(offset);
            let has_it_there = |class: &&Class| class.position(property) == Some(wanted);
            let misfit = |class: &'c Class<'a>| {
                Some(Misfit {
                    class,
                    role: role.name,
                    property,
                    found: class.position(property).filter(|&at| at != wanted)?,
                    wanted,
                    model: players.iter().copied().find(has_it_there),
                })
            };
            let mut suspects = players.iter().copied().filter(|class| checked(class));
            let is_new = |new: &Misfit| {
                (found.iter())
                    .all(|old| old.role != new.role && old.class.number != new.class.number)
            };
            let new = suspects.find_map(misfit).filter(is_new);
            found.extend(new);
        }
    }
    found
}
