//! The numbers that the fixed selectors have in one game.

use super::Target;
use super::fixed::{self, Fixed};
use crate::module::ScriptFormat;

/// In the order of their numbers, from 86 on.
const ADDED_BY_SCI01: [&str; 3] = ["parseLang", "printLang", "subtitleLang"];
#[rustfmt::skip]
const ADDED_BY_SCI1: [&str; 12] = [
    "size", "points", "palette", "dataInc", "handle",
    "min", "sec", "frame", "vol", "pri", "perform", "moveDone",
];
const ADDED_BY_LATE_SCI1: [&str; 5] = ["topString", "flags", "quitGame", "restart", "hide"];
#[rustfmt::skip]
const ADDED_BY_SCI11: [&str; 6] =
    ["scaleSignal", "scaleX", "scaleY", "maxScale", "vanishingX", "vanishingY"];

/// The first properties of every SCI1.1 object, which have numbers of their own.
#[rustfmt::skip]
const OBJECT_FIELDS: [&str; 8] = [
    "-objID-", "-size-", "-propDict-", "-methDict-", "-classScript-", "-script-", "-super-", "-info-",
];
const FIRST_OBJECT_FIELD: u16 = 4096;

impl Target {
    /// The selectors that the interpreter expects, with their numbers in `vocab.997`, ascending.
    pub fn fixed_selectors(self) -> Vec<(u16, &'static str)> {
        let mut names = crate::selectors::NAMES.to_vec();
        if self >= Self::Sci01 {
            names.extend(ADDED_BY_SCI01);
        }
        if self >= Self::Sci1Ega {
            names[usize::from(crate::selectors::HANDLE)] = "nodePtr";
            names.extend(ADDED_BY_SCI1);
        }
        if self >= Self::Sci1Middle {
            names[usize::from(crate::selectors::CAN_BE_HERE)] = "cantBeHere";
        }
        if self >= Self::Sci1Late {
            names.extend(ADDED_BY_LATE_SCI1);
        }
        if self < Self::Sci11 {
            return (0..).zip(names).collect();
        }
        let names = names.into_iter().skip(3).chain(ADDED_BY_SCI11);
        let fields = (FIRST_OBJECT_FIELD..).zip(OBJECT_FIELDS);
        (0..).zip(names).chain(fields).collect()
    }
}

/// They are as code and objects store them, so doubled where the format does that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FixedSelectors([u16; Fixed::COUNT]);

impl FixedSelectors {
    /// The number of a selector that the game lacks. No object has it.
    pub const ABSENT: u16 = 0xffff;

    /// Of a name that is listed twice, the first number counts.
    pub(super) fn from_names<'a>(
        names: impl IntoIterator<Item = (u16, &'a str)>,
        format: ScriptFormat,
    ) -> Self {
        let by_name: std::collections::BTreeMap<&str, Fixed> =
            Fixed::all().map(|it| (it.name(), it)).collect();
        let mut numbers = [Self::ABSENT; Fixed::COUNT];
        for (number, name) in names {
            if let Some(selector) = by_name.get(name) {
                let slot = &mut numbers[selector.index()];
                *slot = format.stored_selector(number).min(*slot);
            }
        }
        Self(numbers)
    }

    /// [`ABSENT`](Self::ABSENT) if the game lacks it.
    #[inline]
    pub fn number(&self, selector: Fixed) -> u16 {
        self.0[selector.index()]
    }

    pub fn has(&self, selector: Fixed) -> bool {
        self.number(selector) != Self::ABSENT
    }

    /// SCI0's interpreters go by number whatever the names are, but `z` came late: the first games
    /// use its number for something else.
    pub(super) fn check_z(&mut self, names: &[String]) {
        let name = names.get(usize::from(crate::selectors::Z));
        if name.is_some_and(|name| name != fixed::Z.name()) {
            self.0[fixed::Z.index()] = Self::ABSENT;
        }
    }
}
