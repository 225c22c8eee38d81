//! Random bytecode, of kinds that no compiler writes, must do the same on both paths.
//!
//! `SCI_TEST_SEEDS=FIRST..END` tries other programs than the usual ones.

use std::fmt::Write;
use std::ops::Range;

use sci::host::HeadlessHost;
use sci::machine::Random;
use sci::machine::memory::SIZE;
use sci::{Execution, Fault, Machine, Options};
use sci_format::opcode::Op;
use sci_format::resource::Resources;

use crate::assembler::{Script, game};

/// Routine `n` calls only those after it. Each is a procedure, an export, and a method.
const METHODS: [&str; 5] = ["play", "doit", "draw", "edit", "done"];
/// The variables that code names are few, so that it often meets the same one.
const VARIABLES: u32 = 4;
/// Globals from here on count the rounds of loops.
const COUNTERS: u32 = 20;
const RECEIVER: u32 = 19;
const SUM: u32 = 18;
const INDEX: u32 = 17;

struct Generator {
    random: Random,
    code: String,
    labels: u32,
    routine: usize,
    /// Of the loops around the code.
    nesting: u32,
    budget: u32,
}

macro_rules! emit {
    ($generator:expr, $($text:tt)*) => {{
        let line = format!($($text)*);
        writeln!($generator.code, "{line}").unwrap()
    }};
}

