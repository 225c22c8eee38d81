//! Parses a file's declarations into an [`Outline`].

pub mod constant;
mod cursor;
mod objects;
pub mod operator;
mod outline;
mod records;
mod variables;

use std::cell::OnceCell;

pub use cursor::{Cursor, Item};
pub use outline::*;
pub use variables::MAX_VARIABLE_WORDS;

use sci_format::profile::Target;

use crate::diagnostic::{Lack, Problem};
use crate::names::{Keyword, Name};
use crate::read::{self, Kind, Token, literal};
use crate::session::Session;
use crate::source::Pos;

/// A loose resource has three digits in its name.
/// The exports take two bytes each of a script's 64 KB.
const MAX_EXPORT: u16 = 32_000;
const FORMS: [&str; 14] = [
    "script#",
    "text#",
    "include",
    "use",
    "define",
    "enum",
    "global",
    "local",
    "extern",
    "public",
    "synonyms",
    "procedure",
    "class",
    "instance",
];

type Parsed<T = ()> = Result<T, Problem>;

struct Parser<'a> {
    session: &'a Session<'a>,
    tokens: &'a [Token],
    /// What the headers declare whose forms are not among the tokens.
    headers: &'a [&'a Outline],
    outline: Outline,
    problems: &'a mut Vec<Problem>,
    /// The variables of the whole file, once a `&sizeof` has looked ahead.
    scouted: OnceCell<Outline>,
    is_scouting: bool,
}

pub fn outline(
    session: &Session,
    tokens: &[Token],
    headers: &[&Outline],
    problems: &mut Vec<Problem>,
) -> Outline {
    let mut parser = Parser::new(session, tokens, headers, problems);
    let mut after_stray = false;
    for item in Cursor::new(tokens).items() {
        // A run of stray words is one fault.
        if !std::mem::replace(&mut after_stray, !item.is_list()) || item.is_list() {
            let parsed = parser.top_level(item);
            parser.recover_from(item, parsed);
        }
    }
    parser.outline
}

/// The outline of a header, if all scripts can share it: it has no errors, and defines no part of a script.
pub fn shared_outline(session: &Session, tokens: &[Token]) -> Option<Outline> {
    let is_shareable = |item: Item| {
        let head = item.inside.peek().and_then(Kind::keyword);
        matches!(head, Some(Keyword::Global | Keyword::Extern | Keyword::Use))
    };
    let mut problems = Vec::new();
    let outline = Cursor::new(tokens)
        .items()
        .all(is_shareable)
        .then(|| outline(session, tokens, &[], &mut problems));
    outline.filter(|_| problems.is_empty())
}

