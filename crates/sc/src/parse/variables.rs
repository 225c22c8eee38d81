//! Declarations of global, local and temporary variables, and of parameters.

use super::{ByName, Cursor, Item, Parsed, Parser, Value, Variable, next_index};
use crate::diagnostic::Problem;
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
        let (name, pos) = if is_array {
            self.name(&mut inside, WHAT)?
        } else {
            (item.name(self.session, WHAT)?, item.pos)
        };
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
        let length = is_array
            .then(|| self.array_size(inside))
            .and_then(|size| self.recover(size))
            .unwrap_or(1);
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
