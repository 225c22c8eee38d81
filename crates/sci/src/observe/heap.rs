//! The report on the heap: what fills it, counted as Sierra's interpreter would need it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::rc::Rc;

use sci_format::debug_info::Spot;
use sci_format::script::OBJECT_HEADER_SIZE;

use super::calls::Calls;
use super::catalog::{Catalog, Script};
use crate::Machine;
use crate::machine::memory::{HEAP_END, SMALLEST_STACK_END};
use crate::machine::{Owner, SIERRA_HEADER};

/// What is left of the 64 KB beside a stack of the size of Sierra's.
const CAPACITY: usize = (HEAP_END - SMALLEST_STACK_END) as usize;

/// In the order of the report.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Script(u16),
    /// By the name of their class.
    Clones(String),
    Lists,
    Nodes,
    Other,
}

#[derive(Clone, Copy, Default)]
struct Amount {
    bytes: usize,
    blocks: usize,
}

impl std::ops::AddAssign for Amount {
    fn add_assign(&mut self, other: Self) {
        self.bytes += other.bytes;
        self.blocks += other.blocks;
    }
}

/// The heap at one moment.
#[derive(Default)]
struct Census {
    uses: BTreeMap<Use, Amount>,
    needed: usize,
    largest_free: usize,
}

impl Census {
    fn of(machine: &Machine) -> Self {
        let mut uses = BTreeMap::<Use, Amount>::new();
        let mut by_species = BTreeMap::<u16, Amount>::new();
        let (mut end, mut in_gaps, mut largest_gap) = (None, 0, 0);
        for block in machine.heap.blocks() {
            let gap = usize::from(block.address - end.unwrap_or(block.address));
            (in_gaps, largest_gap) = (in_gaps + gap, largest_gap.max(gap));
            end = Some(block.address + block.size);
            let species = || (machine.memory).word(block.address + OBJECT_HEADER_SIZE as u16);
            let amount = match block.owner {
                Owner::Clone => by_species.entry(species()).or_default(),
                Owner::Script(number) => uses.entry(Use::Script(number)).or_default(),
                Owner::List => uses.entry(Use::Lists).or_default(),
                Owner::Node => uses.entry(Use::Nodes).or_default(),
                Owner::Kernel => uses.entry(Use::Other).or_default(),
            };
            let bytes = usize::from(block.size) + SIERRA_HEADER;
            *amount += Amount { bytes, blocks: 1 };
        }
        for (species, amount) in by_species {
            let class = Use::Clones(machine.object_name(species));
            *uses.entry(class).or_default() += amount;
        }
        // With the same gaps between its blocks, Sierra's heap has the rest in one piece.
        let needed = machine.heap.needed();
        let free = CAPACITY.saturating_sub(needed);
        Self {
            uses,
            needed,
            largest_free: free.saturating_sub(in_gaps).max(largest_gap).min(free),
        }
    }
}

/// Remembers what filled the heap at its peak.
pub struct HeapWatch {
    is_on: bool,
    peak: Census,
    peak_at: Option<(Rc<Script>, Spot)>,
}

impl HeapWatch {
    pub fn new(is_on: bool) -> Self {
        Self {
            is_on,
            peak: Census::default(),
            peak_at: None,
        }
    }

    pub fn look(&mut self, machine: &Machine, calls: &Calls) {
        if self.is_on && machine.heap.needed() > self.peak.needed {
            let (script, spot) = calls.last_instruction();
            (self.peak, self.peak_at) = (Census::of(machine), Some((script.clone(), spot)));
        }
    }

    pub fn report(&self, machine: &mut Machine, catalog: &Catalog) -> String {
        machine.sweep();
        let now = Census::of(machine);
        let peak = machine.heap.peak().max(self.peak.needed);
        let mut out = format!("Peak heap use: {peak} bytes");
        if let Some((script, spot)) = &self.peak_at {
            _ = write!(out, ", in {}", script.describe(*spot));
        }
        let at_peak = self.peak_at.as_ref().map(|_| ("at the peak", &self.peak));
        let columns: Vec<_> = at_peak.into_iter().chain([("now", &now)]).collect();
        out + "\n" + &table(&columns, catalog)
    }
}

fn table(columns: &[(&str, &Census)], catalog: &Catalog) -> String {
    let mut out = String::new();
    let mut row = |label: &str, cell: &dyn Fn(&str, &Census) -> String| {
        let cells = columns.iter().map(|it| format!("{:>14}", cell(it.0, it.1)));
        _ = writeln!(out, "{}  {label}", cells.collect::<String>());
    };
    row("bytes (blocks) of", &|title, _| title.into());
    let present = columns.iter().flat_map(|column| column.1.uses.keys());
    let mut uses: BTreeSet<&Use> = present.chain([&Use::Lists, &Use::Nodes]).collect();
    let no_clones = Use::Clones(String::new());
    if !uses.iter().any(|it| matches!(it, Use::Clones(_))) {
        uses.insert(&no_clones);
    }
    for kind in uses {
        let cell = |_: &str, census: &Census| match (kind, census.uses.get(kind)) {
            (_, None) => "0".into(),
            (Use::Script(_), Some(amount)) => amount.bytes.to_string(),
            (_, Some(amount)) => format!("{} ({})", amount.bytes, amount.blocks),
        };
        row(&label(kind, catalog), &cell);
    }
    row("in use", &|_, it| it.needed.to_string());
    row(&format!("free, of {CAPACITY}"), &|_, it| {
        CAPACITY.saturating_sub(it.needed).to_string()
    });
    if columns.iter().any(|column| column.1.needed > CAPACITY) {
        row(
            "too much for Sierra's interpreter, whose blocks are larger than sci's",
            &|_, it| it.needed.saturating_sub(CAPACITY).to_string(),
        );
    }
    row("largest free block", &|_, it| it.largest_free.to_string());
    out
}

fn label(kind: &Use, catalog: &Catalog) -> String {
    match kind {
        Use::Script(number) => match catalog.script(*number) {
            Ok(script) if script.has_lines() => {
                format!("script.{number:03}  {}", script.file_name(0))
            }
            _ => format!("script.{number:03}"),
        },
        Use::Clones(class) if class.is_empty() => "clones".into(),
        Use::Clones(class) => format!("clones of {class}"),
        Use::Lists => "lists".into(),
        Use::Nodes => "nodes".into(),
        Use::Other => "texts that the kernel made".into(),
    }
}
