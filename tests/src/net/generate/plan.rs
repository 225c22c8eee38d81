//! What a program declares, settled before any code is written so that code can refer to all of it.

use crate::net::random::Random;

/// The methods of the root class, which therefore every object has.
pub const METHODS: [&str; 3] = ["ma", "mb", "mc"];
/// The numeric properties of the root class.
pub const PROPERTIES: [&str; 3] = ["pa", "pb", "pc"];
pub const MAX_SCRIPTS: usize = 3;
/// No signature requires more arguments, so this many suit a method chosen at run time.
pub const MAX_REQUIRED: usize = 2;

/// Adjacent numeric variables. Any of them may be indexed to reach any other.
#[derive(Clone, Default)]
pub struct Block {
    pub variables: Vec<Variable>,
    pub words: usize,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub offset: usize,
    pub size: usize,
}

#[derive(Clone, Copy)]
pub struct Signature {
    pub named: usize,
    /// Every caller passes at least this many arguments.
    pub required: usize,
    /// A routine calls freely only those of lower rank, so that the program ends.
    pub rank: usize,
}

pub struct Procedure {
    pub name: String,
    pub script: usize,
    pub signature: Signature,
}

pub struct Object {
    pub name: String,
    pub script: usize,
    pub is_class: bool,
    pub superclass: Option<usize>,
    /// The numeric ones, inherited first.
    pub properties: Vec<String>,
}

pub struct Plan {
    /// Ends each name that the whole build sees, so that several programs can share a build.
    pub tag: String,
    pub first_script: usize,
    pub globals: Block,
    /// One block a script.
    pub locals: Vec<Block>,
    /// The last script has no classes, and the main procedure disposes of it now and then.
    pub has_overlay: bool,
    pub procedures: Vec<Procedure>,
    pub methods: [Signature; METHODS.len()],
    pub objects: Vec<Object>,
}

impl Block {
    pub fn new(random: &mut Random, prefix: &str, count: usize, array_chance: usize) -> Self {
        let mut block = Block::default();
        for index in 0..count {
            let is_array = random.percent(array_chance);
            let size = if is_array { random.between(2, 4) } else { 1 };
            block.push(format!("{prefix}{index}"), size);
        }
        block
    }

    pub fn push(&mut self, name: String, size: usize) {
        let offset = self.words;
        self.variables.push(Variable { name, offset, size });
        self.words += size;
    }
}

impl Signature {
    fn new(random: &mut Random, rank: usize) -> Self {
        let required = random.between(0, MAX_REQUIRED);
        Signature {
            named: required + usize::from(random.percent(25)),
            required,
            rank,
        }
    }
}

impl Plan {
    pub fn new(random: &mut Random, tag: String, first_script: usize) -> Self {
        let scripts = random.between(1, MAX_SCRIPTS);
        let locals = (0..scripts).map(|script| {
            let count = random.between(2, 4);
            Block::new(random, &format!("l{script}x"), count, 35)
        });
        let locals = locals.collect();
        let procedures = (0..random.between(1, 4)).map(|index| Procedure {
            name: format!("Proc{index}"),
            script: random.below(scripts),
            signature: Signature::new(random, 2 * index),
        });
        let mut plan = Plan {
            procedures: procedures.collect(),
            globals: Block::new(random, &format!("g{tag}x"), 4, 35),
            tag,
            first_script,
            locals,
            has_overlay: scripts > 1 && random.percent(40),
            methods: std::array::from_fn(|index| Signature::new(random, 2 * index + 1)),
            objects: Vec::new(),
        };
        plan.add_objects(random);
        plan
    }

    pub fn scripts(&self) -> usize {
        self.locals.len()
    }

    pub fn is_overlay(&self, script: usize) -> bool {
        self.has_overlay && script + 1 == self.scripts()
    }

    /// An object is in the script of its class, or in a later one.
    fn add_objects(&mut self, random: &mut Random) {
        self.objects.push(Object {
            name: format!("Root{}", self.tag),
            script: 0,
            is_class: true,
            superclass: None,
            properties: PROPERTIES.map(String::from).to_vec(),
        });
        let classes = random.between(1, 3);
        for index in 1..classes + random.between(1, 3) {
            let is_class = index < classes;
            let superclass = random.below(index.min(classes));
            let last_script = self.scripts() - 1 - usize::from(is_class && self.has_overlay);
            let mut properties = self.objects[superclass].properties.clone();
            if is_class {
                properties.extend((0..random.below(3)).map(|new| format!("q{index}x{new}")));
            }
            let stem = if is_class { "Class" } else { "object" };
            self.objects.push(Object {
                name: format!("{stem}{}x{index}", self.tag),
                script: random.between(self.objects[superclass].script, last_script),
                is_class,
                superclass: Some(superclass),
                properties,
            });
        }
    }

    /// Entry 0 of a script is its main or its report procedure, and 1 is `Show` in the first.
    pub fn procedure_entry(&self, index: usize) -> usize {
        2 + index
    }

    pub fn object_entry(&self, index: usize) -> usize {
        2 + self.procedures.len() + index
    }
}
