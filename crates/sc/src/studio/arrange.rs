//! Puts declarations where Sierra's syntax needs them, and numbers the exports.

use std::collections::{HashMap, HashSet};
use std::mem;

use super::form::{Form, Shape};

/// A form at the top of the file.
pub struct Declaration<'a> {
    pub head: &'a str,
    /// The form last, and before it the comments above.
    pub forms: Vec<Form>,
    /// An object's or a procedure's.
    pub name: Option<Form>,
    pub is_public: bool,
    /// What follows `of`.
    pub class: Option<Form>,
}

impl<'a> Declaration<'a> {
    pub fn new(head: &'a str, form: Form) -> Self {
        Self {
            head,
            forms: vec![form],
            name: None,
            is_public: false,
            class: None,
        }
    }
}

pub fn arrange(mut all: Vec<Declaration>, exports: Vec<(Form, u16)>) -> Vec<Form> {
    let public = public(&all, exports);
    move_into_classes(&mut all);
    // Strings become locals, which must not shift the numbers of script 0's globals.
    if let Some(last) = all.iter().rposition(|it| it.head == "local") {
        all[..=last].sort_by_key(|it| it.head == "string");
    }
    let is_preamble =
        |it: &&Declaration| ["version", "include", "use", "script", "exports"].contains(&it.head);
    let body = all.split_off(all.iter().take_while(is_preamble).count());
    let forms = |part: Vec<Declaration>| -> Vec<Form> {
        part.into_iter().flat_map(|it| it.forms).collect()
    };
    let (mut preamble, body) = (forms(all), forms(body));
    // A comment that ends the last line of the preamble stays there.
    let mut body = body.into_iter().peekable();
    preamble.extend(body.next_if(|it| matches!(it.shape, Shape::Comment(_))));
    preamble.into_iter().chain(public).chain(body).collect()
}

/// What `exports` does not list takes the free entries in order: objects, then procedures.
fn public(all: &[Declaration], mut exports: Vec<(Form, u16)>) -> Option<Form> {
    let listed: HashSet<_> = exports.iter().map(|it| it.0.text().to_owned()).collect();
    let taken: HashSet<_> = exports.iter().map(|it| it.1).collect();
    let mut public: Vec<_> = all.iter().filter(|it| it.is_public).collect();
    public.sort_by_key(|it| it.head == "procedure");
    let names = public.into_iter().filter_map(|it| it.name.clone());
    let free = (0..=u16::MAX).filter(|entry| !taken.contains(entry));
    exports.extend(names.filter(|it| !listed.contains(it.text())).zip(free));
    let span = exports.first()?.0.span.clone();
    let entry = |(name, entry): (Form, u16)| {
        let entry = Form::word(entry.to_string(), &name.span);
        [name, entry]
    };
    Some(Form::headed(
        "public",
        exports.into_iter().flat_map(entry),
        &span,
    ))
}

/// A procedure `of` a class sees its properties, as one inside an object does. If the class is
/// another script's, an object of this one that has those properties will do.
fn move_into_classes(all: &mut [Declaration]) {
    let mut homes = HashMap::new();
    let objects = || all.iter().enumerate().filter(|it| it.1.head != "procedure");
    for (index, object) in objects() {
        homes.extend(object.class.iter().map(|it| (it.text().to_owned(), index)));
    }
    for (index, object) in objects() {
        homes.extend(object.name.iter().map(|it| (it.text().to_owned(), index)));
    }
    for index in 0..all.len() {
        let Some(class) = all[index]
            .class
            .clone()
            .filter(|_| all[index].head == "procedure")
        else {
            continue;
        };
        let home = *homes.entry(class.text().into()).or_insert(index);
        let mut forms = mem::take(&mut all[index].forms);
        if home == index {
            let word = |text: String| Form::word(text, &class.span);
            let name = word(format!("procedures-of-{}", class.text()));
            let items = [name, word("of".into()), class.clone()];
            all[index].forms = vec![Form::headed("instance", items, &class.span)];
        }
        if let Some(Shape::List(_, members)) = all[home].forms.last_mut().map(|it| &mut it.shape) {
            members.append(&mut forms);
        }
    }
}
