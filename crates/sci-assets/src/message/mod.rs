//! Messages and their speech, to and from a description.

mod describe;
mod names;

use std::collections::BTreeSet;

use sci_format::message::{Message, MessageId, Messages};
use sci_format::profile::Target;
use sci_format::recording::{self, SyncCue};
use sci_format::resource::Speech;

pub(crate) use describe::describe;
pub(crate) use names::{Names, Part};

use crate::description::{Arguments, Item, Reader, Source, Word};
use crate::error::{Converted, Errors, Result};
use crate::sound::sample;

/// The most that the name of a file of speech can hold.
const MAX_SPOKEN_SEQUENCE: u8 = 35;

/// What a description gives.
pub(crate) struct Made {
    pub resource: Converted,
    pub speech: Vec<(MessageId, Speech)>,
    /// There is one even after errors, so that scripts draw none of their own.
    pub header: String,
}

fn usual_version(target: Target) -> u32 {
    if target == Target::Sci11 {
        Messages::SCI11_VERSION
    } else {
        Messages::SCI1_VERSION
    }
}

pub(crate) fn from_description(source: &Source, shared: &Names) -> Made {
    let mut reader = MessageReader {
        source,
        shared,
        names: Names::default(),
        version: usual_version(source.profile.target),
        messages: Vec::new(),
        ids: BTreeSet::new(),
        next: None,
        has_line: false,
        speech: Vec::new(),
    };
    let read = source.items().and_then(|items| {
        let mut errors = Errors::default();
        for item in &items {
            errors.note(match item {
                Item::Statement(words) if words[0].quoted => reader.add_text(words),
                _ => reader.item(item),
            });
        }
        errors.finish()
    });
    let messages = Messages {
        version: reader.version,
        messages: reader.messages,
    };
    Made {
        resource: read.and_then(|()| {
            Ok(messages
                .write()
                .map_err(|error| source.error(error.cause))?)
        }),
        speech: reader.speech,
        header: reader.names.to_header(),
    }
}

struct MessageReader<'a> {
    source: &'a Source<'a>,
    shared: &'a Names,
    names: Names,
    version: u32,
    messages: Vec<Message>,
    ids: BTreeSet<MessageId>,
    /// The id of the next line. Inside, None after a `message` with an error.
    next: Option<Option<MessageId>>,
    /// Whether a `line` has followed the last `message`.
    has_line: bool,
    speech: Vec<(MessageId, Speech)>,
}

impl Reader for MessageReader<'_> {
    const STATEMENTS: &'static [&'static str] = &[
        "noun", "verb", "case", "talker", "message", "line", "speech", "sync", "format",
    ];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        match keyword {
            "format" => self.version = arguments.number("a version", 2000..=5999)?,
            "message" => {
                (self.next, self.has_line) = (Some(None), false);
                self.next = Some(Some(self.id(arguments)?));
            }
            "line" => self.line(arguments)?,
            "speech" => self.speech(arguments)?,
            "sync" => self.sync(arguments)?,
            _ => self.names.statement(keyword, arguments)?,
        }
        Ok(())
    }
}

