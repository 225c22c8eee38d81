//! Statements, conditionals, loops and jumps. Where `for_value` is set, the form's value is used.

use super::expression::Rule;
use super::routine::Writer;

/// Deeper loops would mostly make programs that run too long.
const MAX_LOOP_DEPTH: usize = 3;

impl<'a> Writer<'a> {
    /// One or two forms whose value is dropped.
    pub fn statement(&mut self, depth: usize) -> String {
        if depth == 0 || self.budget == 0 {
            return self.assignment(0);
        }
        let jumps = if self.loops.is_empty() { 2 } else { 12 };
        let rules: [(usize, Rule<'a>); 9] = [
            (22, Self::assignment),
            (9, Self::show),
            (4, Self::call),
            (7, Self::send_for_effect),
            (2, Self::keep_object),
            (4, Self::value),
            (14, |writer, depth| writer.choice(depth, false)),
            (11, |writer, depth| writer.iteration(depth, false)),
            (jumps, Self::conditional_jump),
        ];
        self.apply(&rules, depth)
    }

    fn body(&mut self, depth: usize, for_value: bool) -> String {
        let count = if for_value {
            self.random.weighted(&[(7, 0), (2, 1), (1, 2)])
        } else {
            self.random.weighted(&[(1, 0), (8, 1), (5, 2), (2, 4)])
        };
        let mut forms: Vec<_> = (0..count).map(|_| self.statement(depth)).collect();
        if for_value {
            forms.push(self.value(depth));
        }
        forms.join(" ")
    }

    /// Bodies that sometimes end alike, or differ only in one operand of their last form.
    fn branches(&mut self, count: usize, depth: usize, for_value: bool) -> Vec<String> {
        let (before, after) = match self.random.below(10) {
            0 => (String::new(), format!(" {}", self.assignment(depth))),
            1 => (format!("(= {} ", self.place(0)), ")".to_owned()),
            2 => ("(Show (- ".to_owned(), format!(" {}))", self.operand())),
            3 => (format!("({} pb: ", self.object(0)), " pa?)".to_owned()),
            _ => return (0..count).map(|_| self.branch(depth, for_value)).collect(),
        };
        let branch = |_| {
            let start = self.body(depth.min(1), false);
            format!("{start} {before}{}{after}", self.operand())
        };
        (0..count).map(branch).collect()
    }

    fn branch(&mut self, depth: usize, for_value: bool) -> String {
        let body = self.body(depth, for_value);
        let chance = if self.loops.is_empty() { 4 } else { 15 };
        if self.random.percent(chance) {
            return format!("{body} {}", self.jump(depth));
        }
        body
    }

    pub fn choice(&mut self, depth: usize, for_value: bool) -> String {
        let has_else = self.random.percent(55);
        let kind = self
            .random
            .weighted(&[(9, "if"), (3, "cond"), (5, "switch"), (1, "switchto")]);
        let count = if kind == "if" {
            1
        } else {
            self.random.weighted(&[(2, 1), (5, 2), (4, 3), (1, 6)])
        };
        let mut bodies = self.branches(count + usize::from(has_else), depth, for_value);
        match kind {
            "if" => return format!("(if {} {})", self.test(depth + 1), bodies.join(" else ")),
            "switchto" => {
                return format!(
                    "(switchto {} ({}))",
                    self.subject(depth),
                    bodies.join(") (")
                );
            }
            _ => {}
        }
        let otherwise = bodies.split_off(count);
        let mut text = match kind {
            "cond" => "(cond".to_owned(),
            _ => format!("(switch {}", self.subject(depth)),
        };
        let first_case = self.random.weighted(&[(6, 0), (3, 1), (1, 2)]);
        for (index, body) in (first_case..).zip(&bodies) {
            let label = match kind {
                "cond" => self.test(depth + 1),
                _ if self.random.percent(75) => index.to_string(),
                _ => self.value(depth),
            };
            text += &format!(" ({label} {body})");
        }
        text.extend(otherwise.iter().map(|body| format!(" (else {body})")));
        text + ")"
    }

    /// A value that often matches a case.
    fn subject(&mut self, depth: usize) -> String {
        match self.random.below(5) {
            0 => format!("(& {} 3)", self.value(depth)),
            1 => format!("(mod {} 3)", self.value(depth)),
            2 => self.value(depth),
            _ => self.operand(),
        }
    }

    pub fn iteration(&mut self, depth: usize, for_value: bool) -> String {
        if self.counters.len() == MAX_LOOP_DEPTH {
            return self.assignment(depth);
        }
        let counter = self.extra_temporary(format!("i{}", self.counters.len()));
        let limit = match self.random.below(8) {
            0 if !self.is_main() => "argc".to_owned(),
            1 => format!("(& {} 3)", self.operand()),
            _ => (self
                .random
                .weighted(&[(1, 0), (2, 1), (5, 2), (6, 3), (2, 5)]))
            .to_string(),
        };
        self.counters.push(counter.clone());
        // What a jump means in a loop's own test or step is not defined.
        let outer = std::mem::take(&mut self.loops);
        let (start, head) = self.loop_head(&counter, &limit, depth, for_value);
        self.loops = outer;
        self.loops.push(!for_value);
        self.budget += 2;
        let body = self.body(depth.max(1), false);
        self.loops.pop();
        self.counters.pop();
        if for_value && !start.is_empty() {
            return format!("(if TRUE {start} ({head} {body}))");
        }
        format!("{start} ({head} {body})")
    }

    /// What comes before the loop, and the loop up to its body.
    fn loop_head(
        &mut self,
        i: &str,
        limit: &str,
        depth: usize,
        for_value: bool,
    ) -> (String, String) {
        let zero = format!("(= {i} 0)");
        let head = match self.random.below(14) {
            0 => format!("for ((= {i} {limit})) {i} ((-- {i}))"),
            1 => format!("for ((= {i} {limit})) (>= {i} 0) ((-= {i} 2))"),
            2 => format!("for ({zero}) (!= {i} 3) ((++ {i}))"),
            3 => format!(
                "for ((= {i} -2)) (<= {i} {limit}) ((+= {i} 2) {})",
                self.statement(depth)
            ),
            4 => format!(
                "for ({zero}) (and (u< {i} {limit}) {}) ((++ {i}))",
                self.test(depth)
            ),
            5 => format!("for ((= {i} 32766)) (> {i} 0) ((++ {i}))"),
            6 => return (zero, format!("for () (< (++ {i}) {limit}) ()")),
            7 => return (zero, format!("while (not (> (++ {i}) {limit}))")),
            8 => return (format!("(= {i} (+ {limit} 1))"), format!("while (-- {i})")),
            9 if !for_value => return (zero, format!("repeat (breakif (> (++ {i}) {limit}))")),
            10 => {
                // The body may change this counter too; the loop's own one makes it end.
                let shared = self.scalar();
                let test = format!("(and (< {shared} {limit}) (< {i} 5))");
                format!("for ({zero} (= {shared} 0)) {test} ((++ {i}) (++ {shared}))")
            }
            _ => format!("for ({zero}) (< {i} {limit}) ((++ {i}))"),
        };
        (String::new(), head)
    }

    /// Whether to break rather than continue, and the level as it is written.
    fn loop_target(&mut self) -> Option<(bool, String)> {
        if self.loops.is_empty() || self.random.percent(10) {
            return None;
        }
        let level = self.random.between(1, self.loops.len());
        let breaks = self.loops[self.loops.len() - level] && self.random.percent(50);
        let is_implied = level == 1 && self.random.percent(80);
        Some((
            breaks,
            if is_implied {
                String::new()
            } else {
                format!(" {level}")
            },
        ))
    }

    /// The main procedure never returns early: its report comes last.
    fn jump(&mut self, depth: usize) -> String {
        match self.loop_target() {
            Some((true, level)) => format!("(break{level})"),
            Some((false, level)) => format!("(continue{level})"),
            None if self.is_main() => self.operand(),
            None if self.random.percent(25) => format!("{} (return)", self.value(depth)),
            None => format!("(return {})", self.value(depth)),
        }
    }

    fn conditional_jump(&mut self, depth: usize) -> String {
        let test = self.test(depth + 1);
        match self.loop_target() {
            Some((true, level)) if self.random.percent(60) => format!("(breakif {test}{level})"),
            Some((false, level)) if self.random.percent(60) => format!("(contif {test}{level})"),
            None if !self.is_main() && self.random.percent(25) => format!("(if {test} (return))"),
            _ => format!("(if {test} {})", self.jump(depth)),
        }
    }

    /// Leaves from the middle of an expression, with its operands on the stack.
    pub fn value_or_jump(&mut self, depth: usize) -> String {
        if self.loops.is_empty() && self.random.percent(70) {
            return self.value(depth);
        }
        let (test, jump, value) = (self.test(depth + 1), self.jump(depth), self.value(depth));
        match self.random.below(3) {
            0 => format!("(if {test} {jump} else {value})"),
            1 => format!("(if {test} {value} else {jump})"),
            _ => format!("(switch {test} (1 {jump}) (else {value}))"),
        }
    }
}
