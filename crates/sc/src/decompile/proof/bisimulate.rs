//! Runs two routines side by side, along every path, and requires the same events of both.
//!
//! After a branch and in a loop, the state is widened to cover every arrival at that pair of
//! addresses. It can only grow vaguer, so the search ends, and what it finds holds for all runs.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use sci_format::flow::Flow;
use sci_format::opcode::{Op, VariableKind, split_lea_mode};

use super::machine::{Event, Machine, Place, World};
use super::terms::{Term, Terms, Value};
use super::{Compiled, Pair, Target};
use crate::code::Slot;

/// Steps for each instruction of the two routines.
const PATIENCE: usize = 200;

#[derive(Clone)]
struct State {
    machines: [Machine; 2],
    memory: FxHashMap<Place, Value>,
}

impl State {
    fn held(&mut self) -> impl Iterator<Item = &mut Value> {
        held(&mut self.machines).chain(self.memory.values_mut())
    }
}

fn held(machines: &mut [Machine; 2]) -> impl Iterator<Item = &mut Value> {
    machines.iter_mut().flat_map(|it| {
        let registers = [&mut it.acc, &mut it.previous].into_iter();
        registers.chain(&mut it.stack).chain(it.spare.values_mut())
    })
}

struct Search<'a> {
    scripts: [&'a Compiled<'a>; 2],
    world: World,
    /// Whether a call can reach the routine's parameters and temporaries.
    is_exposed: bool,
    states: BTreeMap<Pair, State>,
    pending: BTreeSet<Pair>,
    calls: Vec<Pair>,
}

/// Gives the pairs of procedures that must be equivalent in their turn.
pub fn equivalent(scripts: [&Compiled; 2], entries: Pair) -> Result<Vec<Pair>, &'static str> {
    let flows = [0, 1].map(|side| Flow::of(scripts[side].module, None, entries[side]));
    let code = |side: usize| flows[side].nodes.iter().filter_map(|it| it.instruction);
    let [linked, new_linked] = [0, 1].map(|side| {
        let links = code(side).filter(|it| it.op == Op::Link);
        links.map(|it| it.operands[0]).max().unwrap_or(0)
    });
    if new_linked < linked {
        return Err("it would have fewer temporaries");
    }
    let mut terms = Terms::default();
    let (acc, previous) = (terms.unknown(false), terms.unknown(false));
    let machines = entries.map(|at| Machine {
        at,
        acc,
        previous,
        stack: Vec::new(),
        spare: BTreeMap::new(),
        waiting: Default::default(),
    });
    let mut search = Search {
        scripts,
        world: World {
            terms,
            memory: FxHashMap::default(),
            first_spare: linked,
            steps_left: PATIENCE * (flows[0].nodes.len() + flows[1].nodes.len()),
            has_looped: false,
        },
        is_exposed: (code(0).chain(code(1)))
            .any(|it| it.op == Op::Lea && is_own(split_lea_mode(it.operands[0]).0)),
        states: BTreeMap::new(),
        pending: BTreeSet::new(),
        calls: Vec::new(),
    };
    search.follow(machines)?;
    while let Some(pair) = search.pending.pop_first() {
        let state = search.states[&pair].clone();
        search.world.memory = state.memory;
        search.follow(state.machines)?;
    }
    Ok(search.calls)
}

fn is_own(kind: VariableKind) -> bool {
    matches!(kind, VariableKind::Temporary | VariableKind::Parameter)
}

