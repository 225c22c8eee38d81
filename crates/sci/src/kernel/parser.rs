//! Parsing the player's line, and matching word-strings against it.

use std::rc::Rc;

use sci_format::bytes::{Reader, WriteWords};
use sci_format::resource::ResourceError;
use sci_format::selectors::{CLAIMED, ELEMENTS, NUMBER, SYNTAX_FAIL, TYPE, WORD_FAIL};
use sci_format::vocab::said::{self, Token};
use sci_parser::{Context, ParseError, Parser, Pattern, Sentence, Synonym};

use super::Call::{self, Value, Void};
use super::{Args, Lifecycle};
use crate::machine::Owner;
use crate::{Fault, Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("Parse", Value(parse)),
    ("Said", Value(said)),
    ("SetSynonyms", Void(set_synonyms)),
];

pub const LIFECYCLE: Lifecycle = Lifecycle {
    name: "parser",
    save,
    restore,
    restart,
};

/// Stands for no antecedent in a saved game; groups have 12 bits.
const NO_GROUP: u16 = 0xffff;

/// The bit of an event's `type` that marks a sentence.
const SAID_EVENT: u16 = 0x80;

/// More than any word-string that can match, so that a stray pointer costs little.
const MAX_WORD_STRING_SIZE: usize = 512;

#[derive(Default)]
pub struct State {
    /// Loaded when a line is first parsed: many programs have no vocabulary.
    parser: Option<Rc<Parser>>,
    context: Context,
    sentence: Option<Sentence>,
    /// Whether that is of the last line.
    is_understood: bool,
    /// The event whose `claimed` tells whether the sentence is used up.
    event: u16,
    /// Whether the game has asked for another event since.
    is_past: bool,
}

impl Machine {
    /// Asking for the next event ends the turn. A new event often has the old one's address, and
    /// must not bring its sentence back to life, so from then on the event's `type` counts.
    pub fn end_sentence_event(&mut self) {
        self.kernel.parser.is_past = true;
    }

    /// Whether the word-string at `address` matches the last parsed sentence. Unlike `Said`, this
    /// neither heeds nor claims the event.
    pub fn matches_word_string(&self, address: u16) -> bool {
        self.matching_pattern(address).is_some()
    }

    /// The last parsed sentence in the notation of word-strings, if it was understood.
    pub fn describe_sentence(&self) -> Option<String> {
        let State {
            parser,
            sentence,
            is_understood,
            ..
        } = &self.kernel.parser;
        Some(
            sentence
                .as_ref()
                .filter(|_| *is_understood)?
                .to_text(parser.as_ref()?.words()),
        )
    }

    /// The word-string at `address` as source, in quotes, with the reason if it can never match.
    pub fn describe_word_string(&self, address: u16) -> String {
        let Some(tokens) = self.word_string(address) else {
            return format!("${address:04x}, which is not a word-string");
        };
        let text = match &self.kernel.parser.parser {
            Some(parser) => said::to_text(&tokens, parser.words()),
            None => said::to_text(&tokens, &Default::default()),
        };
        match Pattern::new(&tokens) {
            Ok(_) => format!("'{text}'"),
            Err(cause) => format!("'{text}', which can never match: {cause}"),
        }
    }

    /// Whether `Said` would try a word-string now: there is a sentence, and nobody has claimed it.
    pub fn sentence_is_unclaimed(&self) -> bool {
        let state = &self.kernel.parser;
        let is_current = !state.is_past || self.has_said_event();
        state.sentence.is_some() && is_current && self.try_get(state.event, CLAIMED) == Some(0)
    }

    fn has_said_event(&self) -> bool {
        (self.try_get(self.kernel.parser.event, TYPE)).is_some_and(|kind| kind & SAID_EVENT != 0)
    }

    fn word_string(&self, address: u16) -> Option<Vec<Token>> {
        let bytes = (address != 0).then(|| self.memory.bytes(address, MAX_WORD_STRING_SIZE))?;
        said::read(&mut Reader::new(bytes)).ok()
    }

    fn matching_pattern(&self, address: u16) -> Option<Pattern> {
        let sentence = self.kernel.parser.sentence.as_ref()?;
        let pattern = Pattern::new(&self.word_string(address)?);
        if pattern.is_err() {
            self.note_lapse(|| format!("Said was given {}", self.describe_word_string(address)));
        }
        pattern.ok().filter(|pattern| pattern.matches(sentence))
    }

