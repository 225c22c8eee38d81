//! Expressions whose value is a specified number.

use super::routine::{Writer, text};

const COMPARISONS: [&str; 12] = [
    "==", "==", "!=", "!=", "<", "<=", ">", ">=", "u<", "u<=", "u>", "u>=",
];

/// Writes one kind of form, no deeper than it is told.
pub type Rule<'a> = fn(&mut Writer<'a>, usize) -> String;

impl<'a> Writer<'a> {
    pub fn value(&mut self, depth: usize) -> String {
        if depth == 0 || self.budget == 0 || self.random.percent(25) {
            return self.operand();
        }
        let rules: [(usize, Rule<'a>); 14] = [
            (18, Self::arithmetic),
            (4, Self::unary),
            (6, Self::comparison),
            (5, Self::logic),
            (12, Self::assignment),
            (5, Self::place),
            (7, Self::call),
            (8, Self::send_for_value),
            (2, Self::show),
            (3, Self::kernel_call),
            (2, Self::optional_argument),
            (9, |writer, depth| writer.choice(depth, true)),
            (1, |writer, depth| writer.iteration(depth, true)),
            (4, Self::value_or_jump),
        ];
        self.apply(&rules, depth)
    }

    /// A value that is often a comparison or a logical form.
    pub fn test(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.operand();
        }
        let rules: [(usize, Rule<'a>); 5] = [
            (10, Self::comparison),
            (4, Self::logic),
            (3, |writer, depth| format!("(not {})", writer.test(depth))),
            (2, |writer, depth| format!("(& {} 1)", writer.value(depth))),
            (5, Self::value),
        ];
        self.apply(&rules, depth)
    }

    pub fn apply(&mut self, rules: &[(usize, Rule<'a>)], depth: usize) -> String {
        self.budget = self.budget.saturating_sub(1);
        self.random.weighted(rules)(self, depth.saturating_sub(1))
    }

    fn several(&mut self, count: usize, depth: usize, rule: Rule<'a>) -> String {
        let items: Vec<_> = (0..count).map(|_| rule(self, depth)).collect();
        items.join(" ")
    }

    fn arithmetic(&mut self, depth: usize) -> String {
        if self.random.percent(55) {
            let operator = self.random.one_of(&["+", "+", "+", "*", "&", "|", "^"]);
            let count = self.random.weighted(&[(7, 2), (2, 3), (1, 5)]);
            return format!("({operator} {})", self.several(count, depth, Self::value));
        }
        let operator = self.random.one_of(&["-", "-", "-", "/", "mod", "<<", ">>"]);
        let left = self.value(depth);
        format!(
            "({operator} {left} {})",
            self.right_operand(operator, depth)
        )
    }

    fn right_operand(&mut self, operator: &str, depth: usize) -> String {
        match operator {
            "/" | "mod" if self.random.percent(60) => (self
                .random
                .one_of(&["1", "2", "3", "4", "7", "-2", "-4", "256"]))
            .to_owned(),
            "/" | "mod" => format!("(| {} 2)", self.value(depth)),
            _ => self.value(depth),
        }
    }

    fn unary(&mut self, depth: usize) -> String {
        let operator = self.random.one_of(&["not", "!", "~", "-", "neg"]);
        format!("({operator} {})", self.value(depth))
    }

    fn comparison(&mut self, depth: usize) -> String {
        if self.random.percent(4) {
            let operator = self.random.one_of(&["==", "!="]);
            return format!("({operator} {})", self.several(2, depth, Self::object));
        }
        let operator = self.random.one_of(&COMPARISONS);
        let count = self.random.weighted(&[(12, 2), (3, 3), (1, 4)]);
        format!("({operator} {})", self.several(count, depth, Self::value))
    }

    fn logic(&mut self, depth: usize) -> String {
        let operator = self.random.one_of(&["and", "or"]);
        let count = self.random.weighted(&[(1, 1), (10, 2), (4, 3)]);
        format!("({operator} {})", self.several(count, depth, Self::test))
    }

    pub fn assignment(&mut self, depth: usize) -> String {
        let place = self.place(depth);
        match self.random.below(10) {
            0..4 => format!("(= {place} {})", self.value(depth)),
            4..6 => format!("({} {place})", self.random.one_of(&["++", "--"])),
            6 => format!("(= {place} (+ {place} {}))", self.value(depth)),
            _ => {
                let operators = [
                    "+", "+", "-", "-", "*", "/", "mod", "|", "&", "^", "<<", ">>",
                ];
                let operator = self.random.one_of(&operators);
                let right = self.right_operand(operator, depth);
                format!("({operator}= {place} {right})")
            }
        }
    }

    pub fn show(&mut self, depth: usize) -> String {
        format!("(Show {})", self.value(depth))
    }

    /// Those with a pointer change a variable behind the compiler's back.
    fn kernel_call(&mut self, depth: usize) -> String {
        let byte = self.random.below(2);
        match self.random.below(8) {
            0 => format!("(Abs {})", self.value(depth)),
            1 => format!("(StrLen {})", text(self.random)),
            2 => format!("(StrAt ({} label?) {byte})", self.object(depth)),
            3 => format!("(StrAt @{} {byte})", self.variable(depth)),
            4 => format!("(IsObject {})", self.object(depth)),
            5 => {
                let object = self.random.pick(&self.plan.objects);
                let property = self.random.pick(&object.properties);
                format!("(RespondsTo {} #{property})", self.object(depth))
            }
            _ => format!(
                "(StrAt @{} {byte} {})",
                self.variable(depth),
                self.value(depth)
            ),
        }
    }

    fn optional_argument(&mut self, depth: usize) -> String {
        if self.signature.named == 0 {
            return self.value(depth);
        }
        let index = self.signature.required + self.random.below(2);
        let otherwise = self.value(depth);
        if index < self.signature.named {
            return format!("(if (> argc {index}) a{index} else {otherwise})");
        }
        format!("(if (> argc {index}) [a0 {index}] else {otherwise})")
    }
}
