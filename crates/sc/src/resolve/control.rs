//! Conditionals, loops and the ways out of them.

use rustc_hash::FxHashMap;

use super::{Resolved, Resolver};
use crate::diagnostic::{Problem, Warning};
use crate::names::Keyword;
use crate::parse::{Cursor, Item, constant};
use crate::source::Pos;
use crate::tree::{Choice, Clause, Expr, Kind, Loop};

impl<'a> Resolver<'_, '_, 'a> {
    /// (if expression expression* [else expression*])
    pub(super) fn conditional(&mut self, mut items: Cursor) -> Resolved<Kind<'a>> {
        let test = self.required(&mut items, "a condition")?;
        let start = self.pending.len();
        while let Some(item) = items
            .take()
            .filter(|item| item.kind.keyword() != Some(Keyword::Else))
        {
            let expression = self.expression(item, &mut items);
            self.pending.push(expression);
        }
        let clauses = self.arena.alloc([Clause {
            test,
            body: self.finish_list(start),
        }]);
        Ok(Kind::Cond(self.arena.alloc(Choice {
            clauses,
            otherwise: self.sequence(items),
        })))
    }

    /// (cond clause*)
    pub(super) fn cond(&mut self, items: Cursor) -> Resolved<Kind<'a>> {
        Ok(Kind::Cond(self.choice(items, false)))
    }

    /// (switch expression clause*) | (switchto expression (expression*)*)
    pub(super) fn switch(&mut self, counted: bool, mut items: Cursor) -> Resolved<Kind<'a>> {
        let subject = self.required(&mut items, "the value to switch on")?;
        let choice = self.choice(items, counted);
        for clause in choice.clauses {
            self.check_species(&subject, &clause.test);
        }
        if !choice
            .clauses
            .is_sorted_by(|a, b| a.test.number() < b.test.number())
        {
            self.warn_of_repeats(choice);
        }
        Ok(Kind::Switch(self.arena.alloc(subject), choice))
    }

    pub(super) fn warn_of_repeats(&mut self, choice: &Choice) {
        let mut seen: FxHashMap<u16, Pos> = FxHashMap::default();
        for (value, pos) in choice
            .clauses
            .iter()
            .filter_map(|clause| Some((clause.test.number()?, clause.test.pos)))
        {
            match seen.get(&value) {
                Some(&first) => {
                    let problem = Problem::warning(
                        Warning::UnreachableCase,
                        pos,
                        format!("case {} repeats, and is never reached", value as i16),
                    );
                    self.script
                        .problems
                        .push(problem.see(first, "the case that is taken"));
                }
                None => drop(seen.insert(value, pos)),
            }
        }
    }

    /// clause = (expression expression*) | (else expression*). Counted clauses are numbered from 0 instead.
    fn choice(&mut self, items: Cursor, counted: bool) -> &'a Choice<'a> {
        let mut clauses =
            bumpalo::collections::Vec::with_capacity_in(items.items().count(), self.arena);
        let mut otherwise: Option<(Pos, &[Expr])> = None;
        for item in items.items() {
            if self.is_stray_call(item) {
                continue;
            }
            match (
                self.clause(item, counted.then_some(clauses.len() as u16)),
                otherwise,
            ) {
                (Err(problem), _) => self.script.problems.push(problem),
                (Ok((None, _)), Some((first, _))) => {
                    self.script.problems.push(
                        Problem::error(item.pos, "there can be only one `else`")
                            .see(first, "the first"),
                    );
                }
                (Ok((None, body)), None) => otherwise = Some((item.pos, body)),
                (Ok((Some(test), body)), _) => {
                    // Games built with SCI Companion rely on it.
                    let problem = || {
                        Problem::warning(
                            Warning::CaseAfterElse,
                            item.pos,
                            "this follows `else`, but is tested before it",
                        )
                    };
                    self.script.problems.extend(otherwise.map(|(first, _)| {
                        problem().see(first, "taken only if no other clause is")
                    }));
                    clauses.push(Clause { test, body });
                }
            }
        }
        let clauses = clauses.into_bump_slice();
        self.arena.alloc(Choice {
            clauses,
            otherwise: otherwise.map_or(&[], |otherwise| otherwise.1),
        })
    }

    /// A call that has slipped out of its clause, which SCI Companion takes for a case of its own.
    fn is_stray_call(&mut self, clause: Item) -> bool {
        let mut items = clause.inside;
        let alone = items
            .take()
            .filter(|_| self.script.is_companion && items.is_empty());
        let name = alone.and_then(|item| item.kind.name());
        let is_call = name.is_some_and(|name| {
            self.lookup_value(name, clause.pos).is_none() && self.script.procedure(name).is_some()
        });
        if is_call {
            self.warn(
                Warning::UnreachableCase,
                clause.pos,
                "this call stands where a clause should, and is never made",
            );
        }
        is_call
    }

    fn clause(
        &mut self,
        item: Item,
        number: Option<u16>,
    ) -> Resolved<(Option<Expr<'a>>, &'a [Expr<'a>])> {
        if !item.is_list() {
            return Err(self.unexpected(item, "a clause in parentheses"));
        }
        let mut items = item.inside;
        let test = match (items.take_keyword(Keyword::Else), number) {
            (Some(_), _) => None,
            (None, Some(number)) => Some(Expr::new(Kind::Number(number), item.pos)),
            (None, None) => Some(self.required(&mut items, "the clause's test")?),
        };
        Ok((test, self.sequence(items)))
    }

    /// (for (expression*) expression (expression*) expression*) | (while expression expression*) | (repeat expression*)
    pub(super) fn repetition(&mut self, keyword: Keyword, mut items: Cursor) -> Resolved<Kind<'a>> {
        let start = if keyword == Keyword::For {
            self.for_part(&mut items, "the initialisation")?
        } else {
            &[]
        };
        self.loop_depth += 1;
        let heading = self.loop_heading(keyword, &mut items);
        let body = self.sequence(items);
        self.loop_depth -= 1;
        let (test, step) = heading?;
        Ok(Kind::Loop(self.arena.alloc(Loop {
            start,
            test,
            step,
            body,
        })))
    }

    fn loop_heading(
        &mut self,
        keyword: Keyword,
        items: &mut Cursor,
    ) -> Resolved<(Option<Expr<'a>>, &'a [Expr<'a>])> {
        if keyword == Keyword::Repeat {
            return Ok((None, &[]));
        }
        let item = items.expect("the loop's condition")?;
        let omitted = keyword == Keyword::For && item.is_list() && item.inside.is_empty();
        let test = (!omitted).then(|| self.expression(item, items));
        Ok((
            test,
            if keyword == Keyword::For {
                self.for_part(items, "the re-initialisation")?
            } else {
                &[]
            },
        ))
    }

    fn for_part(&mut self, items: &mut Cursor, what: &str) -> Resolved<&'a [Expr<'a>]> {
        let part = items.expect(what)?;
        let starts_with_operator = part
            .inside
            .peek()
            .and_then(|first| first.keyword())
            .is_some_and(Keyword::is_primitive);
        if !part.is_list() || starts_with_operator {
            let problem = Problem::error(
                part.pos,
                format!("{what} of a `for` is a list of expressions"),
            );
            return Err(problem
                .note("it needs parentheses of its own: `(for ((= i 0)) (< i 9) ((++ i)) ...)`"));
        }
        Ok(self.sequence(part.inside))
    }

    /// (break [level]) | (breakif expression [level]), and the same with continue and contif
    pub(super) fn leave(
        &mut self,
        keyword: Keyword,
        pos: Pos,
        mut items: Cursor,
    ) -> Resolved<Kind<'a>> {
        let has_condition = matches!(keyword, Keyword::BreakIf | Keyword::ContIf);
        let condition = has_condition
            .then(|| self.required(&mut items, "a condition"))
            .transpose()?;
        let given = items
            .take()
            .map(|item| constant::evaluate(self.script.program.session, item.tokens(), item.pos));
        let level = given.transpose()?.map_or(1, |level| level as i16);
        items.expect_end("the number of levels")?;
        let (word, depth) = (keyword.text(), self.loop_depth);
        if depth == 0 {
            return Err(Problem::error(pos, format!("`{word}` is outside any loop")));
        }
        if level < 1 {
            return Err(Problem::error(
                pos,
                format!("the level of a `{word}` is at least 1, not {level}"),
            ));
        }
        if level as usize > depth {
            self.warn(Warning::LoopLevel, pos, format!("level {level} is deeper than the nesting of loops here, {depth}; it means the outermost"));
        }
        let continues = matches!(keyword, Keyword::Continue | Keyword::ContIf);
        let condition = condition.map(|condition| &*self.arena.alloc(condition));
        Ok(Kind::Leave {
            level: depth.min(level as usize),
            continues,
            condition,
        })
    }

    /// (return [expression])
    pub(super) fn return_form(&mut self, mut items: Cursor) -> Resolved<Kind<'a>> {
        let value = items.take().map(|item| self.expression(item, &mut items));
        items.expect_end("the value to return")?;
        Ok(Kind::Return(value.map(|value| &*self.arena.alloc(value))))
    }
}
