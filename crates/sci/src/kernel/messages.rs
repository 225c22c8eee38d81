//! `Message` and `GetMessage`: the lines of message resources, one after another.

use std::collections::BTreeMap;
use std::rc::Rc;

use sci_format::message::{Message, MessageId, Messages};
use sci_format::resource::{ResourceType, SpeechKey};

use super::{Args, Binding, no_such_function, strings};
use crate::machine::memory::element;
use crate::{Fault, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("Message", message),
    Binding::value("GetMessage", get_message),
];

const GET: u16 = 0;
const NEXT: u16 = 1;
const SIZE: u16 = 2;
const REFERENCE_NOUN: u16 = 3;
const REFERENCE_CASE: u16 = 5;
const PUSH: u16 = 6;
const POP: u16 = 7;
const LAST: u16 = 8;

/// More references than this in search of one line run in a circle.
const MAX_REFERENCES: usize = 1000;
const MAX_PUSHED: usize = 1000;

/// A place in a conversation.
#[derive(Clone, Default)]
struct Bookmark {
    module: u16,
    /// The line that is next, behind those to come back to when its sequence ends.
    lines: Vec<MessageId>,
}

#[derive(Default)]
struct State {
    modules: BTreeMap<u16, Option<Rc<Messages>>>,
    bookmark: Bookmark,
    pushed: Vec<Bookmark>,
    /// The module and the line that were last copied to a buffer.
    last: (u16, MessageId),
}

/// From `module noun verb case sequence`.
pub(super) fn speech_key(args: Args) -> SpeechKey {
    let (module, id) = (
        args.get(0),
        [1, 2, 3, 4].map(|it| args.get(it) as u8).into(),
    );
    SpeechKey { module, id }
}

impl Bookmark {
    fn at(args: Args) -> Self {
        let SpeechKey { module, id } = speech_key(args);
        let lines = vec![id];
        Self { module, lines }
    }

    /// Reads a line, wherever references lead, and moves past it.
    fn advance(&mut self, machine: &mut Machine) -> Result<Option<Message>> {
        let Some(messages) = module(machine, self.module)? else {
            return Ok(None);
        };
        for _ in 0..MAX_REFERENCES {
            let Some(id) = self.lines.pop() else {
                return Ok(None);
            };
            let Some(line) = messages.find(id) else {
                continue;
            };
            let following = id.sequence.checked_add(1);
            (self.lines).extend(following.map(|sequence| MessageId { sequence, ..id }));
            let Some(reference) = line.reference else {
                return Ok(Some(line.clone()));
            };
            let sequence = reference.sequence.max(1);
            self.lines.push(MessageId {
                sequence,
                ..reference
            });
        }
        let key = ResourceType::Message.key(self.module);
        Err(Fault::new(format!(
            "the references in {key} run in a circle"
        )))
    }
}

fn module(machine: &mut Machine, number: u16) -> Result<Option<Rc<Messages>>> {
    if let Some(known) = machine.kernel.of::<State>().modules.get(&number) {
        return Ok(known.clone());
    }
    let key = ResourceType::Message.key(number);
    let messages = (machine.resources.load_optional(key, Messages::read)?).map(Rc::new);
    (machine.kernel.of_mut::<State>().modules).insert(number, messages.clone());
    Ok(messages)
}

fn message(machine: &mut Machine, args: Args) -> Result<u16> {
    let (function, args) = (args.get(0), args.skip(1));
    let state = machine.kernel.of_mut::<State>();
    match function {
        GET => {
            state.bookmark = Bookmark::at(args);
            next(machine, args.get(5))
        }
        NEXT => next(machine, args.get(0)),
        SIZE => {
            let line = Bookmark::at(args).advance(machine)?;
            Ok(line.map_or(0, |line| line.text.len() as u16 + 1))
        }
        REFERENCE_NOUN..=REFERENCE_CASE => {
            let key = speech_key(args);
            let messages = module(machine, key.module)?;
            let line = messages.as_ref().and_then(|it| it.find(key.id));
            let parts = line.map(|line| <[u8; 4]>::from(line.reference.unwrap_or_default()));
            Ok(parts.map_or(u16::MAX, |it| {
                it[usize::from(function - REFERENCE_NOUN)].into()
            }))
        }
        PUSH if state.pushed.len() == MAX_PUSHED => Err(Fault::new(format!(
            "more than {MAX_PUSHED} places in messages are pushed"
        ))),
        PUSH => {
            state.pushed.push(state.bookmark.clone());
            Ok(0)
        }
        POP => match state.pushed.pop() {
            Some(bookmark) => {
                state.bookmark = bookmark;
                Ok(0)
            }
            None => (machine.tolerate(|| "no place in messages was pushed".into())).map(|()| 0),
        },
        LAST => tell_last(machine, args.get(0)),
        other => no_such_function(machine, "Message", other),
    }
}

