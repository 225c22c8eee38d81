//! Lays out source in one style. Only white space changes.
//!
//! ```
//! let tidy = sc::format::text("(procedure (Twice n)(* n   2)) ; Doubles.").unwrap();
//! assert_eq!(tidy, "(procedure (Twice n)\n\t(* n 2)\n) ; Doubles.\n");
//! ```

mod items;
mod layout;
mod page;
mod shape;

use std::fmt;
use std::ops::Range;

use crate::studio;
use crate::syntax::{self, Kind, Node, Printer, Tree};

/// Layout recurses, and each level indents every line in it. Real source stays below 50.
const MAX_NESTING: usize = 200;

/// Why a file is left as it is.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    pub reason: Reason,
    /// In the bytes that were given.
    pub span: Range<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    Broken(syntax::Cause),
    TooDeep,
    StudioSyntax,
    /// The result would read back as other tokens, as when its start looks like another encoding.
    Unfaithful,
}

/// Keeps the text's line ends.
pub fn text(text: &str) -> Result<String, Refusal> {
    let bytes = file(text.as_bytes())?;
    String::from_utf8(bytes).map_err(|_| Reason::Unfaithful.at(0..0))
}

/// Keeps the file's encoding, byte-order mark, line ends and final Ctrl-Z.
pub fn file(bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    let tree = Tree::parse(bytes);
    if let Some(form) = studio_form(&tree) {
        return Err(Reason::StudioSyntax.at(form));
    }
    if let Some(error) = tree.errors().first() {
        return Err(Reason::Broken(error.cause).at(error.span.clone()));
    }
    let mut printer = Printer::like(&tree);
    printer.text(&layout::file(&items::read(&tree)?));
    printer.text(&padding(tree.root().text()));
    let formatted = printer.finish().ok();
    let is_faithful = |new: &Vec<u8>| new == bytes || tokens(&Tree::parse(new)).eq(tokens(&tree));
    (formatted.filter(is_faithful)).ok_or(Reason::Unfaithful.at(0..0))
}

/// The first token that shows the file to be in SCI Studio's syntax.
fn studio_form(tree: &Tree) -> Option<Range<usize>> {
    let text = tree.root().text();
    let sign = studio::script_sign(text).map(|span| span.start);
    let start = sign.or_else(|| studio::translate_arrays(text).map(|_| 0))?;
    let mut tokens = tree.root().descendants().filter(|it| it.kind().is_token());
    let mut end = 0;
    let holder = tokens.find(|token| {
        end += token.text().len();
        end > start
    });
    holder.map(Node::span)
}

fn padding(text: &str) -> String {
    let end = text.trim_end_matches(['\x1a', '\0', '\r', '\n']).len();
    text[end..].replace(['\r', '\n'], "")
}

fn tokens(tree: &Tree) -> impl Iterator<Item = impl PartialEq> {
    let all = tree.root().descendants();
    all.filter(|it| it.kind().is_token() && it.kind() != Kind::Space)
        .map(|it| (it.kind(), items::plain(it).into_owned()))
}

impl Reason {
    fn at(self, span: Range<usize>) -> Refusal {
        Refusal { reason: self, span }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.reason {
            Reason::Broken(cause) => cause.fmt(formatter),
            Reason::TooDeep => write!(formatter, "lists are nested more than {MAX_NESTING} deep"),
            Reason::StudioSyntax => formatter.write_str("this is SCI Studio's syntax"),
            Reason::Unfaithful => formatter.write_str("another layout would change its meaning"),
        }
    }
}

impl std::error::Error for Refusal {}
