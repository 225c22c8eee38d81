//! Completion, hover and signature help.

use std::collections::BTreeMap;
use std::iter;

use sci_format::kernel;
use sci_format::vocab::Words;
use serde_json::{Value, json};

use super::document::{Role, Sort, head};
use super::program::{LONGEST_CHAIN, Place, Program};
use super::protocol::range;
use crate::names::Keyword;
use crate::syntax::{Kind, Node};

const KERNEL_MANUAL: &str = include_str!("../../../../docs/kernel.md");

/// The protocol's kinds of completion.
const TEXT: u8 = 1;
const FUNCTION: u8 = 3;
const KEYWORD: u8 = 14;

fn completion_kind(sort: Sort) -> u8 {
    match sort {
        Sort::Method => 2,
        Sort::Procedure | Sort::Extern => FUNCTION,
        Sort::Class => 7,
        Sort::Property => 10,
        Sort::Define => 21,
        _ => 6,
    }
}

/// A call's form and its description, from the manual's tables.
fn kernel_call(name: &str) -> Option<(&'static str, String)> {
    let mut rows = KERNEL_MANUAL.lines().filter_map(|it| it.strip_prefix('|'));
    rows.find_map(|row| {
        let is_number = |it: &&str| it.starts_with(|first: char| first.is_ascii_digit());
        let mut cells = row.split('|').map(str::trim).skip_while(is_number);
        let mut forms = cells.next()?.split('`').skip(1).step_by(2);
        let form = forms.find(|it| it.split(' ').next() == Some(name))?;
        let labelled = ["Result: ", ""]
            .into_iter()
            .zip(cells)
            .filter(|it| !it.1.is_empty());
        let parts: Vec<String> = labelled
            .map(|(label, cell)| format!("{label}{cell}"))
            .collect();
        Some((form, parts.join("\n\n")))
    })
}

/// The list that is open at a place, and its items that end before it.
fn enclosing(program: &Program, at: usize) -> Option<(Node<'_>, Vec<Node<'_>>)> {
    let tree = &program.documents[0].tree;
    let before = |offset: usize| tree.token_at(offset.checked_sub(1)?);
    let token = iter::successors(before(at), |it| before(it.span().start))
        .find(|it| !it.kind().is_trivia())?;
    let outer = iter::successors(token.parent(), |it| it.parent());
    let is_closed = matches!(token.kind(), Kind::Close | Kind::CloseBracket);
    let list = outer
        .skip(is_closed.into())
        .find(|it| it.kind() == Kind::List)?;
    Some((
        list,
        list.items().take_while(|it| it.span().end < at).collect(),
    ))
}

pub fn complete(program: &Program, at: usize, words: impl FnOnce() -> Option<Words>) -> Value {
    let document = &program.documents[0];
    let token = document.tree.token_at(at.saturating_sub(1));
    let mut start = at;
    let mut offers: BTreeMap<String, (u8, &str)> = BTreeMap::new();
    match token.map(|it| (it.kind(), it.span().start)) {
        Some((Kind::Comment | Kind::Text, _)) => {}
        Some((Kind::Said, _)) => {
            let is_letter = |it: &&u8| it.is_ascii_alphanumeric() || !it.is_ascii();
            start -= document.bytes[..at]
                .iter()
                .rev()
                .take_while(is_letter)
                .count();
            offers.extend(
                words()
                    .iter()
                    .flat_map(Words::iter)
                    .map(|it| (it.0.into(), (TEXT, ""))),
            );
        }
        Some((Kind::SelectorValue | Kind::Directive | Kind::Stray, first))
            if document.bytes[first] == b'#' =>
        {
            start = first + 1;
            let members = program
                .places()
                .map(|it| program.get(it))
                .filter(|it| it.sort.is_member());
            offers.extend(members.map(|it| (it.name.clone(), (completion_kind(it.sort), ""))));
        }
        other => {
            if let Some((Kind::Word | Kind::Selector, first)) = other {
                start = first;
            }
            offers = names(program, at);
        }
    }
    let range = range(document, &(start..at));
    let item = |(label, (kind, detail)): (String, (u8, &str))| json!({"label": label, "kind": kind, "detail": detail, "textEdit": {"range": range, "newText": label}});
    offers.into_iter().map(item).collect()
}

