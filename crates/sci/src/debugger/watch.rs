//! Watched words. They are compared after every instruction, so that a change is seen whoever
//! makes it: a store, a message, a kernel call or a stray index.

use super::engine::Target;
use super::expression::{self, Expression};
use super::scope::{Place, Scope};
use super::{Answer, Change, Position, values};
use crate::Machine;
use crate::machine::memory::element;
use crate::machine::{Base, Owner};

/// What the words belong to, and so how long they last.
enum Home {
    /// They are followed through the script's disposal and loading.
    Script {
        number: u16,
        offset: u16,
    },
    Call {
        serial: u64,
        level: usize,
        address: u16,
    },
    Clone {
        object: u16,
        address: u16,
    },
    Memory(u16),
}

pub struct Watch {
    pub text: String,
    home: Home,
    length: u16,
    /// `None` while the script is not loaded.
    last: Option<Vec<u16>>,
}

pub enum Seen {
    Nothing,
    /// With the instruction that made it.
    Change(Vec<Change>, Option<Position>),
    End(&'static str),
}

impl Home {
    fn of(target: Target, address: u16) -> Self {
        let machine = target.machine;
        let mut blocks = machine.heap.blocks();
        let Some(block) = blocks.find(|it| address.wrapping_sub(it.address) < it.size) else {
            let start = |depth: usize| machine.frames()[depth].base(Base::Parameters);
            let stack = &target.calls.stack;
            let level = stack.iter().rposition(|call| start(call.depth) <= address);
            return match level.filter(|_| machine.is_on_stack(address)) {
                Some(level) => Self::Call {
                    serial: stack[level].serial,
                    level,
                    address,
                },
                None => Self::Memory(address),
            };
        };
        match block.owner {
            Owner::Script(number) => Self::Script {
                number,
                offset: address - block.address,
            },
            Owner::Clone => Self::Clone {
                object: block.address
                    + machine.profile().scripts.object_fields().header_size as u16,
                address,
            },
            _ => Self::Memory(address),
        }
    }
}

/// A local, or a named object's property, in a script that has yet to be loaded.
fn unloaded(scope: &Scope, place: &Expression) -> Option<(Home, u16)> {
    let scripts = scope.catalog.scripts();
    let mut scripts = scripts.filter(|it| scope.machine.loaded_script(it.number).is_none());
    scripts.find_map(|script| {
        let local = |name| {
            let local = script.debug.locals.iter().find(|it| it.name == name)?;
            let block = script.module.variables.as_ref()?.start as u16;
            Some((element(block, local.index), local.length))
        };
        let (offset, length) = match place {
            Expression::Name(name) => local(name.as_str())?,
            Expression::Element(array, index) => {
                (element(local(array.name()?)?.0, scope.word(index).ok()?), 1)
            }
            Expression::Property(object, name) => {
                let (object, selector) = (
                    script.object_named(object.name()?)?,
                    scope.selector(name).ok()?,
                );
                let class = scope.catalog.names().classes.get(&object.species)?;
                let index = class.properties.iter().position(|&it| it == selector)?;
                (element(object.address, index as u16), 1)
            }
            _ => return None,
        };
        let number = script.number;
        Some((Home::Script { number, offset }, length))
    })
}

impl Watch {
    pub fn new(target: Target, scope: &Scope, text: &str) -> Answer<Self> {
        let place = expression::parse(text)?;
        match scope.place(&place) {
            Ok(place) => Ok(Self::at(target, place, text)),
            Err(message) => {
                let (home, length) = unloaded(scope, &place).ok_or(message)?;
                Ok(Self::in_home(target, home, length, text))
            }
        }
    }

    pub fn at(target: Target, place: Place, text: &str) -> Self {
        Self::in_home(target, Home::of(target, place.address), place.length, text)
    }

    fn in_home(target: Target, home: Home, length: u16, text: &str) -> Self {
        let mut watch = Self {
            text: text.into(),
            home,
            length,
            last: None,
        };
        watch.remember(target.machine);
        watch
    }

    fn place(&self, machine: &Machine) -> Option<Place> {
        let address = match self.home {
            Home::Script { number, offset } => {
                machine.loaded_script(number)?.base.wrapping_add(offset)
            }
            Home::Call { address, .. } | Home::Clone { address, .. } | Home::Memory(address) => {
                address
            }
        };
        let length = self.length;
        Some(Place { address, length })
    }

    pub fn remember(&mut self, machine: &Machine) {
        self.last = self.place(machine).map(|place| place.words(machine));
    }

    pub fn look(&mut self, target: Target) -> Seen {
        let (machine, stack) = (target.machine, &target.calls.stack);
        match self.home {
            Home::Call { serial, level, .. }
                if stack.get(level).is_none_or(|it| it.serial != serial) =>
            {
                return Seen::End("its frame has returned");
            }
            Home::Clone { object, .. } if !machine.is_object(object) => {
                return Seen::End("its object was disposed of");
            }
            _ => {}
        }
        let before = self.last.take();
        self.remember(machine);
        match (&before, &self.last) {
            (Some(before), Some(now)) if before != now => {
                Seen::Change(self.changes(machine, before, now), culprit(target))
            }
            _ => Seen::Nothing,
        }
    }

    fn changes(&self, machine: &Machine, before: &[u16], now: &[u16]) -> Vec<Change> {
        let pairs = before.iter().zip(now).enumerate();
        let changed = pairs.filter(|(_, (old, new))| old != new);
        let change = |(index, (&old, &new)): (usize, (&u16, &u16))| Change {
            name: match self.length {
                1 => self.text.clone(),
                _ => format!("[{} {index}]", self.text),
            },
            from: values::brief(machine, old),
            to: values::brief(machine, new),
        };
        changed.map(change).collect()
    }
}

/// `None` if the program has just begun anew.
fn culprit(target: Target) -> Option<Position> {
    let (script, spot) = target.calls.last_instruction();
    match &target.calls.stack[..] {
        [first] if first.previous.is_none() => None,
        _ => Some(Position::new(script, spot)),
    }
}
