//! Counts instructions and calls, by routine and by the chain of calls that led to it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashMap;
use sci_format::debug_info::Spot;
use sci_format::printable;

use crate::host::steps::Steps;
use crate::inspect::Counter;
use crate::inspect::calls::{Activation, Calls};
use crate::inspect::catalog::Catalog;
use crate::output::Kind;

pub const FOLDED_STACKS: Kind = Kind {
    name: "a profile",
    recognises: is_folded,
};

/// `wait 2` has the form of a chain and its count, and is a step.
fn is_folded(_: &Path, contents: &[u8]) -> bool {
    let is_chain =
        |line: &str| (line.split_once(' ')).is_some_and(|it| it.1.parse::<u64>().is_ok());
    str::from_utf8(contents)
        .is_ok_and(|text| text.lines().all(is_chain) && Steps::parse(text, None).is_err())
}

/// Deeper calls count as made at this depth. A chain takes a line of the file, so a recursion
/// without this bound would make it grow by the square.
const DEEPEST_CHAIN: usize = 128;

struct Routine {
    name: String,
    script: u16,
    calls: u64,
}

/// A routine, as called from another chain.
struct Chain {
    caller: Option<usize>,
    routine: usize,
    length: usize,
    instructions: u64,
}

#[derive(Default)]
pub struct Profile {
    routines: Vec<Routine>,
    /// By script and address.
    routine_indexes: FxHashMap<(u16, u16), usize>,
    chains: Vec<Chain>,
    /// By caller and routine.
    chain_indexes: FxHashMap<(Option<usize>, usize), usize>,
    /// The chain of each running call.
    running: Vec<usize>,
    kernel_calls: BTreeMap<u16, u64>,
}

impl Counter for Profile {
    fn count(&mut self, calls: &Calls) {
        let (call, level) = (calls.current(), calls.stack.len() - 1);
        if call.previous.is_none() {
            self.running.truncate(level);
            let routine = self.routine(call);
            self.routines[routine].calls += 1;
            let chain = self.chain(self.running.last().copied(), routine);
            self.running.push(chain);
        }
        self.chains[self.running[level]].instructions += 1;
        if let Some(number) = call.kernel_call() {
            *self.kernel_calls.entry(number).or_default() += 1;
        }
    }
}

impl Profile {
    fn routine(&mut self, call: &Activation) -> usize {
        let script = call.script.number;
        let known = self.routine_indexes.entry((script, call.entry));
        *known.or_insert_with(|| {
            self.routines.push(Routine {
                name: call.script.routine_name(Spot::own(call.entry)),
                script,
                calls: 0,
            });
            self.routines.len() - 1
        })
    }

    /// A routine that calls itself stays in its chain.
    fn chain(&mut self, caller: Option<usize>, routine: usize) -> usize {
        let caller = match caller.map(|index| (index, &self.chains[index])) {
            Some((index, chain)) if chain.routine == routine => return index,
            Some((_, chain)) if chain.length == DEEPEST_CHAIN => chain.caller,
            _ => caller,
        };
        let known = self.chain_indexes.entry((caller, routine));
        *known.or_insert_with(|| {
            self.chains.push(Chain {
                caller,
                routine,
                length: caller.map_or(0, |it| self.chains[it].length) + 1,
                instructions: 0,
            });
            self.chains.len() - 1
        })
    }

    /// The innermost first.
    fn routines_of(&self, chain: &Chain) -> Vec<usize> {
        let callers = std::iter::successors(Some(chain), |it| Some(&self.chains[it.caller?]));
        callers.map(|chain| chain.routine).collect()
    }

    /// A line for each chain: `outer;inner instructions`.
    pub fn folded_stacks(&self) -> String {
        let mut stacks = BTreeMap::<String, u64>::new();
        for chain in &self.chains {
            let name = |&index: &usize| {
                printable(&self.routines[index].name).replace([';', ' ', '\n'], "_")
            };
            let names: Vec<_> = self.routines_of(chain).iter().rev().map(name).collect();
            *stacks.entry(names.join(";")).or_default() += chain.instructions;
        }
        let line = |(stack, count)| format!("{stack} {count}\n");
        stacks.into_iter().map(line).collect()
    }

    pub fn report(&self, catalog: &Catalog, file: &Path) -> String {
        let mut rows: Vec<_> = self.routines.iter().map(|it| (0, 0, it)).collect();
        for chain in &self.chains {
            rows[chain.routine].0 += chain.instructions;
            for routine in BTreeSet::from_iter(self.routines_of(chain)) {
                rows[routine].1 += chain.instructions;
            }
        }
        rows.sort_by_key(|row| Reverse(row.0));
        let all: u64 = rows.iter().map(|row| row.0).sum();
        let calls: u64 = self.routines.iter().map(|it| it.calls).sum();
        let mut out = format!(
            "Profile: {all} instructions in {calls} calls. Folded stacks are in {}.\n\
             instructions       %  with callees       calls  routine\n",
            file.display()
        );
        for (own, total, routine) in rows {
            let share = 100.0 * own as f64 / all as f64;
            _ = writeln!(
                out,
                "{own:>12}  {share:>6.1}  {total:>12}  {:>10}  {} (script.{:03})",
                routine.calls, routine.name, routine.script
            );
        }
        let mut kernel_calls: Vec<_> = self.kernel_calls.iter().collect();
        kernel_calls.sort_by_key(|call| Reverse(call.1));
        for (&number, calls) in kernel_calls {
            let name = catalog.kernel_name(number);
            _ = writeln!(out, "{calls:>46}  {name} (kernel)");
        }
        out
    }
}