    fn parser(&mut self) -> Result<Rc<Parser>> {
        if let Some(parser) = &self.kernel.parser.parser {
            return Ok(parser.clone());
        }
        let parser = Parser::load(&self.resources).map_err(|error| match error {
            ResourceError::Missing(id) => {
                Fault::new(format!("Parse needs {id}, which vc builds from vocab.txt"))
            }
            error => error.into(),
        })?;
        Ok(self.kernel.parser.parser.insert(Rc::new(parser)).clone())
    }
}

/// `(Parse line event)`. A line that is not understood claims the event, and the game is told why.
fn parse(machine: &mut Machine, args: Args) -> Result<u16> {
    let (line, event) = (args.get(0), args.get(1));
    let parser = machine.parser()?;
    if let Some(difference) = parser.beyond_sierra(machine.memory.string(line)) {
        machine.warn_of_difference(difference)?;
    }
    let state = &mut machine.kernel.parser;
    let result = parser.parse(machine.memory.string(line), &mut state.context);
    (state.event, state.is_past, state.is_understood) = (event, false, result.is_ok());
    // An unknown word leaves the last sentence as it was.
    if !matches!(result, Err(ParseError::UnknownWord(_))) {
        state.sentence = result.clone().ok();
    }
    machine.set(event, CLAIMED, result.is_err().into());
    match &result {
        Ok(_) | Err(ParseError::Empty) => {}
        Err(ParseError::Syntax) => tell_game(machine, SYNTAX_FAIL, &[line])?,
        Err(ParseError::UnknownWord(word)) => {
            let copy = machine.allocate(word.len() + 1, Owner::Kernel)?;
            machine.memory.set_string(copy, word);
            tell_game(machine, WORD_FAIL, &[copy, line])?;
            machine.heap.free(copy);
        }
    }
    Ok(result.is_ok().into())
}

fn tell_game(machine: &mut Machine, selector: u16, arguments: &[u16]) -> Result<()> {
    match machine.game_object() {
        Some(game) if machine.responds_to(game, selector)? => {
            machine.send(game, selector, arguments).map(drop)
        }
        _ => machine.warn_of_difference(
            "Sierra's interpreter stops unless the game object has wordFail and syntaxFail",
        ),
    }
}

/// `(Said word-string)`: a match claims the event, unless the word-string ends in `>`.
fn said(machine: &mut Machine, args: Args) -> Result<u16> {
    if !machine.sentence_is_unclaimed() {
        return Ok(0);
    }
    let matched = machine.matching_pattern(args.get(0));
    if matched.is_some() && !machine.has_said_event() {
        machine.warn_of_difference(
            "Sierra's interpreter matches only if the event's type is saidEvent",
        )?;
    }
    if matched.as_ref().is_some_and(Pattern::claims) {
        machine.set(machine.kernel.parser.event, CLAIMED, 1);
    }
    Ok(matched.is_some().into())
}

/// `(SetSynonyms regions)`: from now on, those of each element's script, which is its `number`.
fn set_synonyms(machine: &mut Machine, args: Args) -> Result<()> {
    let regions = machine.list_values(machine.get(args.get(0), ELEMENTS))?;
    let numbers = regions.iter().map(|&region| machine.get(region, NUMBER));
    let scripts = numbers.filter_map(|number| machine.loaded_script(number));
    let pairs = scripts.flat_map(|script| &script.image.layout.synonyms);
    let synonyms = pairs
        .map(|&(typed, meant)| Synonym { typed, meant })
        .collect();
    machine.kernel.parser.context.synonyms = synonyms;
    Ok(())
}

/// The antecedent, then a pair of groups for each synonym.
fn save(machine: &mut Machine) -> Vec<u8> {
    let context = &machine.kernel.parser.context;
    let mut data = Vec::new();
    data.push_u16(context.antecedent.unwrap_or(NO_GROUP));
    for synonym in &context.synonyms {
        data.push_u16(synonym.typed);
        data.push_u16(synonym.meant);
    }
    data
}

fn restore(machine: &mut Machine, data: &[u8]) -> Result<()> {
    restart(machine)?;
    let mut reader = Reader::new(data);
    let context = &mut machine.kernel.parser.context;
    context.antecedent = reader.u16().ok().filter(|&group| group != NO_GROUP);
    while let (Ok(typed), Ok(meant)) = (reader.u16(), reader.u16()) {
        context.synonyms.push(Synonym { typed, meant });
    }
    Ok(())
}

fn restart(machine: &mut Machine) -> Result<()> {
    let parser = machine.kernel.parser.parser.take();
    machine.kernel.parser = State {
        parser,
        ..State::default()
    };
    Ok(())
}