impl<'a> Parser<'a> {
    fn new(
        session: &'a Session<'a>,
        tokens: &'a [Token],
        headers: &'a [&'a Outline],
        problems: &'a mut Vec<Problem>,
    ) -> Self {
        Self {
            session,
            tokens,
            headers,
            outline: Outline::default(),
            problems,
            scouted: OnceCell::new(),
            is_scouting: false,
        }
    }

    fn recover<T>(&mut self, parsed: Parsed<T>) -> Option<T> {
        parsed.map_err(|problem| self.problems.push(problem)).ok()
    }

    /// Notes the names in a faulty form, and those that head its lists, so that their uses draw no errors.
    fn recover_from(&mut self, form: Item, parsed: Parsed) {
        if self.recover(parsed).is_none() {
            let named = |item: Item| item.kind.name().or_else(|| item.inside.peek()?.name());
            self.outline
                .lost
                .extend(form.inside.items().filter_map(named));
        }
    }

    fn top_level(&mut self, form: Item) -> Parsed {
        if !form.is_list() {
            return Err(form.unexpected(self.session, "a declaration in parentheses"));
        }
        let mut items = form.inside;
        let head = items.expect("a declaration")?;
        match head.kind.keyword() {
            Some(Keyword::ScriptNumberForm) => self.script_number(items),
            Some(Keyword::TextNumberForm) => self.text_number(items),
            Some(Keyword::Use) => {
                let file = self.word(items.expect("the name of a script")?)?;
                self.outline.uses.push(file);
                Ok(())
            }
            Some(Keyword::Global) => self.globals(items),
            Some(Keyword::Local) => self.locals(items),
            Some(Keyword::Extern) => self.externs(items),
            Some(Keyword::Public) => self.publics(items),
            Some(Keyword::Synonyms) => self.synonyms(items),
            Some(Keyword::Procedure) => self.procedure(items, None),
            Some(kind @ (Keyword::Class | Keyword::Instance)) => {
                self.object(items, kind == Keyword::Class)
            }
            Some(Keyword::ClassDef | Keyword::ClassDefDashed) => self.class_record(items),
            Some(Keyword::Selectors) => self.selector_records(items),
            Some(Keyword::Method | Keyword::Properties) => Err(Problem::error(
                head.pos,
                "this belongs inside a class or an instance",
            )
            .note("is there a `)` too many above it?")),
            _ => self.other_record(head, items),
        }
    }

    fn unknown_form(&self, head: Item) -> Problem {
        let written = head.kind.name().map_or("", |name| self.session.text(name));
        head.unexpected(
            self.session,
            "a declaration such as `procedure`, `class` or `local`",
        )
        .suggest(written, FORMS)
    }

    fn name(&self, items: &mut Cursor, what: &str) -> Parsed<(Name, Pos)> {
        let item = items.expect(what)?;
        Ok((item.declared_name(self.session, what)?, item.pos))
    }

    fn constant(&self, item: Item) -> Parsed<u16> {
        match (item.kind.keyword(), &self.outline.number) {
            (Some(Keyword::ScriptNumber), Some(ScriptNumber::Given(number, _))) => Ok(*number),
            _ => constant::evaluate_with(self.session, item.tokens(), item.pos, &|name| {
                self.size_of(name)
            }),
        }
    }

    /// For a message: 40000 and -25536 are one word.
    fn as_written(&self, number: u16, pos: Pos) -> i32 {
        let text = self.session.sources.text_from(pos);
        match text.starts_with(|first: char| first.is_ascii_digit() || first == '$') {
            true => number.into(),
            false => (number as i16).into(),
        }
    }

    fn number(&self, items: &mut Cursor, what: &str, most: u16) -> Parsed<u16> {
        let item = items.expect(what)?;
        let number = self.constant(item)?;
        let error = || {
            Problem::error(
                item.pos,
                format!(
                    "{what} must be from 0 to {most}, not {}",
                    self.as_written(number, item.pos)
                ),
            )
        };
        (number <= most).then_some(number).ok_or_else(error)
    }

    /// value = constant | text | word-string | "#" selector
    fn value(&mut self, item: Item) -> Parsed<Value> {
        Ok(match item.kind {
            _ if self.is_scouting => Value::Number(0),
            Kind::Text(file, offset) => {
                let mut bytes = Vec::new();
                literal::text(
                    self.session,
                    Pos { file, offset },
                    &mut bytes,
                    self.problems,
                );
                Value::Text(bytes.into())
            }
            Kind::Said(file, offset) => Value::Said(
                literal::body(self.session.sources.text_from(Pos { file, offset }))
                    .unwrap_or_default()
                    .into(),
            ),
            Kind::SelectorValue(name) => Value::Selector(name),
            _ => Value::Number(self.constant(item)?),
        })
    }

    /// Taken as written, whatever a define makes of it.
    fn word(&self, item: Item) -> Parsed<Word> {
        let text = read::raw_word(self.session.sources.text_from(item.pos));
        match text {
            "" => Err(item.unexpected(self.session, "a word")),
            _ => Ok(Word {
                text: text.into(),
                pos: item.pos,
            }),
        }
    }

    fn twice(&self, what: &str, name: Name, pos: Pos, first: Pos) -> Problem {
        Problem::error(
            pos,
            format!("{what} `{}` is defined twice", self.session.text(name)),
        )
        .see(first, "the first definition")
    }

    fn resource_number(&mut self, items: &mut Cursor, what: &str) -> Parsed<u16> {
        let latest = Target::Sci11.profile().highest_script_number();
        let fits_later = self.number(&mut { *items }, what, latest).ok();
        let number = self.number(items, what, self.session.profile().highest_script_number());
        number.map_err(|problem| {
            let fits = |it: &&Target| Some(it.profile().highest_script_number()) >= fits_later;
            match Target::ALL
                .iter()
                .find(fits)
                .filter(|_| fits_later.is_some())
            {
                Some(&target) => problem.lacking(Lack::Target(target)),
                None => problem,
            }
        })
    }

    fn script_number(&mut self, mut items: Cursor) -> Parsed {
        let first = { items }.expect("the script's number")?;
        let number = match first.kind {
            Kind::Word(name) => {
                items.take();
                ScriptNumber::Undefined(name, first.pos)
            }
            _ => ScriptNumber::Given(
                self.resource_number(&mut items, "a script's number")?,
                first.pos,
            ),
        };
        if let Some(ScriptNumber::Given(_, earlier) | ScriptNumber::Undefined(_, earlier)) =
            self.outline.number
        {
            return Err(Problem::error(first.pos, "a script has only one number")
                .see(earlier, "it was given here"));
        }
        self.outline.number = Some(number);
        items.expect_end("the script's number")
    }

    fn text_number(&mut self, mut items: Cursor) -> Parsed {
        let number = match items.take_keyword(Keyword::ScriptNumber) {
            Some(_) => TextNumber::SameAsScript,
            None => {
                TextNumber::Given(self.resource_number(&mut items, "a text resource's number")?)
            }
        };
        self.outline.text_number = Some((number, items.closer()));
        items.expect_end("the text resource's number")
    }

    /// (extern {name script entry}*)
    fn externs(&mut self, mut items: Cursor) -> Parsed {
        while !items.is_empty() {
            let (name, pos) = self.name(&mut items, "the name of a procedure")?;
            let script = self.constant(items.expect("a script's number")?)?;
            let entry = self.number(&mut items, "an entry number", MAX_EXPORT)?;
            let first = *self
                .outline
                .externs
                .entry(name)
                .or_insert(Extern { pos, script, entry });
            if (first.script, first.entry) != (script, entry) {
                self.problems
                    .push(self.twice("the extern", name, pos, first.pos));
            }
        }
        Ok(())
    }

    /// (public {name entry}*)
    fn publics(&mut self, mut items: Cursor) -> Parsed {
        while !items.is_empty() {
            let (name, pos) = self.name(&mut items, "the name of a procedure or an object")?;
            let slot = self.number(&mut items, "an entry number", MAX_EXPORT)?;
            self.outline.publics.push(Public { name, pos, slot });
        }
        Ok(())
    }

    /// (synonyms (main synonym*)*)
    fn synonyms(&mut self, items: Cursor) -> Parsed {
        for mut entry in items.items() {
            if !entry.is_list() {
                return Err(entry.unexpected(self.session, "a list of a word and its synonyms"));
            }
            let main = self.word(entry.inside.expect("a word")?)?;
            let mut synonyms: Vec<Word> = Vec::new();
            for item in entry.inside.items() {
                // A word with letters outside ASCII is several tokens.
                let last = synonyms.last().unwrap_or(&main);
                let covered = last.pos.offset + 1..last.pos.plus(last.text.len()).offset;
                if item.pos.file != last.pos.file || !covered.contains(&item.pos.offset) {
                    synonyms.push(self.word(item)?);
                }
            }
            self.outline.synonyms.push((main, synonyms));
        }
        Ok(())
    }
}
