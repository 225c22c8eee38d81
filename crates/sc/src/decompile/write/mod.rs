//! The text of a script, and of the header that all scripts share.

mod assembly;
mod context;
mod expressions;
mod notes;

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use sci_format::debug_info::Variable;
use sci_format::module::{Export, NO_CLASS, Object};
use sci_format::vocab::said;

use super::code::{self, Failure, Style};
use super::game::{Game, Routine};
use super::names::Names;
use super::names::known::Bits;
use super::names::variables::declaration;
use super::proof::RoutineId;
pub use context::InScript;
use context::{InRoutine, number};

pub const HEADER: &str = "game.sh";

/// How a routine is written, and why no better way will do.
#[derive(Debug, Clone, Default)]
pub struct Attempt {
    pub style: Style,
    pub reason: Failure,
}

impl Attempt {
    /// Moves on to the next style. An error if there is none.
    pub fn fail(&mut self, reason: Failure) -> Result<(), Failure> {
        self.style = match self.style {
            Style::Natural => Style::Cautious,
            Style::Cautious => Style::Assembly,
            Style::Assembly => return Err(reason),
        };
        self.reason = reason;
        Ok(())
    }
}

#[derive(Default)]
pub struct Source {
    pub text: String,
    /// Where each routine's text lies.
    pub routines: Vec<(Range<usize>, RoutineId)>,
}

pub type Attempts = BTreeMap<RoutineId, Attempt>;

pub fn header(game: &Game, names: &Names) -> String {
    let mut text =
        String::from("; The globals and the public procedures.\n\n(include sci.sh)\n\n(global\n");
    let main = (game.scripts.first().filter(|it| it.number == 0)).map(|_| InScript {
        game,
        names,
        index: 0,
    });
    let values = main.map(variable_values).unwrap_or_default();
    for global in &names.globals.0 {
        _ = writeln!(
            text,
            "{} {}{}",
            declaration(global),
            global.index,
            initialiser(global, &values)
        );
    }
    text += ")\n";
    if !names.externs.is_empty() {
        text += "\n(extern\n";
        for ((script, slot), name) in &names.externs {
            _ = writeln!(text, "{name} {script} {slot}");
        }
        text += ")\n";
    }
    text
}

/// Words of data that start at an address. What source cannot say stays a number, and fails the proof.
fn values(scope: InScript, start: usize, words: &[u16]) -> Vec<String> {
    let module = &scope.script().module;
    let mut texts: Vec<String> = words.iter().map(|&it| number(it)).collect();
    let offsets = module
        .relocations
        .iter()
        .filter_map(|&it| usize::from(it).checked_sub(start));
    for index in offsets.map(|it| it / 2).filter(|&it| it < words.len()) {
        if let (Ok(text), None) = (scope.datum(words[index]), module.object_at(words[index])) {
            texts[index] = text;
        }
    }
    texts
}

fn variable_values(scope: InScript) -> Vec<String> {
    let module = &scope.script().module;
    values(
        scope,
        module.variables.as_ref().map_or(0, |it| it.start),
        &module.initial_values(),
    )
}

fn initialiser(variable: &Variable, values: &[String]) -> String {
    let own = values
        .iter()
        .skip(variable.index.into())
        .take(variable.length.into());
    let mut own: Vec<&str> = own.map(String::as_str).collect();
    while own.pop_if(|it| *it == "0").is_some() {}
    match own[..] {
        [] => String::new(),
        [only] if variable.length == 1 => format!(" = {only}"),
        _ => format!(" = [{}]", own.join(" ")),
    }
}

/// Falls back, routine by routine, until each can be written.
pub fn script(scope: InScript, attempts: &mut Attempts) -> Result<Source, Failure> {
    let script = scope.script();
    let mut source = Source {
        text: declarations(scope),
        routines: Vec::new(),
    };
    let mut owned = BTreeMap::<_, Vec<_>>::new();
    (script.routines.iter()).for_each(|it| owned.entry(it.owner).or_default().push(it));
    let mut add_routines = |source: &mut Source, owner: Option<usize>| {
        for routine in owned.remove(&owner).unwrap_or_default() {
            let start = source.text.len();
            source.text += &routine_text(scope, routine, attempts.entry(routine.id).or_default())?;
            source.routines.push((start..source.text.len(), routine.id));
        }
        Ok::<_, Failure>(())
    };
    add_routines(&mut source, None)?;
    for (index, object) in script.module.objects.iter().enumerate() {
        source.text += &object_heading(scope, index, object)?;
        add_routines(&mut source, Some(index))?;
        source.text += ")\n";
    }
    Ok(source)
}

