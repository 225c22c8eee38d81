//! The state of one procedure or method while it is written, and its outline.

use super::PADDING_WORDS;
use super::plan::{Block, METHODS, Object, Plan, Signature, Variable};
use crate::net::random::Random;

/// How deep forms nest within a statement.
pub const DEPTH: usize = 4;

/// Values at which operands change width, signs flip or shifts wrap.
const EDGES: [&str; 18] = [
    "-1", "-2", "15", "16", "17", "33", "127", "128", "-128", "-129", "255", "256", "32767",
    "-32768", "$8001", "$ffff", "%101", "`A",
];

pub struct Writer<'a> {
    pub plan: &'a Plan,
    pub random: &'a mut Random,
    pub script: usize,
    pub signature: Signature,
    /// The object, and the index of the method.
    pub method: Option<(&'a Object, usize)>,
    /// The required parameters.
    pub parameters: Block,
    pub temporaries: Block,
    /// The temporaries that count loops, hold receivers and hold selectors.
    pub extra_temporaries: Vec<String>,
    /// The counters that the enclosing loops have set.
    pub counters: Vec<String>,
    /// Whether each loop that a jump could reach may be left by `break`. The innermost is last.
    pub loops: Vec<bool>,
    /// Operands used lately. Repeating them tempts an optimiser to reuse a stale value.
    pub recent: Vec<String>,
    /// Compound forms that may still be written.
    pub budget: usize,
}

pub fn constant(random: &mut Random) -> String {
    match random.below(20) {
        0..13 => random.below(5).to_string(),
        13..16 => random.one_of(&EDGES).to_owned(),
        16..19 => (random.below(40) as i16 - 10).to_string(),
        _ => (random.word() as i16).to_string(),
    }
}

/// At least two characters. Some are equal to others, or are their tails.
pub fn text(random: &mut Random) -> &'static str {
    random.one_of(&[
        "\"ab\"",
        "{ab}",
        "\"cab\"",
        "\"x__y\"",
        "{one two}",
        "\"two\"",
    ])
}

pub fn declaration(variable: &Variable) -> String {
    match variable.size {
        1 => variable.name.clone(),
        size => format!("[{} {size}]", variable.name),
    }
}

impl<'a> Writer<'a> {
    pub fn new(
        plan: &'a Plan,
        random: &'a mut Random,
        script: usize,
        signature: Signature,
        method: Option<(&'a Object, usize)>,
    ) -> Self {
        let count = random.below(4);
        Writer {
            parameters: Block::new(random, "a", signature.required, 0),
            temporaries: Block::new(random, "t", count, 20),
            budget: random.weighted(&[(3, 3), (5, 12), (4, 25), (1, 70)]),
            plan,
            random,
            script,
            signature,
            method,
            extra_temporaries: Vec::new(),
            counters: Vec::new(),
            loops: Vec::new(),
            recent: Vec::new(),
        }
    }

    pub fn is_main(&self) -> bool {
        self.signature.rank == usize::MAX
    }

    pub fn routine(mut self, kind: &str, name: &str) -> String {
        let mut code = self.set_temporaries();
        while self.budget > 3 {
            code += &(self.statement(DEPTH) + "\n");
        }
        if self.random.percent(60) {
            code += &self.record_temporaries();
        }
        self.budget += 3;
        code += &match self.random.below(4) {
            0 => format!("(return {})", self.value(DEPTH)),
            1 => format!("{} (return)", self.value(DEPTH)),
            _ => self.value(DEPTH),
        };
        self.outline(kind, name, &code)
    }

    /// Calls every procedure and method among its statements, then runs `report`.
    pub fn main(mut self, report: &str) -> String {
        let plan = self.plan;
        let mut code = self.set_temporaries();
        for index in 0..2 {
            code += &format!("(= [held{} {index}] {})\n", plan.tag, self.lasting_object());
        }
        let mut calls = Vec::new();
        for procedure in &plan.procedures {
            calls.push((procedure.name.clone(), procedure.signature));
        }
        for object in 0..plan.objects.len() {
            for (name, signature) in METHODS.iter().zip(plan.methods) {
                calls.push((format!("{} {name}:", self.object_name(object)), signature));
            }
        }
        while !calls.is_empty() {
            let (callee, signature) = calls.swap_remove(self.random.below(calls.len()));
            code += &format!(
                "(Show ({callee}{}))\n",
                self.arguments(signature.required, 0)
            );
            if self.budget > 0 && self.random.percent(30) {
                code += &(self.statement(DEPTH) + "\n");
            }
            if plan.has_overlay && self.random.percent(15) {
                let overlay = plan.first_script + plan.scripts() - 1;
                code += &format!("(DisposeScript {overlay})\n");
            }
        }
        code += &(self.record_temporaries() + report);
        self.extra_temporaries.push("i".to_owned());
        self.outline("procedure", "Main", &code)
    }

    pub fn extra_temporary(&mut self, name: String) -> String {
        if !self.extra_temporaries.contains(&name) {
            self.extra_temporaries.push(name.clone());
        }
        name
    }

    fn temporary_words(&self) -> Vec<String> {
        let words = self.temporaries.variables.iter().flat_map(|variable| {
            (0..variable.size).map(|index| match index {
                0 => variable.name.clone(),
                _ => format!("[{} {index}]", variable.name),
            })
        });
        words.collect()
    }

    fn set_temporaries(&mut self) -> String {
        let words = self.temporary_words().into_iter();
        words
            .map(|word| format!("(= {word} {})\n", constant(self.random)))
            .collect()
    }

    /// Makes the last values of the temporaries show in the output.
    fn record_temporaries(&mut self) -> String {
        let (tag, words) = (&self.plan.tag, self.temporary_words().join(" "));
        format!("(= sum{tag} (+ (* sum{tag} 3) 1 {words}))\n")
    }

    fn outline(self, kind: &str, name: &str, code: &str) -> String {
        let mut variables: Vec<_> = (0..self.signature.named)
            .map(|it| format!("a{it}"))
            .collect();
        let mut temporaries: Vec<_> = self.temporaries.variables.iter().map(declaration).collect();
        if self.signature.rank == usize::MAX && self.random.percent(15) {
            temporaries.insert(0, format!("[padding {PADDING_WORDS}]"));
        }
        temporaries.extend(self.extra_temporaries);
        if !temporaries.is_empty() {
            variables.push("&tmp".to_owned());
            variables.extend(temporaries);
        }
        format!("({kind} ({name} {})\n{code})\n", variables.join(" "))
    }
}
