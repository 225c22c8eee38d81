//! Warnings for code that only Sierra's own interpreter runs wrongly.

use rustc_hash::FxHashSet;
use sci_format::kernel::{self, KernelTable};
use sci_format::opcode::Op;
use sci_format::selectors::SPECIES;

use super::Resolver;
use crate::code::Link;
use crate::diagnostic::Topic;
use crate::load::{Role, Unit};
use crate::parse::operator::Operator;
use crate::read::Kind as Token;
use crate::read::literal::NO_CENTRED_FIELD;
use crate::source::Pos;
use crate::tree::{Callee, Expr, Kind, Place, Slot};

/// The functions of `DoSound` that take the sound object: init, play and update.
const TAKE_THE_OBJECT: [u16; 3] = [0, 1, 9];
/// Those that take its handle: dispose, stop and fade.
const TAKE_THE_HANDLE: [u16; 3] = [3, 5, 10];

/// The system library's console, whose first two exports are `Print` and `Printf`.
const CONSOLE_SCRIPT: u16 = 997;

/// The variables that a routine gives to `DoSound`.
#[derive(Default)]
pub struct SoundCalls {
    as_object: FxHashSet<Slot>,
    as_handle: Vec<(Slot, Pos)>,
}

impl Resolver<'_, '_, '_> {
    /// What is known here was measured in an SCI0 interpreter.
    fn is_for_sci0(&self) -> bool {
        self.script.profile().kernel == KernelTable::Sci0
    }

    fn warn_for_sierra(&mut self, pos: Pos, message: impl Into<String>, remedy: &str) {
        let problem = Topic::SierraInterpreter.warning(pos, message);
        self.script.problems.push(problem.note(remedy));
    }

    pub(super) fn check_kernel_call(&mut self, number: u16, arguments: &[Expr], pos: Pos) {
        if !self.is_for_sci0() {
            return;
        }
        match (kernel::name(number), arguments) {
            (Some(call @ ("AddToEnd" | "AddToFront")), [_, node])
            | (Some(call @ "AddAfter"), [_, _, node])
                if !arguments.iter().any(Expr::is_rest) && !leaves_its_key(node) =>
            {
                let message = format!(
                    "`{call}` is given no key, and Sierra's interpreter ignores that of `NewNode`"
                );
                self.warn_for_sierra(pos, message, "make the node in this call, as `(NewNode value value)`; ScummVM may refuse a key as one more argument");
            }
            (Some("DoSound"), [function, sound, ..]) => {
                self.check_sound_call(function.number(), sound)
            }
            _ => {}
        }
    }

    /// The console lays out `%=` by itself. `known` counts the problems from before the arguments.
    pub(super) fn excuse_centred_field(
        &mut self,
        callee: Callee,
        first: Option<Token>,
        known: usize,
    ) {
        let (
            Callee::Export {
                script: CONSOLE_SCRIPT,
                slot: 0 | 1,
            },
            Some(Token::Text(file, offset)),
        ) = (callee, first)
        else {
            return;
        };
        let (script, text) = (&mut *self.script, Some(Pos { file, offset }));
        let found = (script.problems[known..].iter())
            .position(|it| it.pos == text && it.message == NO_CENTRED_FIELD);
        let is_console =
            |unit: &Unit| unit.role == Role::Library && unit.number == Some(CONSOLE_SCRIPT);
        if let Some(index) = found.filter(|_| script.program.units.iter().any(is_console)) {
            script.problems.remove(known + index);
        }
    }

    fn check_sound_call(&mut self, function: Option<u16>, sound: &Expr) {
        let is_among = |functions: [u16; 3]| function.is_some_and(|it| functions.contains(&it));
        if is_among(TAKE_THE_OBJECT) {
            self.sounds.as_object.extend(sound.loaded());
        } else if is_among(TAKE_THE_HANDLE) {
            match sound.kind {
                Kind::SelfObject | Kind::Class(_) | Kind::Address(Link::Object(_)) => {
                    self.warn_of_sound_object(sound.pos)
                }
                _ => self
                    .sounds
                    .as_handle
                    .extend(sound.loaded().map(|slot| (slot, sound.pos))),
            }
        }
    }

    /// A variable holds an object if the routine plays it, sends to it, or gives it one.
    pub(super) fn check_sound_calls(&mut self, body: &[Expr]) {
        if self.sounds.as_handle.is_empty() {
            return;
        }
        let SoundCalls {
            mut as_object,
            as_handle,
        } = std::mem::take(&mut self.sounds);
        let mut reassigned = FxHashSet::default();
        body.iter()
            .for_each(|it| find_objects(it, &mut as_object, &mut reassigned));
        for (slot, pos) in as_handle {
            if as_object.contains(&slot) && !reassigned.contains(&slot) {
                self.warn_of_sound_object(pos);
            }
        }
    }

    fn warn_of_sound_object(&mut self, pos: Pos) {
        let message = "to stop, fade or dispose of a sound, Sierra's interpreter takes its handle, and corrupts the object";
        self.warn_for_sierra(pos, message, "pass the sound's `handle` property");
    }

    pub(super) fn check_operands(&mut self, operator: Operator, operands: &[Expr]) {
        if matches!(operator, Operator::Comparison(Op::Eq | Op::Ne)) {
            for pair in operands.windows(2) {
                self.check_species(&pair[0], &pair[1]);
                self.check_species(&pair[1], &pair[0]);
            }
        }
    }

    /// `value` is compared with `other`.
    pub(super) fn check_species(&mut self, value: &Expr, other: &Expr) {
        if self.is_for_sci0() && matches!(other.kind, Kind::Class(_)) && reads_species(value) {
            let message = "in Sierra's interpreter, an object's `species` never equals a class";
            self.warn_for_sierra(
                other.pos,
                message,
                "compare it with the `species` of the class",
            );
        }
    }
}