impl Search<'_> {
    fn follow(&mut self, mut machines: [Machine; 2]) -> Result<(), &'static str> {
        self.world.has_looped = false;
        loop {
            let old = machines[0].run(self.scripts[0], &mut self.world)?;
            let new = machines[1].run(self.scripts[1], &mut self.world)?;
            match (&old, &new) {
                (&Event::Branch(tested, old_ways), &Event::Branch(same, new_ways))
                    if tested == same =>
                {
                    return [false, true].into_iter().try_for_each(|truth| {
                        let mut state = self.state_of(machines.clone());
                        state.machines[0].at = old_ways[usize::from(truth)];
                        state.machines[1].at = new_ways[usize::from(truth)];
                        self.assume(&mut state, tested, truth);
                        self.arrive(state)
                    });
                }
                (Event::Call(Target::Local(a), words), Event::Call(Target::Local(b), same))
                    if words == same =>
                {
                    self.calls.push([*a, *b]);
                }
                _ if old == new => {}
                (Event::Return(_), Event::Return(_)) => {
                    return Err("it would return another value");
                }
                (Event::Branch(..), _) | (_, Event::Branch(..)) => {
                    return Err("it would test something else");
                }
                _ => return Err("its calls and assignments would differ"),
            }
            match old {
                Event::Return(_) => return Ok(()),
                Event::Store(place, value) => self.store(place, value),
                Event::Call(..) | Event::Message(..) => {
                    let is_safe = |slot| {
                        !self.is_exposed && matches!(slot, Slot::Variable(kind, _) if is_own(kind))
                    };
                    self.world.memory.retain(|place, _| is_safe(place.0));
                    let result = self.world.terms.unknown(false);
                    for machine in &mut machines {
                        machine.acc = result;
                        machine.previous = self.world.terms.unknown(false);
                    }
                }
                Event::Class(_) | Event::Branch(..) => {}
            }
            if self.world.has_looped && machines.iter().all(|it| it.waiting.is_empty()) {
                let state = self.state_of(machines);
                return self.arrive(state);
            }
        }
    }

    fn store(&mut self, place: Place, value: Value) {
        let kind = |slot| match slot {
            Slot::Variable(kind, _) => Some(kind),
            Slot::Property(_) => None,
        };
        let may_overlap =
            |other: &Place| kind(other.0) == kind(place.0) && (other.1.or(place.1)).is_some();
        self.world.memory.retain(|other, _| !may_overlap(other));
        self.world.memory.insert(place, value);
    }

    /// Only the variables that equal something in a machine are worth remembering.
    fn state_of(&self, mut machines: [Machine; 2]) -> State {
        let values: Vec<Value> = held(&mut machines).map(|it| *it).collect();
        let known = self
            .world
            .memory
            .iter()
            .map(|(place, value)| (*place, *value));
        let memory = known.filter(|(place, value)| place.1.is_none() && values.contains(value));
        State {
            machines,
            memory: memory.collect(),
        }
    }

    fn assume(&mut self, state: &mut State, tested: Value, truth: bool) {
        let terms = &mut self.world.terms;
        let settled = match truth {
            true if terms.is_constant(tested) => tested,
            true if !terms.is_boolean(tested) => terms.unknown(true),
            _ => terms.of(Term::Number(truth.into())),
        };
        for value in state.held() {
            *value = match terms.tested(*value) {
                (inner, _) if inner != tested => continue,
                (_, 0) => settled,
                (_, negations) => terms.of(Term::Number((truth == (negations % 2 == 0)).into())),
            };
        }
    }

    fn arrive(&mut self, mut new: State) -> Result<(), &'static str> {
        let pair = [new.machines[0].at, new.machines[1].at];
        let earlier = self.states.get(&pair).cloned();
        let mut has_grown = earlier.is_none();
        let mut old = earlier.unwrap_or_else(|| new.clone());
        let size_before = old.held().count();
        let mut values = Vec::new();
        for (old, new) in old.machines.iter_mut().zip(&new.machines) {
            // A stack that leaks is known only as far down as it goes on every arrival.
            let depth = old.stack.len().min(new.stack.len());
            let (lost, kept) = new.stack.split_at(new.stack.len() - depth);
            let mut lost = old
                .stack
                .drain(..old.stack.len() - depth)
                .chain(lost.iter().copied());
            if lost.any(|it| self.world.terms.is_rest(it)) {
                return Err("its `&rest` is pending on some paths only");
            }
            drop(lost);
            old.spare.retain(|number, _| new.spare.contains_key(number));
            values.extend([new.acc, new.previous].iter().chain(kept));
            values.extend(old.spare.keys().map(|number| new.spare[number]));
        }
        old.memory.retain(|place, _| new.memory.contains_key(place));
        values.extend(
            old.memory
                .keys()
                .filter_map(|place| new.memory.remove(place)),
        );
        has_grown |= values.len() < size_before;

        let terms = &mut self.world.terms;
        let (mut widened, mut partners) = (FxHashMap::default(), FxHashMap::default());
        for (old, new) in old.held().zip(values) {
            if *old == new && terms.is_constant(new) {
                continue;
            }
            if terms.is_rest(*old) || terms.is_rest(new) {
                return Err("its `&rest` is pending on some paths only");
            }
            let [was_true, is_true] = [*old, new].map(|it| terms.truth(it) == Some(true));
            has_grown |= terms.is_constant(*old) || was_true && !is_true;
            has_grown |= *partners.entry(*old).or_insert(new) != new;
            *old =
                *(widened.entry((*old, new))).or_insert_with(|| terms.unknown(was_true && is_true));
        }
        if has_grown {
            self.states.insert(pair, old);
            self.pending.insert(pair);
        }
        Ok(())
    }
}
