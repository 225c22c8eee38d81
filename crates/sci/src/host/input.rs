//! Keys and mouse buttons, in the numbers that SCI0 scripts expect.

use std::collections::VecDeque;

use sci_format::code_page::CodePage;

use super::{HEIGHT, Keystroke, WIDTH};

/// Input that a game never asks for must not pile up. No one types further ahead than this.
const MAX_WAITING_INPUTS: usize = 64;

/// A position on the 320x200 screen.
pub type Point = sci_format::geometry::Point<i16>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InputKind {
    MouseDown,
    MouseUp,
    KeyDown,
}

impl InputKind {
    /// A mask that takes every kind.
    pub const ANY: u16 = 0x7fff;

    /// The `type` of the event, which is also its bit in a mask.
    pub fn bit(self) -> u16 {
        match self {
            Self::MouseDown => 1,
            Self::MouseUp => 2,
            Self::KeyDown => 4,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Input {
    pub kind: InputKind,
    /// For a key, its character, or its PC scan code in the high byte: see [`key`]. Otherwise 0.
    pub message: u16,
    pub modifiers: u16,
    /// Where the pointer was.
    pub position: Point,
}

/// The bits of [`Input::modifiers`]. The right mouse button counts as Shift, the middle as Ctrl.
pub mod modifier {
    pub const SHIFT: u16 = 3;
    pub const CTRL: u16 = 4;
    pub const ALT: u16 = 8;
}

/// Values of [`Input::message`]. Ctrl with a letter is 1 to 26; Alt with one is its scan code.
pub mod key {
    pub const BACKSPACE: u16 = 8;
    pub const TAB: u16 = 9;
    pub const ENTER: u16 = 13;
    pub const ESCAPE: u16 = 27;
    pub const SHIFT_TAB: u16 = 0x0f00;
    /// F2 to F10 follow in steps of `0x100`.
    pub const F1: u16 = 0x3b00;
    pub const HOME: u16 = 0x4700;
    pub const UP: u16 = 0x4800;
    pub const PAGE_UP: u16 = 0x4900;
    pub const LEFT: u16 = 0x4b00;
    /// The middle of the keypad.
    pub const CENTRE: u16 = 0x4c00;
    pub const RIGHT: u16 = 0x4d00;
    pub const END: u16 = 0x4f00;
    pub const DOWN: u16 = 0x5000;
    pub const PAGE_DOWN: u16 = 0x5100;
    pub const INSERT: u16 = 0x5200;
    pub const DELETE: u16 = 0x5300;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Button {
    Left,
    Right,
    Middle,
}

/// One thing that a player does, in no time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Press(Keystroke),
    Move(Point),
    Down(Button),
    Up(Button),
    /// These [`modifier`] keys are held from now on.
    Hold(u16),
}

/// The state of the keyboard and mouse, and the input that the game has yet to take.
pub(super) struct Controls {
    pub pointer: Point,
    pub held: u16,
    pub code_page: CodePage,
    waiting: VecDeque<Input>,
}

impl Controls {
    pub fn new() -> Self {
        let pointer = Point {
            x: WIDTH as i16 / 2,
            y: HEIGHT as i16 / 2,
        };
        Self {
            pointer,
            held: 0,
            code_page: CodePage::default(),
            waiting: VecDeque::new(),
        }
    }

    /// Whether the game's keyboard has the key, if the action is to press one.
    pub fn can(&self, action: Action) -> bool {
        !matches!(action, Action::Press(stroke) if stroke.message_in(self.code_page).is_none())
    }

    pub fn apply(&mut self, action: Action) {
        let mouse = |kind, button| match button {
            Button::Left => (kind, 0, 0),
            Button::Right => (kind, 0, modifier::SHIFT),
            Button::Middle => (kind, 0, modifier::CTRL),
        };
        let (kind, message, modifiers) = match action {
            Action::Move(to) => return self.pointer = to.on_screen(),
            Action::Hold(modifiers) => return self.held = modifiers,
            Action::Press(stroke) => match stroke.message_in(self.code_page) {
                Some(message) => (InputKind::KeyDown, message, stroke.modifiers()),
                None => return,
            },
            Action::Down(button) => mouse(InputKind::MouseDown, button),
            Action::Up(button) => mouse(InputKind::MouseUp, button),
        };
        self.push(Input {
            kind,
            message,
            modifiers: modifiers | self.held,
            position: self.pointer,
        });
    }

    pub fn push(&mut self, input: Input) {
        if self.waiting.len() == MAX_WAITING_INPUTS {
            self.waiting.pop_front();
        }
        self.waiting.push_back(input);
    }

    pub fn take(&mut self, mask: u16) -> Option<Input> {
        let index = self
            .waiting
            .iter()
            .position(|input| input.kind.bit() & mask != 0)?;
        self.waiting.remove(index)
    }

    pub fn is_waiting(&self, kind: InputKind) -> bool {
        self.waiting.iter().any(|input| input.kind == kind)
    }
}
