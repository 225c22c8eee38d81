//! Parsing the player's line, and matching word-strings against it.

use std::rc::Rc;

use sci_format::bytes::{Reader, WriteWords};
use sci_format::profile::fixed::{CLAIMED, ELEMENTS, Fixed, NUMBER, SYNTAX_FAIL, TYPE, WORD_FAIL};
use sci_format::resource::ResourceError;
use sci_format::vocab::said::{self, Token};
use sci_parser::{Context, ParseError, Parser, Pattern, Sentence, Synonym};

use super::{Args, Binding, Lifecycle, Plan, lists};
use crate::machine::Owner;
use crate::{Fault, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::pausing_value("Parse", parse),
    Binding::value("Said", said),
    Binding::void("SetSynonyms", set_synonyms),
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
struct State {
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

/// Asking for the next event ends the turn. A new event often has the old one's address, and
/// must not bring its sentence back to life, so from then on the event's `type` counts.
pub fn end_sentence_event(machine: &mut Machine) {
    machine.kernel.of_mut::<State>().is_past = true;
}

/// Whether the word-string at `address` matches the last parsed sentence. Unlike `Said`, this
/// neither heeds nor claims the event.
pub fn matches_word_string(machine: &Machine, address: u16) -> bool {
    matching_pattern(machine, address).is_some()
}

/// The last parsed sentence in the notation of word-strings, if it was understood.
pub fn describe_sentence(machine: &Machine) -> Option<String> {
    let State {
        parser,
        sentence,
        is_understood,
        ..
    } = machine.kernel.of::<State>();
    Some(
        sentence
            .as_ref()
            .filter(|_| *is_understood)?
            .to_text(parser.as_ref()?.words()),
    )
}

/// The word-string at `address` as source, in quotes, with the reason if it can never match.
pub fn describe_word_string(machine: &Machine, address: u16) -> String {
    let Some(tokens) = word_string(machine, address) else {
        return format!("${address:04x}, which is not a word-string");
    };
    let text = match &machine.kernel.of::<State>().parser {
        Some(parser) => said::to_text(&tokens, parser.words()),
        None => said::to_text(&tokens, &Default::default()),
    };
    match Pattern::new(&tokens) {
        Ok(_) => format!("'{text}'"),
        Err(cause) => format!("'{text}', which can never match: {cause}"),
    }
}

/// Whether `Said` would try a word-string now: there is a sentence, and nobody has claimed it.
pub fn sentence_is_unclaimed(machine: &Machine) -> bool {
    let state = machine.kernel.of::<State>();
    let is_current = !state.is_past || has_said_event(machine);
    state.sentence.is_some()
        && is_current
        && machine.optional_property(state.event, CLAIMED) == Some(0)
}

fn has_said_event(machine: &Machine) -> bool {
    (machine.optional_property(machine.kernel.of::<State>().event, TYPE))
        .is_some_and(|kind| kind & SAID_EVENT != 0)
}

fn word_string(machine: &Machine, address: u16) -> Option<Vec<Token>> {
    let bytes = (address != 0).then(|| machine.memory.bytes(address, MAX_WORD_STRING_SIZE))?;
    said::read(&mut Reader::new(bytes)).ok()
}

fn matching_pattern(machine: &Machine, address: u16) -> Option<Pattern> {
    let sentence = machine.kernel.of::<State>().sentence.as_ref()?;
    let pattern = Pattern::new(&word_string(machine, address)?);
    if pattern.is_err() {
        machine.note_lapse(|| format!("Said was given {}", describe_word_string(machine, address)));
    }
    pattern.ok().filter(|pattern| pattern.matches(sentence))
}

fn load_parser(machine: &mut Machine) -> Result<Rc<Parser>> {
    if let Some(parser) = &machine.kernel.of::<State>().parser {
        return Ok(parser.clone());
    }
    let parser = Parser::load(&machine.resources).map_err(|error| match error {
        ResourceError::Missing(id) => {
            Fault::new(format!("Parse needs {id}, which vc builds from vocab.txt"))
        }
        error => error.into(),
    })?;
    Ok(machine
        .kernel
        .of_mut::<State>()
        .parser
        .insert(Rc::new(parser))
        .clone())
}

/// `(Parse line event)`. A line that is not understood claims the event, and the game is told why.
fn parse(machine: &mut Machine, args: Args) -> Result<Plan> {
    let (line, event) = (args.get(0), args.get(1));
    let parser = load_parser(machine)?;
    if let Some(difference) = parser.beyond_sierra(machine.memory.string(line)) {
        machine.warn_of_difference(difference)?;
    }
    let state = machine.kernel.of_mut::<State>();
    let result = parser.parse(machine.memory.string(line), &mut state.context);
    (state.event, state.is_past, state.is_understood) = (event, false, result.is_ok());
    // An unknown word leaves the last sentence as it was.
    if !matches!(result, Err(ParseError::UnknownWord(_))) {
        state.sentence = result.clone().ok();
    }
    machine.set_property(event, CLAIMED, result.is_err().into());
    Ok(match result {
        Ok(_) => Plan::give(1),
        Err(ParseError::Empty) => Plan::give(0),
        Err(ParseError::Syntax) => tell_game(machine, SYNTAX_FAIL, &[line])?.map(|_, _| Ok(0)),
        Err(ParseError::UnknownWord(word)) => {
            let copy = machine.allocate(word.len() + 1, Owner::Kernel)?;
            machine.memory.set_string(copy, &word);
            tell_game(machine, WORD_FAIL, &[copy, line])?.map(move |machine, _| {
                machine.heap.free(copy);
                Ok(0)
            })
        }
    })
}

fn tell_game(machine: &mut Machine, selector: Fixed, arguments: &[u16]) -> Result<Plan> {
    if let Some(game) = machine.game_object()
        && machine.responds_to(game, machine.selector(selector))?
    {
        return Ok(Plan::send(machine, game, selector, arguments));
    }
    machine.warn_of_difference(
        "Sierra's interpreter stops unless the game object has wordFail and syntaxFail",
    )?;
    Ok(Plan::done())
}

/// `(Said word-string)`: a match claims the event, unless the word-string ends in `>`.
fn said(machine: &mut Machine, args: Args) -> Result<u16> {
    if !sentence_is_unclaimed(machine) {
        return Ok(0);
    }
    let matched = matching_pattern(machine, args.get(0));
    if matched.is_some() && !has_said_event(machine) {
        machine.warn_of_difference(
            "Sierra's interpreter matches only if the event's type is saidEvent",
        )?;
    }
    if matched.as_ref().is_some_and(Pattern::claims) {
        machine.set_property(machine.kernel.of::<State>().event, CLAIMED, 1);
    }
    Ok(matched.is_some().into())
}

/// `(SetSynonyms regions)`: from now on, those of each element's script, which is its `number`.
fn set_synonyms(machine: &mut Machine, args: Args) -> Result<()> {
    let regions = lists::list_values(machine, machine.property(args.get(0), ELEMENTS))?;
    let numbers = regions
        .iter()
        .map(|&region| machine.property(region, NUMBER));
    let scripts = numbers.filter_map(|number| machine.loaded_script(number));
    let pairs = scripts.flat_map(|script| &script.image.module.synonyms);
    let synonyms = pairs
        .map(|&(typed, meant)| Synonym { typed, meant })
        .collect();
    machine.kernel.of_mut::<State>().context.synonyms = synonyms;
    Ok(())
}

/// The antecedent, then a pair of groups for each synonym.
fn save(machine: &mut Machine) -> Vec<u8> {
    let context = &machine.kernel.of::<State>().context;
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
    let context = &mut machine.kernel.of_mut::<State>().context;
    context.antecedent = reader.u16().ok().filter(|&group| group != NO_GROUP);
    while let (Ok(typed), Ok(meant)) = (reader.u16(), reader.u16()) {
        context.synonyms.push(Synonym { typed, meant });
    }
    Ok(())
}

fn restart(machine: &mut Machine) -> Result<()> {
    let parser = machine.kernel.of_mut::<State>().parser.take();
    *machine.kernel.of_mut::<State>() = State {
        parser,
        ..State::default()
    };
    Ok(())
}
