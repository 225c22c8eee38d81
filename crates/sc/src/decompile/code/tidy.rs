//! Rewrites a routine's tree in the forms that a person would choose.

use sci_format::opcode::Op;

use super::Style;
use super::reduce::MAX_COPIED;
use super::statements::{Registers, count_cases, into_switch};
use super::tree::{self, Expr, Kind, PREVIOUS};
use crate::generate::mirrored;

struct Tidier<'a> {
    registers: &'a Registers,
    style: Style,
}

pub fn routine(statements: Vec<Expr>, registers: &Registers, style: Style) -> Vec<Expr> {
    match statements == [Kind::Return.leaf()] {
        true => Vec::new(),
        false => Tidier { registers, style }.sequence(statements, true),
    }
}

/// Whether a statement can be there only for its value.
fn is_value(it: &Expr) -> bool {
    match it.kind {
        Kind::Op(_) | Kind::And | Kind::Load(_) | Kind::Pointer(_) | Kind::Register(_) => true,
        Kind::Or => it.parts.last().is_some_and(is_value),
        _ => it.is_constant(),
    }
}

fn ends_in_jump(block: &Expr) -> bool {
    block.parts.last().is_some_and(Expr::is_jump)
}

impl Tidier<'_> {
    /// It `is_last` if the routine ends where it does.
    fn sequence(&self, statements: Vec<Expr>, is_last: bool) -> Vec<Expr> {
        let mut statements = self.with_switches(statements);
        let is_bare_return = |it: &Expr| *it == Kind::Return.leaf();
        let ends =
            is_last && statements.len() > 1 && statements.pop_if(|it| is_bare_return(it)).is_some();
        let (count, mut done) = (statements.len(), Vec::new());
        for (index, statement) in statements.into_iter().enumerate() {
            let statement = self.statement(statement, is_last && index + 1 == count);
            self.add(&mut done, statement);
        }
        if (ends || is_last)
            && let Some(value) = done.pop_if(|it| is_value(it))
        {
            done.push(Kind::Return.of([value]));
        }
        done
    }

    fn with_switches(&self, statements: Vec<Expr>) -> Vec<Expr> {
        let mut done: Vec<Expr> = Vec::new();
        for mut statement in statements {
            if done
                .last()
                .is_some_and(|it| matches!(it.kind, Kind::Set(_)))
            {
                self.sink_tails(&mut statement);
            }
            if let Some(switch) = done
                .last()
                .and_then(|set| self.registers.switch(set, &mut statement))
            {
                done.pop();
                statement = switch;
            } else if let Some(Expr {
                kind: Kind::Set(register),
                parts,
            }) = done.last()
                && self.style == Style::Natural
                && parts[0].loaded().is_some()
                && matches!(statement.kind, Kind::If { .. } | Kind::Once(_))
                && statement.count(&|it| *it == Kind::Register(*register))
                    == self.registers.uses(*register)
            {
                // The cases of a switch share their code, so they become tests of its variable.
                statement.replace(&Kind::Register(*register), &parts[0]);
                done.pop();
            }
            done.push(statement);
            if self.style == Style::Natural
                && let Some(store) = done.last_chunk().and_then(store_past_index)
            {
                done.truncate(done.len() - 4);
                done.push(store);
            }
        }
        done
    }

    /// Moves code that only the later cases of a switch share into each of them.
    fn sink_tails(&self, mut link: &mut Expr) {
        let is_case =
            |it: &Expr| matches!(it.kind, Kind::If { .. }) && self.registers.is_case(&it.parts[0]);
        while is_case(link) {
            let later = if link.parts[0].parts.is_empty() { 1 } else { 2 };
            let rest = &mut link.parts[later].parts;
            if !rest.first().is_some_and(is_case) || tree::size(&rest[1..]) > MAX_COPIED {
                return;
            }
            let tail = rest.split_off(1);
            link = &mut rest[0];
            for arm in link.parts[1..].iter_mut().filter(|it| !ends_in_jump(it)) {
                arm.parts.extend_from_slice(&tail);
            }
        }
    }

    /// Adds a finished statement, which may take in the one before it, or fall into several.
    fn add(&self, done: &mut Vec<Expr>, mut statement: Expr) {
        match statement.kind {
            Kind::Return if statement.parts.is_empty() => {
                statement.parts.extend(done.pop_if(|it| is_value(it)))
            }
            Kind::Loop(label) => {
                let stepped = statement.parts[2].parts.last().and_then(Expr::changed);
                let test = &mut statement.parts[0];
                if let (&Kind::Op(op), [limit, counter]) = (&test.kind, &test.parts[..])
                    && stepped.is_some()
                    && counter.loaded() == stepped
                    && limit.is_pure()
                    && let Some(mirror) = mirrored(op)
                {
                    test.kind = Kind::Op(mirror);
                    test.parts.swap(0, 1);
                }
                let start = done.pop_if(|it| stepped.is_some() && it.changed() == stepped);
                if start.is_none() && !statement.has(&|it| *it == Kind::Continue(label)) {
                    let step = statement.parts[2].take().parts;
                    statement.parts[1].parts.extend(step);
                }
                statement.parts[3].parts.extend(start);
            }
            Kind::If { is_free } => {
                let [then, otherwise] = [1, 2].map(|at| &statement.parts[at]);
                let is_shorter =
                    !ends_in_jump(then) || tree::size(&otherwise.parts) < tree::size(&then.parts);
                if is_free && ends_in_jump(otherwise) && is_shorter && otherwise.parts.len() == 1 {
                    swap_arms(&mut statement);
                }
                if ends_in_jump(&statement.parts[1]) {
                    let rest = statement.parts[2].take().parts;
                    done.push(statement);
                    return done.extend(rest);
                }
            }
            _ => {}
        }
        done.push(statement);
    }

    fn statement(&self, mut it: Expr, is_last: bool) -> Expr {
        match it.kind {
            Kind::Set(register) if self.registers.uses(register) == 0 => {
                return self.statement(it.parts.remove(0), false);
            }
            Kind::Loop(label) => shape_loop(&mut it, label),
            Kind::Once(_) => return it.kind.of(self.sequence(it.parts, false)),
            Kind::If { .. } => it = as_switch(it),
            _ => {}
        }
        let ends_routine = is_last && matches!(it.kind, Kind::If { .. } | Kind::Switch);
        let count = it.parts.len();
        for (index, part) in it.parts.iter_mut().enumerate() {
            *part = match part.take() {
                Expr {
                    kind: Kind::Block,
                    parts,
                } => {
                    let is_idle =
                        ends_routine && parts == [Kind::Return.leaf()] && index + 1 == count;
                    Kind::Block.of(if is_idle {
                        Vec::new()
                    } else {
                        self.sequence(parts, ends_routine)
                    })
                }
                operand => as_operand(self.statement(operand, false)),
            };
        }
        match it.kind {
            Kind::If { is_free } => {
                let mut it = shape_choice(it, is_free);
                if ends_routine
                    && matches!(it.kind, Kind::If { .. })
                    && it.parts[1].parts.is_empty()
                    && !it.parts[2].parts.is_empty()
                {
                    it.parts[1].parts.push(Kind::Return.leaf());
                }
                it
            }
            Kind::Op(op) => shape_operation(it, op),
            Kind::And | Kind::Or => shape_logic(it),
            _ => it,
        }
    }
}