impl Generator {
    fn below(&mut self, count: u32) -> u32 {
        self.random.below(count)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn constant(&mut self) -> i32 {
        self.pick(&[0, 0, 1, 1, 2, 3, 4, 5, 17, -1, -2, 255, 32767, -32768])
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    /// `action` is `l`, `s`, `+` or `-`; `place` is `a` or `s`.
    fn variable(&mut self, action: &str, place: &str) {
        let (kind, number) = (self.pick(&["g", "l", "t", "p"]), self.below(VARIABLES));
        match self.below(8) {
            0 => {
                let names = [
                    ("la", "pToa"),
                    ("ls", "pTos"),
                    ("sa", "aTop"),
                    ("ss", "sTop"),
                ];
                let more = [
                    ("+a", "ipToa"),
                    ("+s", "ipTos"),
                    ("-a", "dpToa"),
                    ("-s", "dpTos"),
                ];
                let key = format!("{action}{place}");
                let name = names.iter().chain(&more).find(|it| it.0 == key).unwrap().1;
                emit!(self, "{name} {}", self.pick(&[8, 10]));
            }
            1 | 2 => {
                if (action, place) == ("s", "a") {
                    emit!(self, "push");
                }
                match self.below(3) {
                    0 => emit!(self, "ldi {}", self.below(4)),
                    1 => emit!(self, "lag {INDEX}"),
                    _ => emit!(self, "push; ldi 3; and"),
                }
                emit!(self, "{action}{place}{kind}i {number}");
            }
            _ => emit!(self, "{action}{place}{kind} {number}"),
        }
    }

    /// Leaves one more word on the stack.
    fn push(&mut self, depth: u32) {
        match self.below(14) {
            0..3 => self.variable("l", "s"),
            3 => {
                let action = self.pick(&["+", "-"]);
                self.variable(action, "s");
            }
            4..6 => emit!(self, "pushi {}", self.constant()),
            6 if depth > 0 => emit!(self, "dup"),
            7 => emit!(
                self,
                "{}",
                self.pick(&["push0", "push1", "push2", "pushSelf", "lofss one"])
            ),
            8 => emit!(self, "push"),
            _ => {
                self.value(depth);
                emit!(self, "push");
            }
        }
    }

    fn operator(&mut self, comparison: bool) -> Op {
        let ops = Op::all().filter(|op| op.is_binary() && op.is_comparison() == comparison);
        let ops: Vec<_> = ops.collect();
        match self.pick(&ops) {
            Op::Div | Op::Mod if self.below(16) > 0 => Op::Add,
            op => op,
        }
    }

    fn condition(&mut self, depth: u32) {
        if self.below(4) == 0 {
            return self.value(depth);
        }
        self.push(depth);
        self.value(depth + 1);
        emit!(self, "{}", self.operator(true));
        if self.below(5) == 0 {
            let end = self.label();
            emit!(self, "bnt {end}; pprev");
            self.value(depth + 1);
            emit!(self, "{}; {end}:", self.operator(true));
        }
    }

    /// Leaves the stack as it is. `depth` words of it may be read.
    fn value(&mut self, depth: u32) {
        self.budget = self.budget.saturating_sub(1);
        let kinds = if self.budget == 0 { 8 } else { 32 };
        match self.below(kinds) {
            0..3 => emit!(self, "ldi {}", self.constant()),
            3..6 => self.variable("l", "a"),
            6 => emit!(
                self,
                "{}",
                self.pick(&["selfID", "lofsa two", "lea 4 1", "class 1"])
            ),
            7 => {}
            8..12 => {
                self.push(depth);
                self.value(depth + 1);
                emit!(self, "{}", self.operator(false));
            }
            12 => self.condition(depth),
            13 | 14 => {
                self.condition(depth);
                emit!(self, "{}", self.pick(&["not", "not", "neg", "bnot"]));
            }
            15 | 16 => {
                self.value(depth);
                self.variable("s", "a");
            }
            17 => {
                self.push(depth);
                self.value(depth + 1);
                match self.below(3) {
                    0 => emit!(self, "toss"),
                    _ => self.variable("s", "s"),
                }
            }
            18 => {
                let action = self.pick(&["+", "-"]);
                self.variable(action, "a");
            }
            19..23 => self.choice(depth),
            23 if self.below(2) == 0 => self.countdown(depth),
            23 => self.switch(depth),
            24 => self.repeat(depth),
            25 | 26 => self.call(depth),
            27 | 28 => self.send(depth),
            29 => self.kernel(depth),
            30 if self.below(4) == 0 => self.leave(depth),
            _ => self.statements(depth),
        }
    }

    fn statements(&mut self, depth: u32) {
        for _ in 0..=self.below(3) {
            self.value(depth);
            match self.below(12) {
                0..5 => emit!(self, "push; lsg {SUM}; ldi 31; mul; add; sag {SUM}"),
                5 => emit!(self, "push; ldi 3; and; sag {INDEX}"),
                _ => {}
            }
        }
    }

    fn choice(&mut self, depth: u32) {
        let (other, end) = (self.label(), self.label());
        for _ in 0..=self.below(2) {
            self.condition(depth);
            emit!(self, "{} {other}", self.pick(&["bt", "bnt"]));
        }
        // Both ways may push, as when an argument is chosen.
        let pushes = self.below(4) == 0;
        if pushes {
            self.push(depth);
            emit!(self, "jmp {end}; {other}:");
            self.push(depth);
            emit!(self, "{end}:; {}", self.operator(false));
            return;
        }
        self.value(depth);
        emit!(
            self,
            "{}; {other}:",
            self.pick(&["", "", &format!("jmp {end}"), "ret"])
        );
        self.value(depth);
        emit!(self, "{end}:");
    }

    fn switch(&mut self, depth: u32) {
        let end = self.label();
        self.push(depth);
        for _ in 0..self.below(8) {
            let next = self.label();
            emit!(
                self,
                "dup; ldi {}; eq?; bnt {next}",
                self.below(9) as i32 - 2
            );
            self.value(depth + 1);
            emit!(self, "jmp {end}; {next}:");
        }
        emit!(self, "{end}:; toss");
    }

    /// A `switch` that keeps its subject in a variable, and mostly counts it down.
    fn countdown(&mut self, depth: u32) {
        let end = self.label();
        self.value(depth);
        emit!(self, "push; ldi 7; and; sat 3");
        for _ in 0..self.below(9) {
            let next = self.label();
            emit!(self, "bt {next}");
            self.value(depth);
            let test = self.pick(&["-at 3", "-at 3", "-at 3", "lat 3", "push2; lat 3; ne?"]);
            emit!(self, "jmp {end}; {next}:; {test}");
        }
        emit!(self, "{end}:");
    }

    /// Returns with the operands still on the stack, through code that others share.
    fn leave(&mut self, depth: u32) {
        self.condition(depth);
        let (branch, tail) = (self.pick(&["bt", "bnt"]), self.pick(&["tail", "end"]));
        emit!(self, "{branch} {tail}{}", self.routine);
    }

    fn repeat(&mut self, depth: u32) {
        let counter = COUNTERS + 2 * (4 * self.routine as u32 + self.nesting);
        if self.nesting == 3 {
            return;
        }
        let (top, end, limit) = (self.label(), self.label(), counter + 1);
        emit!(self, "pushi 0; ssg {counter}; pushi 2; ssg {limit}");
        let step = [
            format!("+ag {counter}"),
            format!("lsg {counter}; lag {limit}; add; sag {counter}"),
        ];
        let bound = [format!("lag {limit}"), "ldi 3".into()];
        let (step, bound) = (
            &step[self.below(2) as usize],
            &bound[self.below(2) as usize],
        );
        let test = match self.below(2) {
            0 => format!("lsg {counter}; {bound}; lt?"),
            _ => format!("{bound}; push; lag {counter}; ugt?"),
        };
        let (head, tail) = match self.below(2) {
            0 => (format!("{test}; bnt {end}"), format!("jmp {top}")),
            _ => (String::new(), format!("{test}; bt {top}")),
        };
        emit!(self, "{top}:; {head}");
        self.nesting += 1;
        self.statements(depth);
        self.nesting -= 1;
        emit!(self, "{step}; {tail}; {end}:");
    }

    /// Pushes a count and arguments, and gives the words of the arguments.
    fn arguments(&mut self, depth: u32, count: u32) -> u32 {
        match self.below(4) {
            0 => emit!(self, "ldi {count}; push"),
            _ => emit!(self, "pushi {count}"),
        }
        (0..count).for_each(|index| self.push(depth + 1 + index));
        count
    }

    fn rest(&mut self) {
        if self.below(4) == 0 {
            emit!(self, "&rest {}", 1 + self.below(3));
        }
    }

    fn callee(&mut self) -> Option<usize> {
        let later = METHODS.len() - self.routine - 1;
        (later > 0).then(|| self.routine + 1 + self.below(later as u32) as usize)
    }

    fn call(&mut self, depth: u32) {
        let Some(callee) = self.callee() else { return };
        let count = self.below(4);
        let bytes = 2 * self.arguments(depth, count);
        self.rest();
        match self.below(3) {
            0 => emit!(self, "call r{callee} {bytes}"),
            1 => emit!(self, "callb {callee} {bytes}"),
            _ => emit!(self, "calle 1 {callee} {bytes}"),
        }
    }

    fn send(&mut self, depth: u32) {
        let (messages, mut words) = (self.pick(&[1, 1, 1, 2, 3]), 0);
        for message in 0..messages {
            let callee = self.callee().filter(|_| self.below(2) == 0);
            let selector = callee.map_or(self.pick(&["x", "y"]), |it| METHODS[it]);
            match self.below(6) {
                0 => emit!(self, "pushi #{selector}; ssg 16; lsg 16"),
                _ => emit!(self, "pushi #{selector}"),
            }
            let count = self.below(3);
            words += 2 + self.arguments(depth + words + 1, count);
            // A call in a later message would take the rest for its own.
            if message == 0 && messages == 1 {
                self.rest();
            }
        }
        let receiver = format!("lag {RECEIVER}; send");
        let receivers = [
            "self",
            "super 0",
            "lofsa one; send",
            "selfID; send",
            "class 1; send",
            &receiver,
        ];
        emit!(self, "{} {}", self.pick(&receivers), 2 * words);
    }

    fn kernel(&mut self, depth: u32) {
        match self.below(6) {
            0 => emit!(self, "push1; push1; callk DisposeScript 2"),
            1 | 2 => {
                let count = 2 + self.below(2);
                emit!(self, "pushi {count}; lea 0 0; push; lsg {INDEX}");
                (2..count).for_each(|_| self.push(depth + 3));
                emit!(self, "callk StrAt {}", 2 * count);
            }
            _ => {
                self.arguments(depth, 1);
                self.rest();
                emit!(self, "callk {} 2", self.pick(&["Abs", "IsObject", "Sqrt"]));
            }
        }
    }

    fn script(&mut self) -> Script {
        for routine in 0..METHODS.len() {
            (self.routine, self.budget) = (routine, 40);
            emit!(self, "r{routine}:; link 8");
            if routine == 0 {
                emit!(self, "lofsa two; sag {RECEIVER}");
            }
            self.statements(0);
            self.statements(0);
            emit!(self, "tail{routine}:");
            self.budget = 0;
            self.statements(0);
            emit!(self, "end{routine}:; ret");
        }
        Script::new(&std::mem::take(&mut self.code))
    }
}

pub fn generate(seed: u64) -> Resources {
    let mut generator = Generator {
        random: Random::new(seed),
        code: String::new(),
        labels: 0,
        routine: 0,
        nesting: 0,
        budget: 0,
    };
    let methods = "play=r0 doit=r1 draw=r2 edit=r3 done=r4";
    let objects = |script: Script| {
        let script = script.exports(&["one", "r1", "r2", "r3", "r4"]);
        script.instance("one", 0, "edit=r4").instance("two", 0, "")
    };
    let main = objects(generator.script()).class("Base", 0, None, methods);
    let other = objects(generator.script()).class("Derived", 1, Some(0), "doit=r1 done=r4");
    game(&[main, other])
}

/// The heap that a program leaves, and its fault.
fn outcome(resources: &Resources, execution: Execution) -> (Vec<u8>, Option<Fault>) {
    let options = Options {
        execution,
        ..Options::default()
    };
    let host = Box::new(HeadlessHost::captured().0);
    let mut machine = Machine::new(resources.clone(), host, options).unwrap();
    let fault = machine.run().err();
    (
        machine.memory.bytes(machine.heap.start(), SIZE).to_vec(),
        fault,
    )
}

pub fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(seeds) = std::env::var("SCI_TEST_SEEDS") else {
        return usual;
    };
    let (first, end) = seeds.split_once("..").expect("FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn random_programs_do_the_same_on_both_paths() {
    let (seeds, mut faults) = (seeds(0..150), 0);
    for seed in seeds.clone() {
        let resources = generate(seed);
        let (fast, plain) = (
            outcome(&resources, Execution::Fast),
            outcome(&resources, Execution::Plain),
        );
        assert_eq!(fast.1, plain.1, "seed {seed}");
        assert!(fast.0 == plain.0, "seed {seed}: the heaps differ");
        faults += u64::from(plain.1.is_some());
    }
    let count = seeds.end - seeds.start;
    assert!(
        count < 100 || (1..count / 2).contains(&faults),
        "{faults} programs fault"
    );
}