impl MessageReader<'_> {
    fn value(&self, part: Part, arguments: &mut Arguments) -> Result<u8> {
        let word = arguments.word(&format!("a {}", part.keyword()))?;
        self.names.value(self.shared, part, word)
    }

    /// `NOUN VERB [CASE] [from SEQUENCE]`
    fn id(&self, arguments: &mut Arguments) -> Result<MessageId> {
        let (noun, verb) = (
            self.value(Part::Noun, arguments)?,
            self.value(Part::Verb, arguments)?,
        );
        let has_case = arguments.peek().is_some_and(|word| !word.is("from"));
        let case = if has_case {
            self.value(Part::Case, arguments)?
        } else {
            0
        };
        let sequence = match arguments.option(&["from"])? {
            Some(_) => arguments.number("a sequence", 0..=u8::MAX)?,
            None => 1,
        };
        Ok([noun, verb, case, sequence].into())
    }

    fn line(&mut self, arguments: &mut Arguments) -> Result<()> {
        let start = arguments.keyword();
        let id = self
            .next
            .ok_or_else(|| start.error("a `message` must say whose line this is"))?;
        // Whatever goes wrong, what continues this line draws no second complaint.
        self.messages.push(Message {
            id: id.unwrap_or_default(),
            ..Message::default()
        });
        self.has_line = true;
        let sequence = id.map(|id| id.sequence.wrapping_add(1));
        self.next = Some(
            id.zip(sequence)
                .map(|(id, sequence)| MessageId { sequence, ..id }),
        );
        let is_repeated = id.is_some_and(|id| !self.ids.insert(id));
        let talker = self.value(Part::Talker, arguments)?;
        if !arguments.take("unused") && is_repeated {
            let error = start.error(format!(
                "there already is a line for {}",
                id.unwrap_or_default()
            ));
            return Err(error.with_help(
                "the first hides this one; to keep it, write `unused` after the talker",
            ));
        }
        while let Some(word) = arguments.peek().filter(|word| word.quoted) {
            self.add_text(std::slice::from_ref(word))?;
            arguments.word("a string")?;
        }
        let reference = arguments
            .option(&["like"])?
            .map(|_| self.id(arguments))
            .transpose()?;
        let message = self.last_line(start)?;
        (message.talker, message.reference) = (talker, reference);
        Ok(())
    }

    fn last_line(&mut self, place: &Word) -> Result<&mut Message> {
        let last = self.messages.last_mut().filter(|_| self.has_line);
        last.ok_or_else(|| {
            place
                .error("this belongs to no line")
                .with_help("a line looks like this: line NARRATOR \"It is locked.\"")
        })
    }

    fn add_text(&mut self, words: &[Word]) -> Result<()> {
        for word in words {
            let bytes = word.string(self.source.code_page)?;
            if bytes.contains(&0) {
                return Err(word.error("a string cannot hold a NUL, which would end it"));
            }
            self.last_line(word)?.text.extend(bytes);
        }
        Ok(())
    }

    fn speech(&mut self, arguments: &mut Arguments) -> Result<()> {
        let start = arguments.keyword();
        self.source.require(Target::Sci11, start)?;
        let id = self.last_line(start)?.id;
        if id.sequence > MAX_SPOKEN_SEQUENCE {
            return Err(start.error(format!(
                "only lines 1 to {MAX_SPOKEN_SEQUENCE} of a message can be spoken"
            )));
        }
        let (path, bytes) = self.source.file(arguments)?;
        let sample = sample::from_wave(self.source, &path, &bytes)?;
        self.speech.push((id, Speech { sample, sync: None }));
        Ok(())
    }

    /// Several statements add up.
    fn sync(&mut self, arguments: &mut Arguments) -> Result<()> {
        let start = arguments.keyword();
        let id = self.last_line(start)?.id;
        let spoken = self.speech.last_mut().filter(|speech| speech.0 == id);
        let (_, speech) =
            spoken.ok_or_else(|| start.error("`sync` must follow the line's `speech`"))?;
        let mut cues =
            recording::read_sync(&speech.sync.take().unwrap_or_default()).unwrap_or_default();
        while let Some(word) = arguments.peek() {
            let cue = word.text.split_once(':').and_then(|(tick, cue)| {
                Some(SyncCue {
                    tick: tick.parse().ok()?,
                    cue: cue.parse().ok()?,
                })
            });
            cues.push(
                cue.ok_or_else(|| word.error("a tick and a cel, such as 30:2, are expected"))?,
            );
            arguments.word("a cue")?;
        }
        if 4 * cues.len() > usize::from(u16::MAX) {
            return Err(start.error("here the sync passes 64 KB"));
        }
        speech.sync = Some(recording::write_sync(&cues).map_err(|error| start.error(error.cause))?);
        Ok(())
    }
}