fn reads_species(value: &Expr) -> bool {
    match value.kind {
        Kind::Send(send) => send.messages.last().is_some_and(|last| {
            last.selector.number() == Some(SPECIES) && last.arguments.is_empty()
        }),
        _ => value.loaded() == Some(Slot::Property(0)),
    }
}

/// The arguments of a `NewNode` in last place stay on the stack, with the value where the key belongs.
fn leaves_its_key(node: &Expr) -> bool {
    match node.kind {
        Kind::Call(Callee::Kernel(number), arguments)
            if kernel::name(number) == Some("NewNode") =>
        {
            match arguments {
                [value, key] => is_same_value(value, key),
                _ => true,
            }
        }
        _ => false,
    }
}

fn is_same_value(first: &Expr, second: &Expr) -> bool {
    let is_same_place = |a: Place, b: Place| {
        a.slot == b.slot
            && match (a.index, b.index) {
                (Some(a), Some(b)) => is_same_value(a, b),
                (a, b) => a.is_none() && b.is_none(),
            }
    };
    match (first.kind, second.kind) {
        (Kind::Number(a), Kind::Number(b)) | (Kind::Class(a), Kind::Class(b)) => a == b,
        (Kind::Address(a), Kind::Address(b)) => a == b,
        (Kind::SelfObject, Kind::SelfObject) => true,
        (Kind::Load(a) | Kind::Assign(a, _), Kind::Load(b))
        | (Kind::Pointer(a), Kind::Pointer(b)) => is_same_place(a, b),
        (Kind::Operation(a, left), Kind::Operation(b, right)) => {
            a == b
                && left.len() == right.len()
                && left.iter().zip(right).all(|(a, b)| is_same_value(a, b))
        }
        _ => false,
    }
}

/// `reassigned` gets the variables that may be given a handle, as in `(= it (it handle?))`.
fn find_objects(
    expression: &Expr,
    objects: &mut FxHashSet<Slot>,
    reassigned: &mut FxHashSet<Slot>,
) {
    match expression.kind {
        Kind::Send(send) => objects.extend(send.receiver.loaded()),
        Kind::Assign(place, value) => match value.kind {
            Kind::SelfObject | Kind::Address(Link::Object(_)) => objects.extend(place.direct()),
            Kind::Send(send) if send.receiver.loaded() == place.direct() => {
                reassigned.extend(place.direct())
            }
            _ => {}
        },
        _ => {}
    }
    expression
        .kind
        .for_each_child(|child| find_objects(child, objects, reassigned));
}
