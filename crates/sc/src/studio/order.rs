//! Whether an indexed assignment depends on the order in which its parts are worked out.

use std::collections::HashSet;

use super::code::Code;
use super::form::{Form, Shape};

impl Code<'_> {
    /// Studio works out a value before the index that it is stored at, and `sc` after.
    pub fn depends_on_order(&self, place: &Form, value: &Form) -> bool {
        let [_, index] = place.items() else {
            return false;
        };
        let is_name = |it: &Form| {
            it.text()
                .starts_with(|c: char| c.is_alphabetic() || c == '_')
        };
        let is_private = |it: &Form| self.is_own(it.text()) && !self.exposed.contains(it.text());
        // A name in capitals is taken for a constant.
        let is_shared =
            |it: &Form| is_name(it) && !is_private(it) && it.text().contains(char::is_lowercase);
        let disturbs = |writer: &Form, reader: &Form| {
            let mut assigned = HashSet::new();
            let has_effect = effects(writer, &mut assigned);
            reader.any(&|it| assigned.contains(it.text()) || has_effect && is_shared(it))
        };
        disturbs(value, index) || disturbs(index, value)
    }
}

/// Collects the variables that it assigns, and tells whether it does anything but compute.
fn effects<'f>(form: &'f Form, assigned: &mut HashSet<&'f str>) -> bool {
    let mut has_effect = false;
    if let Shape::List("()", items) = &form.shape {
        let head = items.first().map_or("", Form::text);
        let compares = ["==", "!=", "<=", ">=", "u<=", "u>="].contains(&head);
        let assigns = head.ends_with('=') && !compares || head == "++" || head == "--";
        if let (true, Some(place)) = (assigns, items.get(1)) {
            assigned.insert(place.items().first().unwrap_or(place).text());
        }
        let is_operator = !head.is_empty() && !head.contains(char::is_alphabetic);
        has_effect = assigns || !(is_operator || compares || ["mod", "not"].contains(&head));
    }
    for item in form.items() {
        has_effect |= effects(item, assigned);
    }
    has_effect
}
