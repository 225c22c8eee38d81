//! Declarations of global, local and temporary variables, and of parameters.

use super::{ByName, Cursor, Item, Outline, Parsed, Parser, Value, Variable, next_index};
use crate::diagnostic::{Problem, Warning};
use crate::names::{Keyword, Name};
use crate::read::Kind;

/// At two bytes each, more would not fit in 64 KB.
pub const MAX_VARIABLE_WORDS: u16 = 32_767;

impl Parser<'_> {
    /// (global {variable number ["=" initial]}*)
    pub(super) fn globals(&mut self, mut items: Cursor) -> Parsed {
        while let Some(item) = items.take() {
            let (name, mut variable) = self.variable(item)?;
            let index = self.number(&mut items, "a global's number", MAX_VARIABLE_WORDS - 1)?;
            self.initialiser(&mut items, &mut variable)?;
            let variable = placed(variable, index)?;
            self.outline.global_words = self.outline.global_words.max(variable.end());
            match self.outline.globals.get(&name) {
                Some(first) if first.index != index => {
                    self.problems
                        .push(self.twice("the global", name, item.pos, first.pos))
                }
                Some(_) if variable.initial.is_empty() => {}
                _ => drop(self.outline.globals.insert(name, variable)),
            }
        }
        Ok(())
    }

    /// (local {variable ["=" initial]}*)
    pub(super) fn locals(&mut self, mut items: Cursor) -> Parsed {
        while let Some(item) = items.take() {
            let declared = self.variable(item);
            let Some((name, mut variable)) = self.recover(declared) else {
                continue;
            };
            let initialised = self.initialiser(&mut items, &mut variable);
            self.recover(initialised);
            let variable = placed(variable, self.outline.local_words)?;
            self.outline.local_words = variable.end();
            match self.outline.locals.get(&name) {
                Some(first) => {
                    self.problems
                        .push(self.twice("the local", name, variable.pos, first.pos))
                }
                None => drop(self.outline.locals.insert(name, variable)),
            }
        }
        Ok(())
    }

    /// variable* ["&tmp" variable*], giving the parameters and the temporaries.
    pub(super) fn signature(&mut self, items: Cursor) -> [ByName<Variable>; 2] {
        let mut lists: [ByName<Variable>; 2] = Default::default();
        let mut in_temporaries = false;
        for item in items.items().filter(|item| item.kind != Kind::Comma) {
            if item.kind.keyword() == Some(Keyword::Tmp) {
                in_temporaries = true;
                continue;
            }
            let declared = self.variable(item).and_then(|(name, variable)| {
                if let Some(first) = lists.iter().find_map(|list| list.get(&name)) {
                    return Err(self.twice("the variable", name, variable.pos, first.pos));
                }
                let list = &mut lists[usize::from(in_temporaries)];
                // Parameter 0 is `argc`.
                list.insert(
                    name,
                    placed(variable, next_index(list, u16::from(!in_temporaries)))?,
                );
                Ok(())
            });
            self.recover(declared);
        }
        lists
    }

    /// variable = name | "[" name size "]"
    fn variable(&mut self, item: Item) -> Parsed<(Name, Variable)> {
        const WHAT: &str = "the name of a variable";
        let is_array = matches!(item.kind, Kind::OpenBracket(_));
        let mut inside = item.inside;
        let named = if is_array { inside.expect(WHAT)? } else { item };
        let (name, pos) = (named.declared_name(self.session, WHAT)?, named.pos);
        if named.kind.name().is_none() {
            let text = self.session.text(name);
            let message = format!(
                "a define hides this variable: `{text}` means the define wherever it is used"
            );
            self.problems
                .push(Problem::warning(Warning::Redefined, pos, message));
        }
        if let Some(
            word @ (Keyword::SelfObject
            | Keyword::Super
            | Keyword::Else
            | Keyword::Rest
            | Keyword::Assign),
        ) = name.keyword()
        {
            return Err(Problem::error(
                pos,
                format!("`{}` cannot be {WHAT}", word.text()),
            ));
        }
        let length = match is_array.then(|| self.array_size(inside)) {
            Some(Err(problem)) if self.is_scouting => return Err(problem),
            size => size.and_then(|size| self.recover(size)).unwrap_or(1),
        };
        Ok((
            name,
            Variable {
                pos,
                index: 0,
                length,
                is_array,
                initial: Vec::new(),
            },
        ))
    }

    /// What `&sizeof` gives in a declaration. The variable may be declared further down.
    pub(super) fn size_of(&self, name: Name) -> Option<u16> {
        let size_in = |outline: &Outline| {
            let variable = outline.locals.get(&name).or(outline.globals.get(&name));
            variable.map(|variable| variable.length)
        };
        let further_down =
            || (!self.is_scouting).then(|| size_in(self.scouted.get_or_init(|| self.scout())))?;
        size_in(&self.outline)
            .or_else(further_down)
            .or_else(|| self.headers.iter().copied().find_map(size_in))
    }

    /// Reads all of the file's variables, for their sizes alone.
    fn scout(&self) -> Outline {
        let mut ignored = Vec::new();
        let mut scout = Parser::new(self.session, self.tokens, self.headers, &mut ignored);
        scout.is_scouting = true;
        for form in Cursor::new(self.tokens).items() {
            let head = form.inside.peek().and_then(Kind::keyword);
            if matches!(head, Some(Keyword::Local | Keyword::Global)) {
                scout.top_level(form).ok();
            }
        }
        scout.outline
    }

    fn array_size(&self, mut items: Cursor) -> Parsed<u16> {
        let item = items.expect("the array's size")?;
        items.expect_end("the array's size")?;
        match self.constant(item)? {
            size @ 1..=MAX_VARIABLE_WORDS => Ok(size),
            size => Err(Problem::error(
                item.pos,
                format!(
                    "an array's size must be from 1 to {MAX_VARIABLE_WORDS}, not {}",
                    self.as_written(size, item.pos)
                ),
            )),
        }
    }

    /// initial = value | "[" value* "]". One value fills an array; a list may set the size.
    fn initialiser(&mut self, items: &mut Cursor, variable: &mut Variable) -> Parsed {
        if items.take_keyword(Keyword::Assign).is_none() {
            return Ok(());
        }
        let item = items.expect("an initial value")?;
        if !matches!(item.kind, Kind::OpenBracket(_)) {
            variable.initial = vec![self.value(item)?; variable.length.into()];
            return Ok(());
        }
        let values = item.inside.items().filter(|item| item.kind != Kind::Comma);
        let values: Vec<Value> = values.map(|item| self.value(item)).collect::<Parsed<_>>()?;
        let room = if variable.is_array {
            variable.length
        } else {
            MAX_VARIABLE_WORDS
        };
        if values.len() > room.into() {
            return Err(Problem::error(
                item.pos,
                format!(
                    "there are {} initial values, and room for {room}",
                    values.len()
                ),
            ));
        }
        variable.length = variable.length.max(values.len() as u16);
        variable.initial = values;
        Ok(())
    }
}

fn placed(variable: Variable, index: u16) -> Parsed<Variable> {
    if index + variable.length > MAX_VARIABLE_WORDS {
        return Err(Problem::error(
            variable.pos,
            "with this one, the variables take more than 64 KB",
        ));
    }
    Ok(Variable { index, ..variable })
}
