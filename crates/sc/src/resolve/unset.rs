//! Finds temporaries that are read where no path can have set them.

use sci_format::opcode::VariableKind;

use super::ScriptScope;
use crate::diagnostic::{Problem, Warning};
use crate::parse::Routine;
use crate::source::Pos;
use crate::tree::{Choice, Expr, Kind, Place, Slot};

/// A bit for each temporary, in order of declaration. Any beyond these count as set.
type Set = u128;

struct Check<'p> {
    routine: &'p Routine,
    maybe_set: Set,
    /// Assigned in an enclosing loop, and so perhaps set on a later turn.
    set_by_loop: Set,
    reported: Set,
    found: Vec<(usize, Pos)>,
}

pub fn check(script: &mut ScriptScope, routine: &Routine, body: &[Expr]) {
    let mut check = Check {
        routine,
        maybe_set: 0,
        set_by_loop: 0,
        reported: 0,
        found: Vec::new(),
    };
    body.iter().for_each(|expression| check.visit(expression));
    for (index, pos) in check.found {
        let Some((&name, variable)) = routine.temporaries.get_index(index) else {
            continue;
        };
        let problem = Problem::warning(
            Warning::UnsetTemporary,
            pos,
            format!("`{}` is read before it is set", script.text_of(name)),
        );
        script.problems.push(problem.see(
            variable.pos,
            "a temporary starts with whatever was on the stack",
        ));
    }
}

impl Check<'_> {
    /// The position among the temporaries of the one that holds a place's first word.
    fn temporary(&self, place: &Place) -> Option<usize> {
        let Slot::Variable(VariableKind::Temporary, number) = place.slot else {
            return None;
        };
        let index = self
            .routine
            .temporaries
            .partition_point(|_, variable| variable.end() <= number);
        (index < self.routine.temporaries.len().min(Set::BITS as usize)).then_some(index)
    }

    /// Any variable may be indexed or pointed at, to reach those around it.
    fn reach(&self, place: &Place, is_pointer: bool) -> Set {
        match self.temporary(place) {
            Some(index) if self.routine.temporaries[index].is_array => 1 << index,
            Some(_) if place.index.is_some() => Set::MAX,
            Some(index) if is_pointer => Set::MAX << index,
            Some(index) => 1 << index,
            None => 0,
        }
    }

    fn read(&mut self, place: &Place, pos: Pos) {
        let scalar = self
            .temporary(place)
            .filter(|&index| place.index.is_none() && !self.routine.temporaries[index].is_array);
        if let Some(index) =
            scalar.filter(|index| (self.maybe_set | self.reported) >> index & 1 == 0)
        {
            self.reported |= 1 << index;
            self.found.push((index, pos));
        }
    }

    fn visit(&mut self, expression: &Expr) {
        match expression.kind {
            Kind::Cond(choice) => return self.choose(choice),
            Kind::Switch(subject, choice) => {
                self.visit(subject);
                return self.choose(choice);
            }
            Kind::Loop(_) => {
                let (outer, assigned) = (self.set_by_loop, self.assigned_in(expression));
                self.set_by_loop |= assigned;
                expression.kind.for_each_child(|child| self.visit(child));
                self.set_by_loop = outer;
                return;
            }
            _ => {}
        }
        let short_circuits = expression.logic().is_some();
        expression.kind.for_each_child(|child| {
            self.visit(child);
            self.maybe_set |= if short_circuits { self.set_by_loop } else { 0 };
        });
        match &expression.kind {
            Kind::Load(place) | Kind::Increment(place) | Kind::Decrement(place) => {
                self.read(place, expression.pos)
            }
            Kind::Assign(place, _) => self.maybe_set |= self.reach(place, false),
            Kind::Pointer(place) => self.maybe_set |= self.reach(place, true),
            Kind::Leave { .. } => self.maybe_set |= self.set_by_loop,
            _ => {}
        }
    }

    fn choose(&mut self, choice: &Choice) {
        let mut after = 0;
        for clause in choice.clauses {
            self.visit(&clause.test);
            self.maybe_set |= self.set_by_loop;
            let before = self.maybe_set;
            clause
                .body
                .iter()
                .for_each(|expression| self.visit(expression));
            after |= std::mem::replace(&mut self.maybe_set, before);
        }
        choice
            .otherwise
            .iter()
            .for_each(|expression| self.visit(expression));
        self.maybe_set |= after;
    }

    /// Not counting `(+= sum 1)`, which needs a value before it gives one.
    fn assigned_in(&self, expression: &Expr) -> Set {
        let mut set = match &expression.kind {
            Kind::Assign(
                place,
                Expr {
                    kind: Kind::Operation(_, operands),
                    ..
                },
            ) if operands
                .iter()
                .any(|operand| operand.loaded() == Some(place.slot)) =>
            {
                0
            }
            Kind::Assign(place, _) => self.reach(place, false),
            Kind::Pointer(place) => self.reach(place, true),
            _ => 0,
        };
        expression
            .kind
            .for_each_child(|child| set |= self.assigned_in(child));
        set
    }
}
