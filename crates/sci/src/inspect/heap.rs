//! The report on the heap: what fills it, counted as Sierra's interpreter would need it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::rc::Rc;

use sci_format::debug_info::Spot;

use super::calls::Calls;
use super::catalog::{Catalog, Script};
use crate::Machine;
use crate::machine::Owner;
use crate::machine::sierra::{Held, Lost, STACK_SIZE};

/// In the order of the report.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Script(u16),
    /// By the name of their class.
    Clones(String),
    Lists,
    Nodes,
    Blocks,
    Menus,
    Windows,
    Sounds,
    Cast,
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
    capacity: usize,
    largest_free: usize,
}

impl Census {
    fn of(machine: &Machine) -> Self {
        let mut uses = BTreeMap::<Use, Amount>::new();
        let mut by_species = BTreeMap::<u16, Amount>::new();
        let fields = machine.profile().scripts.object_fields();
        let class_at = (fields.header_size + 2 * fields.class_number) as u16;
        let sierra = &machine.heap.sierra;
        for block in machine.heap.blocks() {
            let bytes = sierra.cost(block.address);
            let species = || (machine.memory).word(block.address + class_at);
            let amount = match block.owner {
                _ if bytes == 0 => continue,
                Owner::Clone => by_species.entry(species()).or_default(),
                Owner::Script(number) => uses.entry(Use::Script(number)).or_default(),
                Owner::List => uses.entry(Use::Lists).or_default(),
                Owner::Node => uses.entry(Use::Nodes).or_default(),
                Owner::Kernel => uses.entry(Use::Blocks).or_default(),
            };
            *amount += Amount { bytes, blocks: 1 };
        }
        for (species, amount) in by_species {
            let class = Use::Clones(machine.object_name(species));
            *uses.entry(class).or_default() += amount;
        }
        for (lost, &(bytes, blocks)) in sierra.lost() {
            let kind = match lost {
                Lost::Clones(class) => Use::Clones(class.clone()),
                Lost::Lists => Use::Lists,
                Lost::Nodes => Use::Nodes,
            };
            *uses.entry(kind).or_default() += Amount { bytes, blocks };
        }
        for (held, bytes) in sierra.held() {
            let kind = match held {
                Held::Menu(_) => Use::Menus,
                Held::Window(_) => Use::Windows,
                Held::Sound(_) => Use::Sounds,
            };
            *uses.entry(kind).or_default() += Amount { bytes, blocks: 1 };
        }
        if let bytes @ 1.. = sierra.cast() {
            uses.insert(Use::Cast, Amount { bytes, blocks: 1 });
        }
        Self {
            uses,
            needed: sierra.used(),
            capacity: sierra.capacity(),
            largest_free: sierra.largest_free_block(),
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
        if self.is_on && machine.heap.sierra.used() > self.peak.needed {
            let (script, spot) = calls.last_instruction();
            (self.peak, self.peak_at) = (Census::of(machine), Some((script.clone(), spot)));
        }
    }

    pub fn report(&self, machine: &mut Machine, catalog: &Catalog) -> String {
        machine.sweep();
        let now = Census::of(machine);
        let peak = machine.heap.sierra.peak().max(self.peak.needed);
        let mut out = format!("Peak heap use: {peak} bytes");
        if let Some((script, spot)) = &self.peak_at {
            _ = write!(out, ", in {}", script.describe(*spot));
        }
        let at_peak = self.peak_at.as_ref().map(|_| ("at the peak", &self.peak));
        let columns: Vec<_> = at_peak.into_iter().chain([("now", &now)]).collect();
        out = out + "\n" + &table(&columns, catalog);
        if let Some(stack) = machine.sierra_stack() {
            _ = writeln!(
                out,
                "Peak stack use: {} bytes, of {STACK_SIZE}",
                stack.peak()
            );
        }
        out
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
            (Use::Script(_) | Use::Cast, Some(amount)) => amount.bytes.to_string(),
            (_, Some(amount)) => format!("{} ({})", amount.bytes, amount.blocks),
        };
        row(&label(kind, catalog), &cell);
    }
    row("in use", &|_, it| it.needed.to_string());
    let capacity = columns[0].1.capacity;
    row(&format!("free, of {capacity}"), &|_, it| {
        capacity.saturating_sub(it.needed).to_string()
    });
    if columns.iter().any(|column| column.1.needed > capacity) {
        row("too much for Sierra's interpreter", &|_, it| {
            it.needed.saturating_sub(capacity).to_string()
        });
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
        Use::Blocks => "blocks of Memory, and paths".into(),
        Use::Menus => "menus".into(),
        Use::Windows => "windows".into(),
        Use::Sounds => "sounds".into(),
        Use::Cast => "the record of the cast".into(),
    }
}
