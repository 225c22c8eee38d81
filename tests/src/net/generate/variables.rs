//! Constants, variables and array elements. Every index stays within its block.

use super::plan::Block;
use super::routine::{Writer, constant};

/// How many operands are kept for repeating.
const RECENT: usize = 3;

impl Writer<'_> {
    /// A number that needs no code but a load.
    pub fn operand(&mut self) -> String {
        if !self.recent.is_empty() && self.random.percent(35) {
            return self.random.pick(&self.recent).clone();
        }
        let operand = match self.random.below(20) {
            0..4 if !self.counters.is_empty() => return self.random.pick(&self.counters).clone(),
            0..7 => constant(self.random),
            7 if !self.is_main() => "argc".to_owned(),
            8 => (self
                .random
                .one_of(&["KA", "KC", "KD", "KE", "TRUE", "FALSE"]))
            .to_owned(),
            _ => return self.place(0),
        };
        self.remember(operand)
    }

    /// Something that can be read and assigned.
    pub fn place(&mut self, depth: usize) -> String {
        if let Some((object, _)) = self.method
            && self.random.percent(25)
        {
            let property = self.random.pick(&object.properties).clone();
            return self.remember(property);
        }
        if self.signature.required > 0 && depth > 0 && self.random.percent(8) {
            return format!("[a0 (mod {} argc)]", self.value(depth - 1));
        }
        self.variable(depth)
    }

    /// A place that has an address.
    pub fn variable(&mut self, depth: usize) -> String {
        let block = self.block();
        let base = self.random.pick(&block.variables);
        let (name, offset) = (&base.name, base.offset as i32);
        match self.random.below(10) {
            0..6 => self.remember(name.clone()),
            6 => {
                let index = self.random.below(block.words) as i32 - offset;
                self.remember(format!("[{name} {index}]"))
            }
            _ => format!("[{name} {}]", self.index(&block, offset, depth)),
        }
    }

    pub fn scalar(&mut self) -> String {
        let block = self.block();
        self.random.pick(&block.variables).name.clone()
    }

    fn block(&mut self) -> Block {
        let (plan, script) = (self.plan, self.script);
        let block = match self.random.below(10) {
            0..4 if self.temporaries.words > 0 => &self.temporaries,
            2..6 if self.parameters.words > 0 => &self.parameters,
            0..8 => &plan.locals[script],
            _ => &plan.globals,
        };
        block.clone()
    }

    fn index(&mut self, block: &Block, offset: i32, depth: usize) -> String {
        let room = block.words - offset as usize;
        let source = match self.random.below(4) {
            0 => format!("({} {})", self.random.one_of(&["++", "--"]), self.scalar()),
            1 if depth > 0 => self.value(depth - 1),
            _ => self.operand(),
        };
        let mask = (1 << room.ilog2()) - 1;
        match self.random.below(6) {
            0 => format!("(- (mod {source} {}) {offset})", block.words),
            1 => format!("(mod {source} {room})"),
            2 if room > 1 => format!("(not {source})"),
            _ => format!("(& {source} {mask})"),
        }
    }

    fn remember(&mut self, operand: String) -> String {
        if self.recent.len() == RECENT {
            self.recent.remove(0);
        }
        self.recent.push(operand.clone());
        operand
    }
}
