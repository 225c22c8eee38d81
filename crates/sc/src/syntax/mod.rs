//! A lossless tree of one file as it is written, before any define or include is expanded.
//!
//! Any bytes give a tree, with [errors](Tree::errors) if they are broken, and the tree prints back
//! as those bytes. Every offset counts the file's own bytes, whatever its encoding. Time and memory
//! are linear, and nothing recurses, so lists may nest to any depth.
//!
//! ```
//! use sc::syntax::{Kind, Tree};
//!
//! let file = b"; Doubles.\r\n(procedure (Twice n) (* n 2))\r\n";
//! let tree = Tree::parse(file);
//! let procedure = tree.root().items().next().unwrap();
//! assert_eq!((procedure.kind(), procedure.span()), (Kind::List, 12..41));
//! assert_eq!(procedure.comments_above()[0].text(), "; Doubles.");
//! assert_eq!(tree.token_at(25).unwrap().text(), "Twice");
//! assert_eq!(tree.print(), file);
//! ```

mod encoding;
mod error;
mod index;
mod nest;
mod node;
mod print;
mod tokens;

use std::ops::Range;

use encoding::Encoding;
pub use error::{Cause, Error};
use index::Index;
pub use index::{Columns, Position};
use nest::Element;
pub use node::Node;
pub use print::{Printer, Unwritable};
pub use tokens::Kind;

#[derive(Debug)]
pub struct Tree {
    encoding: Encoding,
    /// The file's characters after its byte-order mark, with nothing normalised.
    text: String,
    index: Index,
    /// In the order of the text, each list before what it holds. The first is the file.
    elements: Vec<Element>,
    errors: Vec<Error>,
}

impl Tree {
    pub fn parse(bytes: &[u8]) -> Self {
        let (encoding, text, is_text) = encoding::decode(bytes);
        let (elements, mut errors) = match is_text {
            true => nest::nest(&text, &tokens::scan(&text)),
            false => nest::opaque(&text),
        };
        let index = Index::new(&text, encoding);
        errors.sort_by_key(|error| error.span.start);
        for error in &mut errors {
            error.span = index.file_span(error.span.clone());
        }
        Self {
            encoding,
            text,
            index,
            elements,
            errors,
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node::new(self, 0)
    }

    /// In the order of the file.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The token that holds this byte; `None` in the byte-order mark and from the end on.
    pub fn token_at(&self, offset: usize) -> Option<Node<'_>> {
        self.root().span().contains(&offset).then(|| {
            let at = self.index.text_offset(offset);
            // Of the elements that start at one place, the token is the last.
            let after = self.elements.partition_point(|it| it.start <= at);
            Node::new(self, after - 1)
        })
    }

    /// An offset inside a character counts as its start, and one outside the text as its edge.
    pub fn position(&self, offset: usize, columns: Columns) -> Position {
        self.index.position(offset, columns)
    }

    /// A column past the end of its line counts as that end, and a line past the last as the file's.
    pub fn offset(&self, position: Position, columns: Columns) -> usize {
        self.index.offset(position, columns)
    }

    /// The bytes that were parsed.
    pub fn print(&self) -> Vec<u8> {
        let mut printer = Printer::like(self);
        printer.node(self.root());
        printer
            .finish()
            .expect("an encoding has the characters that it gave")
    }

    /// Where an element is in `text`.
    fn text_span(&self, element: usize) -> Range<usize> {
        let Element { start, after, .. } = self.elements[element];
        let next = self.elements.get(after);
        start..next.map_or(self.text.len(), |next| next.start)
    }
}