/// SCI Companion's `(+= [a i] e)`, which parks the sum in `prev` while it fetches the index again.
fn store_past_index([set, park, fetch, store]: &[Expr; 4]) -> Option<Expr> {
    let (Kind::Set(first) | Kind::Keep(first), Kind::Keep(second)) = (&set.kind, &fetch.kind)
    else {
        return None;
    };
    let [held, fetched, parked] = [*first, *second, PREVIOUS].map(|it| Kind::Register(it).leaf());
    let sum = park
        .parts
        .get(1)
        .filter(|it| it.kind == Kind::Keep(PREVIOUS))?;
    let fits = matches!(store.kind, Kind::Store(_))
        && store.parts == [parked, fetched]
        && fetch.parts[0] == Kind::Op(Op::Or).of([held.clone(), Kind::Number(0).leaf()])
        && set.parts[0].is_pure();
    let mut store = store.kind.clone().of([sum.parts[0].clone(), held.clone()]);
    store.replace(&held.kind, &set.parts[0]);
    fits.then_some(store)
}

fn swap_arms(choice: &mut Expr) {
    choice.parts[0] = choice.parts[0].take().negated();
    choice.parts.swap(1, 2);
}

/// A chain of comparisons of one variable with constants.
fn as_switch(mut choice: Expr) -> Expr {
    let (mut link, mut is_countdown) = (&mut choice, false);
    while let Kind::If { is_free } = link.kind {
        let goes_on = link.parts[1]
            .parts
            .first()
            .is_some_and(|it| it.parts.first() == link.parts.first());
        is_countdown |= goes_on;
        if is_free && is_countdown && link.parts[0].counts_down() {
            swap_arms(link);
        }
        if link.parts[0].kind == Kind::Op(Op::Eq) && link.parts[0].parts[0].is_constant() {
            link.parts[0].parts.swap(0, 1);
        }
        match &mut link.parts[2].parts[..] {
            [next] => link = next,
            _ => break,
        }
    }
    let test = &choice.parts[0];
    let subject = test.parts.first().unwrap_or(test).clone();
    match count_cases(&subject, &choice) {
        count @ 3.. if subject.loaded().is_some() => {
            into_switch(subject.clone(), &subject, choice, count)
        }
        _ => choice,
    }
}

