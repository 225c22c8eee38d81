//! Calls, sends and the expressions that give an object.

use super::plan::{MAX_REQUIRED, METHODS, PROPERTIES};
use super::routine::Writer;

impl Writer<'_> {
    /// Each argument comes after a space.
    pub fn arguments(&mut self, required: usize, depth: usize) -> String {
        let count = required + self.random.weighted(&[(5, 0), (3, 1), (2, 2), (1, 4)]);
        let mut arguments: Vec<_> = (0..count).map(|_| self.value(depth)).collect();
        if !self.is_main() && self.random.percent(30) {
            let rest = match self.signature.named {
                named @ 1.. if self.random.percent(35) => {
                    format!("(&rest a{})", self.random.below(named))
                }
                _ => "&rest".to_owned(),
            };
            let is_last = self.random.percent(50);
            arguments.insert(
                if is_last {
                    count
                } else {
                    self.random.between(0, count)
                },
                rest,
            );
        }
        arguments
            .iter()
            .map(|argument| format!(" {argument}"))
            .collect()
    }

    pub fn call(&mut self, depth: usize) -> String {
        let plan = self.plan;
        let callee = self.random.pick(&plan.procedures);
        let arguments = self.arguments(callee.signature.required, depth);
        let call = format!("({}{arguments})", callee.name);
        if callee.signature.rank < self.signature.rank {
            return call;
        }
        format!(
            "(if fuel{0} (-- fuel{0}) {call} else {1})",
            plan.tag,
            self.operand()
        )
    }

    pub fn send_for_value(&mut self, depth: usize) -> String {
        self.send(depth, true)
    }

    pub fn send_for_effect(&mut self, depth: usize) -> String {
        self.send(depth, false)
    }

    fn send(&mut self, depth: usize, for_value: bool) -> String {
        let count = self.random.weighted(&[(6, 1), (3, 2), (2, 3)]);
        let mut messages: Vec<_> = (1..=count)
            .map(|position| self.message(depth, for_value && position == count))
            .collect();
        let separator = self.random.one_of(&[" ", ", "]);
        let inherits = self
            .method
            .filter(|(object, _)| object.superclass.is_some());
        match (self.random.below(10), inherits) {
            (0..3, Some((_, method))) => {
                let arguments = self.arguments(self.signature.required, depth);
                messages[count - 1] = format!("{}:{arguments}", METHODS[method]);
                format!("(super {})", messages.join(separator))
            }
            (3, _) if self.method.is_some() => {
                format!("(if peer (peer {}))", messages.join(separator))
            }
            (4, _) if self.callable_methods() > 0 => self.send_by_variable(messages, depth),
            _ => format!("({} {})", self.object(depth), messages.join(separator)),
        }
    }

    /// The last message takes its selector from a variable.
    fn send_by_variable(&mut self, mut messages: Vec<String>, depth: usize) -> String {
        let variable = self.extra_temporary("which".to_owned());
        let methods = &METHODS[..self.callable_methods()];
        let [first, second] = [(); 2].map(|()| self.random.one_of(methods));
        let choice = format!("(if {} #{first} else #{second})", self.test(depth));
        messages.pop();
        messages.push(format!(
            "{variable}:{}",
            self.arguments(MAX_REQUIRED, depth)
        ));
        let (receiver, messages) = (self.object(depth), messages.join(" "));
        format!("(if TRUE (= {variable} {choice}) ({receiver} {messages}))")
    }

    fn callable_methods(&self) -> usize {
        let methods = self.plan.methods.iter();
        methods
            .filter(|method| method.rank < self.signature.rank)
            .count()
    }

    fn message(&mut self, depth: usize, for_value: bool) -> String {
        let callable = self.callable_methods();
        if callable > 0 && self.random.percent(45) {
            let method = self.random.below(callable);
            let arguments = self.arguments(self.plan.methods[method].required, depth);
            return format!("{}:{arguments}", METHODS[method]);
        }
        let property = self.random.one_of(&PROPERTIES);
        if for_value || self.random.percent(20) {
            return format!("{property}{}", self.random.one_of(&["?", ":"]));
        }
        format!("{property}: {}", self.value(depth))
    }

    pub fn object(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.random.below(if depth == 0 { 7 } else { 12 }) {
            0..3 if self.method.is_some() => "self".to_owned(),
            0..5 => {
                let object = self.random.below(self.plan.objects.len());
                self.object_name(object)
            }
            5 => format!("held{}", self.plan.tag),
            6 => format!("[held{} (& {} 1)]", self.plan.tag, self.value(inner)),
            7 | 8 => {
                let test = self.test(depth);
                format!(
                    "(if {test} {} else {})",
                    self.object(inner),
                    self.object(inner)
                )
            }
            9 => format!("({} me:)", self.object(inner)),
            10 => format!("(Clone {})", self.object(inner)),
            _ => {
                let variable = self.extra_temporary("someone".to_owned());
                format!("(= {variable} {})", self.object(inner))
            }
        }
    }

    /// Another script's instance is reached through its export.
    pub fn object_name(&self, index: usize) -> String {
        let (plan, object) = (self.plan, &self.plan.objects[index]);
        if object.is_class || object.script == self.script {
            return object.name.clone();
        }
        let script = plan.first_script + object.script;
        format!("(ScriptID {script} {})", plan.object_entry(index))
    }

    /// An object that outlives the overlay.
    pub fn lasting_object(&mut self) -> String {
        let plan = self.plan;
        let index = self.random.below(plan.objects.len());
        let name = self.object_name(if plan.is_overlay(plan.objects[index].script) {
            0
        } else {
            index
        });
        if self.random.percent(30) {
            return format!("(Clone {name})");
        }
        name
    }

    pub fn keep_object(&mut self, depth: usize) -> String {
        let (tag, object) = (&self.plan.tag, self.lasting_object());
        match self.random.below(3) {
            0 if self.method.is_some() => format!("(= peer {object})"),
            0 | 1 => format!("({} peer: {object})", self.object(depth)),
            _ => format!("(= [held{tag} (& {} 1)] {object})", self.value(depth)),
        }
    }
}