fn declarations(scope: InScript) -> String {
    let (script, own) = (scope.script(), scope.own());
    let block = |head: &str, lines: Vec<String>| match lines.is_empty() {
        true => String::new(),
        false => format!("\n({head}\n{}\n)\n", lines.join("\n")),
    };
    let public = script
        .module
        .exports
        .iter()
        .enumerate()
        .filter_map(|(slot, export)| {
            let name = match *export {
                Export::Gap => return None,
                Export::Routine(entry) => &own.procedures.get(&entry)?.0,
                Export::Data(address) => &own.objects[script.object_index(address)?],
            };
            Some(format!("{name} {slot}"))
        });
    let word = |group| said::to_text(&[said::Token::Word(group)], &scope.game.words);
    let synonyms = script
        .module
        .synonyms
        .chunk_by(|a, b| a.1 == b.1)
        .map(|pairs| {
            let others: Vec<String> = pairs.iter().map(|it| word(it.0)).collect();
            format!("({} {})", word(pairs[0].1), others.join(" "))
        });
    let values = variable_values(scope);
    let locals = own
        .locals
        .0
        .iter()
        .map(|it| declaration(it) + &initialiser(it, &values));
    format!("(script# {})\n(include {HEADER})\n", script.number)
        + &block("public", public.collect())
        + &block("synonyms", synonyms.collect())
        + &block("local", locals.collect())
}

fn object_heading(scope: InScript, index: usize, object: &Object) -> Result<String, Failure> {
    let (game, name) = (scope.game, &scope.own().objects[index]);
    let mut text = format!(
        "\n({} {name}",
        if object.is_class { "class" } else { "instance" }
    );
    let mut inherited = Vec::new();
    if object.superclass != NO_CLASS {
        text += &format!(" of {}", scope.class(object.superclass)?);
        let (index, place) = game.classes[&object.superclass];
        let parent = &game.scripts[index].module.objects[place];
        inherited = values(
            InScript { index, ..scope },
            parent.address.into(),
            &parent.values,
        );
    }
    let (layout, fields) = (
        game.layout(object),
        scope.script().module.format.object_fields(),
    );
    if layout.len() != object.values.len() {
        return Err(format!("`{name}` has not as many properties as its class"));
    }
    let is_drawn = layout.iter().any(|&it| scope.names.selector(it) == "cel");
    let mut lines = String::new();
    for (at, value) in values(scope, object.address.into(), &object.values)
        .into_iter()
        .enumerate()
        .skip(fields.info)
    {
        let usual = match at {
            _ if at == fields.info => Some(number(if object.is_class { 0x8000 } else { 0 })),
            _ if at == fields.name => Some(scope.quoted(name.as_bytes())),
            _ => inherited.get(at).cloned(),
        };
        if usual.as_ref() != Some(&value) {
            let property = scope.names.selector(layout[at]);
            let is_signal = is_drawn && property == "signal" && value == number(object.values[at]);
            _ = writeln!(
                lines,
                "{property} {}",
                if is_signal {
                    Bits::Signal.text(object.values[at])
                } else {
                    value
                }
            );
        }
    }
    Ok(match lines.is_empty() {
        true => text + "\n",
        false => format!("{text}\n(properties\n{lines})\n"),
    })
}

fn routine_text(
    outer: InScript,
    routine: &Routine,
    attempt: &mut Attempt,
) -> Result<String, Failure> {
    let scope = InRoutine {
        outer,
        routine,
        own: outer.names.of_routine(outer.index, routine),
    };
    let (code, added) = loop {
        let written = match attempt.style {
            Style::Assembly => assembly::text(&scope).map(|text| {
                (
                    format!(
                        "; Left as assembly: {}.\n{text}\n",
                        sci_format::printable(&attempt.reason)
                    ),
                    Vec::new(),
                )
            }),
            style => code::statements(outer.script(), routine, style)
                .and_then(|it| expressions::text(&scope, &it, style)),
        };
        match written {
            Ok(written) => break written,
            Err(reason) => attempt.fail(reason)?,
        }
    };
    let own = &scope.own;
    let mut heading = vec![own.name.clone()];
    heading.extend(own.parameters.0.iter().map(declaration));
    if !own.temporaries.0.is_empty() || !added.is_empty() {
        heading.push("&tmp".into());
        heading.extend(own.temporaries.0.iter().map(declaration).chain(added));
    }
    let form = if matches!(routine.id, RoutineId::Method(..)) {
        "method"
    } else {
        "procedure"
    };
    Ok(format!("\n({form} ({})\n{code})\n", heading.join(" ")))
}