fn as_operand(it: Expr) -> Expr {
    let Kind::If { .. } = it.kind else { return it };
    let (kind, arm) = match [1, 2].map(|at| &it.parts[at].parts[..]) {
        [[only], []] if !only.is_jump() => (Kind::And, only.clone()),
        [[], [only]] if !only.is_jump() => (Kind::Or, only.clone()),
        _ => return it,
    };
    shape_logic(Expr::joined(kind, { it }.parts[0].take(), as_operand(arm)))
}

fn shape_choice(mut it: Expr, is_free: bool) -> Expr {
    let [then, otherwise] = [1, 2].map(|at| it.parts[at].parts.len());
    if then == 0 && otherwise > 0 && is_free {
        swap_arms(&mut it);
    }
    let unreturned = |arm: &Expr| match (&arm.kind, &arm.parts[..]) {
        (Kind::Return, [value]) => value.clone(),
        _ => arm.clone(),
    };
    match [1, 2].map(|at| &it.parts[at].parts[..]) {
        [[inner], []]
            if matches!(inner.kind, Kind::If { .. }) && inner.parts[2].parts.is_empty() =>
        {
            let mut inner = it.parts[1].parts.remove(0);
            let test = Expr::joined(Kind::And, it.parts[0].take(), inner.parts[0].take());
            Expr::choice(
                shape_logic(test),
                inner.parts[1].take().parts,
                Vec::new(),
                false,
            )
        }
        [[only], []] | [[], [only]] if is_value(only) => as_operand(it),
        [[only], []]
            if only.kind == Kind::Return && only.has(&|it| *it == Kind::Register(PREVIOUS)) =>
        {
            it.parts[1].parts[0] = unreturned(only);
            as_operand(it)
        }
        _ => it,
    }
}

/// An optimiser pushes a constant first, where a person writes it last.
fn shape_operation(mut it: Expr, op: Op) -> Expr {
    if let [left, right] = &it.parts[..]
        && left.number().is_some()
        && !right.is_constant()
        && !it.has(&|it| *it == Kind::Keep(PREVIOUS))
        && let Some(mirror) = mirrored(op)
    {
        it.parts.swap(0, 1);
        it.kind = Kind::Op(mirror);
    }
    if let (Kind::Op(Op::Add), [_, amount]) = (&it.kind, &mut it.parts[..])
        && let Some(negative @ 0xf000..) = amount.number()
    {
        *amount = Kind::Number(negative.wrapping_neg()).leaf();
        it.kind = Kind::Op(Op::Sub);
    }
    it
}

/// Flattens `and` and `or`, and joins comparisons that share an operand, as in `(< a b c)`.
fn shape_logic(it: Expr) -> Expr {
    let kind = it.kind;
    let operands = it
        .parts
        .into_iter()
        .flat_map(|it| if it.kind == kind { it.parts } else { vec![it] });
    let mut parts: Vec<Expr> = Vec::new();
    for mut part in operands {
        let continues =
            kind == Kind::And && part.parts.first() == Some(&Kind::Register(PREVIOUS).leaf());
        if let Some(chain) = parts
            .last_mut()
            .filter(|it| continues && it.kind == part.kind)
            && let Some(mut shared) = chain.parts.pop_if(|it| it.kind == Kind::Keep(PREVIOUS))
        {
            chain.parts.push(shared.parts.remove(0));
            chain.parts.extend(part.parts.drain(1..));
        } else {
            parts.push(part);
        }
    }
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        kind.of(parts)
    }
}

/// Finds a loop's test and its step.
fn shape_loop(it: &mut Expr, label: usize) {
    let mut body = it.parts[1].take().parts;
    let continues = body
        .iter()
        .any(|it| it.has(&|it| *it == Kind::Continue(label)));
    let is_simple =
        |it: &Expr| !it.has(&|it| matches!(it, Kind::Block | Kind::Once(_))) && !it.is_jump();
    let mut step = Vec::new();
    if let [
        Expr {
            kind: Kind::Once(inner),
            ..
        },
        rest @ ..,
    ] = &body[..]
        && !continues
        && rest.iter().all(is_simple)
    {
        let leave = Kind::Break(*inner);
        step = body.split_off(1);
        body[0].replace(&leave, &Kind::Continue(label).leaf());
        body = body.remove(0).parts;
    }
    let leave = Kind::Block.of([Kind::Break(label).leaf()]);
    if let Some(first) = body.first_mut()
        && let Kind::If { is_free } = first.kind
    {
        if is_free && first.parts[1] == leave {
            swap_arms(first);
        }
        if first.parts[2] == leave {
            it.parts[0] = first.parts[0].take();
            let inside = first.parts[1].take().parts;
            body.splice(..1, inside);
        }
    }
    if step.is_empty() && !continues && body.len() > 1 {
        let is_tested = |slot| it.parts[0].has(&|it| *it == Kind::Load(slot));
        step.extend(body.pop_if(|last| last.changed().is_some_and(is_tested) && is_simple(last)));
    }
    (it.parts[1].parts, it.parts[2].parts) = (body, step);
}
