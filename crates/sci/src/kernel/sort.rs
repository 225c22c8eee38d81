//! `Sort`, which orders a collection by what a piece of code says of each element.

use sci_format::profile::fixed::{DOIT, ELEMENTS, SIZE};

use super::{Args, Binding, Plan, lists};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[Binding::pausing_void("Sort", sort)];

struct Sorting {
    /// The next to be ranked is last.
    unranked: Vec<u16>,
    ranked: Vec<(i16, u16)>,
    target: u16,
    judge: u16,
}

/// `(Sort source target code)` adds the source's elements to the target, the lowest rank first.
fn sort(machine: &mut Machine, args: Args) -> Result<Plan> {
    let mut unranked = lists::list_values(machine, machine.property(args.get(0), ELEMENTS))?;
    unranked.reverse();
    let sorting = Sorting {
        unranked,
        ranked: Vec::new(),
        target: args.get(1),
        judge: args.get(2),
    };
    sorting.go_on(machine)
}

impl Sorting {
    fn go_on(mut self, machine: &mut Machine) -> Result<Plan> {
        let Some(element) = self.unranked.pop() else {
            return self.finish(machine).map(|()| Plan::done());
        };
        Ok(
            Plan::send(machine, self.judge, DOIT, &[element]).then(move |machine, rank| {
                self.ranked.push((rank as i16, element));
                self.go_on(machine)
            }),
        )
    }

    fn finish(mut self, machine: &mut Machine) -> Result<()> {
        if self.ranked.is_empty() {
            return Ok(());
        }
        self.ranked.sort_by_key(|it| it.0);
        let list = match machine.property(self.target, ELEMENTS) {
            0 => lists::new_list(machine, Args::new(&[]))?,
            list => list,
        };
        machine.set_property(self.target, ELEMENTS, list);
        for (_, element) in self.ranked {
            let node = lists::new_node(machine, Args::new(&[element]))?;
            lists::add_to_end(machine, Args::new(&[list, node, element]))?;
        }
        let size = lists::list_nodes(machine, list)?.len();
        machine.set_property(self.target, SIZE, size as u16);
        Ok(())
    }
}
