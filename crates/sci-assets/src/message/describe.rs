//! Writes messages as a description.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use sci_format::code_page::CodePage;
use sci_format::message::{MessageId, Messages};
use sci_format::profile::Target;
use sci_format::recording::{self, Recording};
use sci_format::resource::Speech;

use super::{Names, Part, usual_version};
use crate::description::{Written, heading, quote, quote_in};
use crate::sound::sample;

const CUES_A_LINE: usize = 12;

/// A description, and the files of speech that it names, which lie in the folder `stem`.
pub(crate) fn describe(
    messages: &Messages,
    mut speech: BTreeMap<MessageId, Speech>,
    (own, shared): (&Names, &Names),
    (target, code_page): (Target, CodePage),
    stem: &str,
) -> sci_format::Result<Written> {
    let (mut text, mut files) = (heading(), Vec::new());
    if messages.version / 1000 != usual_version(target) / 1000 {
        _ = writeln!(text, "format {}", messages.version);
    }
    text += &own.statements();
    let word = |part, number| own.word_for(shared, part, number);
    let words = |id: MessageId| {
        let mut words = vec![word(Part::Noun, id.noun), word(Part::Verb, id.verb)];
        words.extend((id.case != 0).then(|| word(Part::Case, id.case)));
        words.extend((id.sequence != 1).then(|| format!("from {}", id.sequence)));
        words.join(" ")
    };
    let (mut next, mut seen) = (None, BTreeSet::new());
    for message in &messages.messages {
        let id = message.id;
        if next != Some(id) {
            _ = writeln!(text, "\nmessage {}", words(id));
        }
        next = id
            .sequence
            .checked_add(1)
            .map(|sequence| MessageId { sequence, ..id });
        let unused = if seen.insert(id) { "" } else { " unused" };
        let (talker, said) = (
            word(Part::Talker, message.talker),
            quote_in(&message.text, code_page),
        );
        let like = message.reference.map(|it| format!(" like {}", words(it)));
        _ = writeln!(
            text,
            "  line {talker}{unused} {said}{}",
            like.unwrap_or_default()
        );
        if let Some(Speech { sample, sync }) = speech.remove(&id) {
            let name = format!(
                "{stem}/line-{}.wav",
                <[u8; 4]>::from(id).map(|it| it.to_string()).join("-")
            );
            _ = writeln!(text, "    speech {}", quote(name.as_bytes()));
            files.push((name, sample::to_wave(&Recording::read(&sample)?)));
            text += &sync
                .as_deref()
                .map(sync_statements)
                .transpose()?
                .unwrap_or_default();
        }
    }
    Ok((text, files))
}

fn sync_statements(sync: &[u8]) -> sci_format::Result<String> {
    let mut text = String::from("    sync");
    for (index, cue) in recording::read_sync(sync)?.iter().enumerate() {
        let start = if index > 0 && index % CUES_A_LINE == 0 {
            "\n    sync"
        } else {
            ""
        };
        _ = write!(text, "{start} {}:{}", cue.tick, cue.cue);
    }
    Ok(text + "\n")
}