/// Gives the talker, or 0 if there is no line. Without a buffer, the line stays next.
fn next(machine: &mut Machine, buffer: u16) -> Result<u16> {
    let mut bookmark = machine.kernel.of::<State>().bookmark.clone();
    let (module, wanted) = (bookmark.module, bookmark.lines.first().copied());
    let line = bookmark.advance(machine)?;
    if buffer == 0 {
        return Ok(line.map_or(0, |line| line.talker.into()));
    }
    let Some(line) = line else {
        let [noun, verb, case, sequence] = wanted.unwrap_or_default().into();
        let complaint = format!("Msg {module}: {noun} {verb} {case} {sequence} not found");
        return strings::put_string(machine, buffer, complaint.as_bytes()).map(|_| 0);
    };
    let state = machine.kernel.of_mut::<State>();
    (state.bookmark, state.last) = (bookmark, (module, line.id));
    strings::put_string(machine, buffer, &as_shown(&line.text))?;
    Ok(line.talker.into())
}

fn tell_last(machine: &mut Machine, buffer: u16) -> Result<u16> {
    let (module, id) = machine.kernel.of::<State>().last;
    let words = [module]
        .into_iter()
        .chain(<[u8; 4]>::from(id).map(u16::from));
    if strings::is_buffer(machine, buffer)? {
        for (index, word) in (0..).zip(words) {
            machine.memory.set_word(element(buffer, index), word);
        }
    }
    Ok(0)
}

/// `(GetMessage noun module verb buffer)` gives the buffer.
fn get_message(machine: &mut Machine, args: Args) -> Result<u16> {
    let line = [args.get(1), args.get(0), args.get(2), 0, 1];
    machine.kernel.of_mut::<State>().bookmark = Bookmark::at(Args::new(&line));
    next(machine, args.get(3)).map(|_| args.get(3))
}

/// Without directions to the actor, such as `(WHISPERS)`, and with escapes replaced.
fn as_shown(mut text: &[u8]) -> Vec<u8> {
    let mut shown = Vec::new();
    while let Some((&first, rest)) = text.split_first() {
        let (byte, rest) = match (first, rest) {
            (b'(', _) => after_direction(rest).map_or((Some(first), rest), |rest| (None, rest)),
            (b'\\', [escaped, rest @ ..]) => {
                match (digit(*escaped), rest.first().and_then(|it| digit(*it))) {
                    (Some(high), Some(low)) => (Some((16 * high + low) as u8), &rest[1..]),
                    _ => (Some(*escaped), rest),
                }
            }
            _ => (Some(first), rest),
        };
        shown.extend(byte);
        text = rest;
    }
    shown
}

/// Sierra's interpreter counts `A` as 11, and messages are written to suit.
fn digit(byte: u8) -> Option<u32> {
    let value = char::from(byte).to_digit(16)?;
    Some(value + u32::from(value > 9))
}

/// `text` follows an opening parenthesis.
fn after_direction(text: &[u8]) -> Option<&[u8]> {
    let ends = |it: &u8| *it == b')' || it.is_ascii_lowercase() || it.is_ascii_digit();
    let rest = text[text.iter().position(ends)?..].strip_prefix(b")")?;
    Some(&rest[rest.iter().take_while(|it| b" \r\n".contains(it)).count()..])
}

#[cfg(test)]
mod tests {
    #[test]
    fn directions_are_dropped_and_escapes_replaced() {
        let shown = super::as_shown(br"(ASIDE, SADLY)  No (not 2) \(SO) \41\\ (A");
        assert_eq!(shown, br"No (not 2) (SO) A\ (A");
    }
}