fn names(program: &Program, at: usize) -> BTreeMap<String, (u8, &str)> {
    let mut offers = BTreeMap::new();
    let Some((list, before)) = enclosing(program, at) else {
        return offers;
    };
    let mut offer = |places: &mut dyn Iterator<Item = Place>, mark: &str| {
        for it in places.map(|it| program.get(it)) {
            offers
                .entry(format!("{}{mark}", it.name))
                .or_insert((completion_kind(it.sort), it.detail.as_str()));
        }
    };
    let is = |sort: Sort| move |it: &Place| program.get(*it).sort == sort;
    let members = || {
        program
            .object_at(0, at)
            .into_iter()
            .flat_map(|it| program.members(it))
    };
    let is_signature = list
        .parent()
        .is_some_and(|it| head(it) == "method" && it.items().nth(1) == Some(list));
    let is_receiver = |it: &&Node| match it.kind() {
        Kind::Word if matches!(it.text(), "self" | "super") => true,
        Kind::Word => program
            .callee(0, at, it.text())
            .is_some_and(|it| !matches!(program.get(it).sort, Sort::Procedure | Sort::Extern)),
        _ => true,
    };
    let is_clause = list
        .parent()
        .is_some_and(|it| matches!(head(it), "cond" | "switch") && it.items().nth(1) != Some(list));
    let receiver = before
        .first()
        .filter(is_receiver)
        .filter(|_| !is_clause && !is_signature);
    match (before.first().map(|it| it.text()), before.len()) {
        (None, _) if is_signature => offer(&mut members().filter(is(Sort::Method)), ""),
        (Some("properties"), count) if count % 2 == 1 => {
            offer(&mut members().filter(is(Sort::Property)), "")
        }
        (Some("class" | "instance"), 3) => offer(&mut program.places().filter(is(Sort::Class)), ""),
        (_, count) => {
            match receiver.map(|&it| program.receiver(it)) {
                Some(Some(object)) => offer(&mut program.members(object), ":"),
                Some(None) => offer(
                    &mut program
                        .places()
                        .filter(|&it| program.get(it).sort.is_member()),
                    ":",
                ),
                None => {}
            }
            if receiver.is_none() || count > 1 {
                let is_visible = |&it: &Place| match &program.get(it).name {
                    _ if program
                        .get(it)
                        .scope
                        .as_ref()
                        .is_some_and(|scope| it.0 > 0 || !scope.contains(&(at - 1))) =>
                    {
                        false
                    }
                    _ if program.get(it).sort.is_member() => false,
                    name if count == 0 => program.callee(0, at, name) == Some(it),
                    name => program.value(0, at, name) == Some(it),
                };
                offer(&mut program.places().filter(is_visible), "");
                offer(&mut members().filter(is(Sort::Property)), "");
            }
            if count == 0 {
                offers.extend(kernel::all().map(|it| (it.0.into(), (FUNCTION, "kernel call"))));
                let keywords = Keyword::primitives()
                    .chain(["self", "super"])
                    .filter(|it| it.starts_with(char::is_alphabetic));
                offers.extend(keywords.map(|it| (it.into(), (KEYWORD, ""))));
            }
        }
    }
    offers
}

pub fn hover(program: &Program, at: usize) -> Option<Value> {
    let document = &program.documents[0];
    let mention = document.mention_at(at)?;
    let (code, prose) = match program.definitions(mention).first() {
        Some(&place)
            if program.get(place).sort != Sort::Extern || kernel_call(&mention.name).is_none() =>
        {
            (
                description(program, place),
                program.get(place).comment.clone(),
            )
        }
        _ if mention.role != Role::Callee => return None,
        _ => kernel_call(&mention.name).map(|(form, prose)| (format!("({form})"), prose))?,
    };
    let contents = json!({"kind": "plaintext", "value": format!("{code}\n\n{prose}").trim_end()});
    Some(json!({"contents": contents, "range": range(document, &mention.span)}))
}

fn description(program: &Program, place: Place) -> String {
    let mut lines = vec![program.get(place).detail.clone()];
    if program.get(place).sort.is_object() {
        let mut seen = std::collections::BTreeSet::new();
        let members = program.members(place).map(|it| program.get(it));
        let properties = members.filter(|it| it.sort == Sort::Property && seen.insert(&it.name));
        lines.extend(properties.map(|it| format!("    {}", it.detail)));
    } else {
        let meaning = |&it: &Place| {
            program.value(
                it.0,
                program.get(it).span.start,
                program.get(it).base.as_ref()?,
            )
        };
        let chain = iter::successors(meaning(&place), meaning).take(LONGEST_CHAIN);
        lines.extend(chain.map(|it| program.get(it).detail.clone()));
    }
    lines.join("\n")
}

pub fn signature(program: &Program, at: usize) -> Option<Value> {
    let (_, before) = enclosing(program, at)?;
    let called = before
        .iter()
        .rposition(|it| it.kind() == Kind::Selector)
        .unwrap_or(0);
    let mention = program.documents[0].mention_at(before.get(called)?.span().start + 1)?;
    let is_routine = |it: &Place| matches!(program.get(*it).sort, Sort::Procedure | Sort::Method);
    let (words, prose) = match program
        .definitions(mention)
        .into_iter()
        .find(is_routine)
        .map(|it| program.get(it))
    {
        Some(it) => (
            iter::once(&it.name)
                .chain(&it.parameters)
                .map(String::as_str)
                .collect(),
            it.comment.clone(),
        ),
        None if mention.role != Role::Callee => return None,
        None => kernel_call(&mention.name)
            .map(|(form, prose)| (form.split(' ').collect::<Vec<_>>(), prose))?,
    };
    let mut end = 0;
    let spans = words.iter().map(|word| {
        let start = end + 1;
        end = start + word.encode_utf16().count();
        json!({"label": [start, end]})
    });
    let parameters: Vec<Value> = spans.collect();
    let signature = json!({"label": format!("({})", words.join(" ")), "documentation": prose, "parameters": parameters[1..]});
    Some(
        json!({"signatures": [signature], "activeSignature": 0, "activeParameter": before.len() - called - 1}),
    )
}
