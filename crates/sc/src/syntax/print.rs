//! Writes a file from parts of trees and from new text.

use std::fmt;

use super::encoding::Encoding;
use super::{Node, Tree};

/// By default it writes UTF-8 with LF.
#[derive(Debug)]
pub struct Printer {
    encoding: Encoding,
    line_end: &'static str,
    text: String,
}

/// A character that the file's encoding lacks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Unwritable(pub char);

impl Default for Printer {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            line_end: "\n",
            text: String::new(),
        }
    }
}

impl Printer {
    /// Writes as the tree's file was saved: its encoding, byte-order mark and first line end.
    pub fn like(tree: &Tree) -> Self {
        let line_end = match tree.text.split_once('\n') {
            Some((line, _)) if line.ends_with('\r') => "\r\n",
            None if tree.text.contains('\r') => "\r",
            _ => "\n",
        };
        Self {
            encoding: tree.encoding,
            line_end,
            text: String::with_capacity(tree.text.len()),
        }
    }

    /// Copies its tokens exactly.
    pub fn node(&mut self, node: Node) {
        let tokens = node.descendants().filter(|it| it.kind().is_token());
        self.text.extend(tokens.map(Node::text));
    }

    /// Each `\n` becomes the file's line end.
    pub fn text(&mut self, text: &str) {
        self.text.push_str(&text.replace('\n', self.line_end));
    }

    pub fn finish(self) -> Result<Vec<u8>, Unwritable> {
        self.encoding.encode(&self.text).map_err(Unwritable)
    }
}

impl fmt::Display for Unwritable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "the file's code page has no {:?}", self.0)
    }
}

impl std::error::Error for Unwritable {}
