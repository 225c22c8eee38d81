//! Walking a tree.

use std::ops::Range;
use std::{fmt, iter, ptr};

use super::nest::Element;
use super::{Kind, Tree};

/// The file, a list or a token.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl<'a> Node<'a> {
    pub(super) fn new(tree: &'a Tree, index: usize) -> Self {
        Self { tree, index }
    }

    fn element(self) -> Element {
        self.tree.elements[self.index]
    }

    pub fn kind(self) -> Kind {
        self.element().kind
    }

    /// In the file's own bytes.
    pub fn span(self) -> Range<usize> {
        self.tree.index.file_span(self.tree.text_span(self.index))
    }

    /// As it is written, with the file's own line ends.
    pub fn text(self) -> &'a str {
        &self.tree.text[self.tree.text_span(self.index)]
    }

    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self::new(self.tree, self.element().parent))
    }

    /// Everything directly inside, which together is all of its text.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.element().after;
        let within = move |index| (index < end).then(|| Self::new(self.tree, index));
        iter::successors(within(self.index + 1), move |it| within(it.element().after))
    }

    /// The children without brackets, spaces and comments. The first is a list's head.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let is_item = |kind: Kind| !(kind.is_trivia() || kind.opens() || kind.closes());
        self.children().filter(move |it| is_item(it.kind()))
    }

    /// Itself and everything inside it at any depth, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.element().after).map(move |index| Self::new(self.tree, index))
    }

    /// The comments that stand alone on the lines directly above, from the top down.
    pub fn comments_above(self) -> Vec<Self> {
        let before = (0..self.index).rev().map(|it| Self::new(self.tree, it));
        let (mut comments, mut pending) = (Vec::new(), None);
        let mut starts_line = false;
        for node in before {
            match node.kind() {
                Kind::Comment if starts_line => (pending, starts_line) = (Some(node), false),
                Kind::Space | Kind::File => {
                    let ends = line_ends(node);
                    if ends > 0 {
                        comments.extend(pending.take());
                        starts_line = true;
                    }
                    if ends > 1 {
                        break;
                    }
                }
                _ => break,
            }
        }
        comments.reverse();
        comments
    }
}

/// The start of the file counts as one.
fn line_ends(blank: Node) -> usize {
    let count = |end| blank.text().matches(end).count();
    match blank.kind() {
        Kind::File => 1,
        _ if blank.text().contains('\n') => count('\n'),
        _ => count('\r'),
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}@{:?}", self.kind(), self.span())
    }
}
