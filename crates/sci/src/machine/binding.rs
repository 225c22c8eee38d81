//! What the machine knows of the kernel: a table of calls, each of which says what may be assumed
//! of it.

use super::{Machine, Plan};
use crate::Result;

/// The calls by number, as one game's profile has them.
pub(crate) struct Kernel {
    pub calls: Vec<Option<Binding>>,
    /// Runs once when the program has ended, for any reason.
    pub finish: fn(&mut Machine) -> Result<()>,
}

impl Kernel {
    #[inline]
    pub fn call(&self, number: u16) -> Option<&Binding> {
        self.calls.get(usize::from(number))?.as_ref()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Binding {
    pub name: &'static str,
    pub action: Action,
    /// Whether the call never looks at the running routines, which the fast path then need not
    /// bring up to date.
    pub is_direct: bool,
    pub inline: Option<Inline>,
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// The result goes to the accumulator.
    Value(fn(&mut Machine, Args) -> Result<u16>),
    /// The accumulator is up to date, and stays as the call leaves it.
    Void(fn(&mut Machine, Args) -> Result<()>),
    /// Only such a call may send a message, let time pass, or end the program.
    Pausing {
        start: fn(&mut Machine, Args) -> Result<Plan>,
        gives_value: bool,
    },
}

/// What a call does outside strict mode, if that is too little to be worth a call.
#[derive(Clone, Copy)]
pub(crate) enum Inline {
    Abs,
    IsObject,
    /// The word so many bytes past the argument, or 0 if that is null.
    Field(u16),
    /// The byte at the sum of two arguments, which a third replaces.
    Byte,
}

impl Binding {
    const fn new(name: &'static str, action: Action) -> Self {
        Self {
            name,
            action,
            is_direct: false,
            inline: None,
        }
    }

    pub const fn value(name: &'static str, call: fn(&mut Machine, Args) -> Result<u16>) -> Self {
        Self::new(name, Action::Value(call))
    }

    pub const fn void(name: &'static str, call: fn(&mut Machine, Args) -> Result<()>) -> Self {
        Self::new(name, Action::Void(call))
    }

    /// The plan's last value goes to the accumulator.
    pub const fn pausing_value(
        name: &'static str,
        start: fn(&mut Machine, Args) -> Result<Plan>,
    ) -> Self {
        let gives_value = true;
        Self::new(name, Action::Pausing { start, gives_value })
    }

    pub const fn pausing_void(
        name: &'static str,
        start: fn(&mut Machine, Args) -> Result<Plan>,
    ) -> Self {
        let gives_value = false;
        Self::new(name, Action::Pausing { start, gives_value })
    }

    pub const fn direct(mut self) -> Self {
        assert!(!matches!(self.action, Action::Pausing { .. }));
        self.is_direct = true;
        self
    }

    /// With any other number of arguments, the call is direct.
    pub const fn inline(mut self, inline: Inline) -> Self {
        self.inline = Some(inline);
        self.direct()
    }

    /// Whether the call replaces the accumulator without reading it.
    pub fn gives_value(&self) -> bool {
        match self.action {
            Action::Value(_) => true,
            Action::Void(_) => false,
            Action::Pausing { gives_value, .. } => gives_value,
        }
    }
}

/// The arguments of a kernel call, numbered from 0.
#[derive(Debug, Clone, Copy)]
pub struct Args<'a>(&'a [u16]);

impl<'a> Args<'a> {
    pub fn new(words: &'a [u16]) -> Self {
        Self(words)
    }

    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// 0 if it was not passed.
    #[inline]
    pub fn get(self, index: usize) -> u16 {
        self.optional(index).unwrap_or(0)
    }

    #[inline]
    pub fn signed(self, index: usize) -> i16 {
        self.get(index) as i16
    }

    #[inline]
    pub fn optional(self, index: usize) -> Option<u16> {
        self.0.get(index).copied()
    }

    /// Those from `index` on, numbered from 0 again.
    pub fn skip(self, index: usize) -> Self {
        Self(self.0.get(index..).unwrap_or_default())
    }

    pub fn words(self) -> &'a [u16] {
        self.0
    }
}
