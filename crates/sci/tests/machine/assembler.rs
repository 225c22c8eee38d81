//! A small assembler, so that the machine is tested on bytecode that no compiler has tidied.
//!
//! Code is instructions and `label:`s, separated by `;` or line ends. An operand is a number, a
//! label, a kernel call's name or `#selector`. Every script has [`LOCALS`] variables.

use std::collections::HashMap;

use sci_format::bytes::WriteWords;
use sci_format::opcode::{Instruction, Op, Operand};
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::script::{self, BlockKind, INFO_CLASS, NO_CLASS, Object};
use sci_format::{kernel, selectors, vocab};

pub const LOCALS: u16 = 100;

/// An object has `species`, `superClass`, `-info-`, `name`, `x` and `y`.
#[derive(Clone)]
struct Definition {
    name: String,
    class: Option<u16>,
    superclass: u16,
    /// Selector names, and labels.
    methods: Vec<(String, String)>,
}

#[derive(Clone, Default)]
pub struct Script {
    code: String,
    exports: Vec<String>,
    strings: Vec<(String, Vec<u8>)>,
    objects: Vec<Definition>,
    extra_locals: usize,
}

type Labels = HashMap<String, u16>;

fn selector(name: &str) -> u16 {
    selectors::NAMES.iter().position(|it| *it == name).unwrap() as u16
}

impl Script {
    /// The first instruction is export 0, unless others are given.
    pub fn new(code: &str) -> Self {
        Self {
            code: format!("start:; {code}"),
            exports: vec!["start".into()],
            ..Self::default()
        }
    }

    pub fn exports(mut self, labels: &[&str]) -> Self {
        self.exports = labels.iter().map(|it| it.to_string()).collect();
        self
    }

    pub fn string(mut self, label: &str, text: impl AsRef<[u8]>) -> Self {
        self.strings.push((label.into(), text.as_ref().into()));
        self
    }

    pub fn more_locals(mut self, count: usize) -> Self {
        self.extra_locals = count;
        self
    }

    /// `methods` is as in `doit=label draw=label`.
    pub fn class(self, name: &str, number: u16, superclass: Option<u16>, methods: &str) -> Self {
        self.object(name, Some(number), superclass.unwrap_or(NO_CLASS), methods)
    }

    pub fn instance(self, name: &str, class: u16, methods: &str) -> Self {
        self.object(name, None, class, methods)
    }

    fn object(mut self, name: &str, class: Option<u16>, superclass: u16, methods: &str) -> Self {
        let pairs = methods
            .split_whitespace()
            .map(|it| it.split_once('=').unwrap());
        self.objects.push(Definition {
            name: name.into(),
            class,
            superclass,
            methods: pairs.map(|(a, b)| (a.into(), b.into())).collect(),
        });
        self.string(&format!("{name}.name"), name)
    }

    pub fn assemble(&self) -> Vec<u8> {
        let mut labels = Labels::new();
        self.pass(&mut labels, false);
        self.pass(&mut labels, true)
    }

    fn pass(&self, labels: &mut Labels, is_last: bool) -> Vec<u8> {
        let known = labels.clone();
        let address = |label: &str| match known.get(label) {
            None if is_last => panic!("no label {label}"),
            address => address.copied().unwrap_or(0),
        };
        let (mut out, mut names) = (Vec::new(), Vec::new());
        script::write_block(&mut out, BlockKind::Code, |out| {
            let lines = self.code.split([';', '\n']).map(str::trim);
            for line in lines.filter(|line| !line.is_empty()) {
                match line.strip_suffix(':') {
                    Some(label) => drop(labels.insert(label.into(), out.len() as u16)),
                    None => instruction(line, out.len(), address).encode(out),
                }
            }
        });
        script::write_block(&mut out, BlockKind::Strings, |out| {
            for (label, text) in &self.strings {
                labels.insert(label.clone(), out.len() as u16);
                out.extend(text.iter().chain(&[0]));
            }
        });
        for definition in &self.objects {
            let at = (out.len() + script::BLOCK_HEADER_SIZE + script::OBJECT_HEADER_SIZE) as u16;
            labels.insert(definition.name.clone(), at);
            names.push(at + 6);
            script::write_object(&mut out, &definition.object(address));
        }
        let exports = self.exports.iter().map(|it| address(it)).collect();
        for (kind, words) in [
            (BlockKind::Exports, exports),
            (BlockKind::Relocations, names),
        ] {
            script::write_block(&mut out, kind, |out| {
                out.push_u16(words.len() as u16);
                words.iter().for_each(|&word| out.push_u16(word));
            });
        }
        let locals = vec![0; 2 * (usize::from(LOCALS) + self.extra_locals)];
        script::write_block(&mut out, BlockKind::Locals, |out| out.extend(locals));
        out.push_u16(0);
        out
    }
}

impl Definition {
    fn object(&self, address: impl Fn(&str) -> u16) -> Object {
        let properties = ["species", "superClass", "-info-", "name", "x", "y"];
        let (species, info) = self
            .class
            .map_or((self.superclass, 0), |it| (it, INFO_CLASS));
        let name = address(&format!("{}.name", self.name));
        let method = |(name, label): &(String, String)| script::Method {
            selector: selector(name),
            address: address(label),
        };
        Object {
            address: 0,
            is_class: self.class.is_some(),
            values: vec![species, self.superclass, info, name, 0, 0],
            selectors: self
                .class
                .map_or(Vec::new(), |_| properties.map(selector).into()),
            methods: self.methods.iter().map(method).collect(),
        }
    }
}

fn instruction(line: &str, at: usize, address: impl Fn(&str) -> u16) -> Instruction {
    static OPS: std::sync::LazyLock<HashMap<String, Op>> =
        std::sync::LazyLock::new(|| Op::all().map(|op| (op.to_string(), op)).collect());
    let mut words = line.split_whitespace();
    let op = *OPS.get(words.next().unwrap()).expect(line);
    let mut operands = [0; 3];
    for (operand, kind) in operands.iter_mut().zip(op.operands()) {
        let word = words.next().expect(line);
        *operand = match (kind, word.parse::<i32>(), word.strip_prefix('#')) {
            (_, Ok(number), _) => number as u16,
            (_, _, Some(name)) => selector(name),
            (Operand::Relative, ..) => address(word).wrapping_sub((at + op.size(false)) as u16),
            _ => kernel::number(word).expect(line),
        };
    }
    let short = false;
    Instruction {
        op,
        operands,
        short,
    }
}

/// The scripts, numbered from 0, and their class table.
pub fn game(scripts: &[Script]) -> Resources {
    let mut resources = Resources::new();
    let mut classes = Vec::new();
    for (number, script) in (0..).zip(scripts) {
        resources.insert(ResourceId::new(Kind::Script, number), script.assemble());
        for class in script.objects.iter().filter_map(|it| it.class) {
            classes.resize(classes.len().max(usize::from(class) + 1), 0);
            classes[usize::from(class)] = number;
        }
    }
    resources.insert(vocab::CLASS_TABLE, vocab::class_table::write(&classes));
    resources
}
