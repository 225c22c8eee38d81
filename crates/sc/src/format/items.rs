//! The tree as the layout wants it: each item with its comments, and its width on one line.

use std::borrow::Cow;
use std::mem;

use super::page::advance;
use super::shape::Shape;
use super::{MAX_NESTING, Reason, Refusal};
use crate::syntax::{Kind, Node, Tree};

/// A comment that is indented this much further than the line above goes on with that line's.
const CONTINUATION_COLUMNS: usize = 9;

pub struct Item<'a> {
    pub kind: Kind,
    /// Empty for a list.
    pub text: Cow<'a, str>,
    pub list: Option<Box<List<'a>>>,
    /// Whether `@` stands before it.
    pub address: bool,
    /// Whether `,` stands after it.
    pub comma: bool,
    pub gap: Gap<'a>,
    /// What follows it on its last line.
    pub trailing: Vec<Comment<'a>>,
    /// `None` if it cannot stand on one line.
    pub width: Option<usize>,
    /// Whether it stays on its one line, because a comment there silences a warning of that line.
    pub pinned: bool,
}

pub struct List<'a> {
    pub shape: Shape,
    pub items: Vec<Item<'a>>,
    /// What follows the opener on its line.
    pub opening: Vec<Comment<'a>>,
    /// Before the closer.
    pub closing: Gap<'a>,
}

/// What stands before an item, back to the line of the one before it.
#[derive(Default)]
pub struct Gap<'a> {
    pub comments: Vec<Comment<'a>>,
    /// After the last comment; 2 means a blank line.
    pub line_ends: usize,
}

pub struct Comment<'a> {
    pub text: Cow<'a, str>,
    pub line_ends_before: usize,
    pub at_margin: bool,
}

impl Comment<'_> {
    /// Whether code may follow it on the line that it starts.
    pub fn is_inline(&self) -> bool {
        self.line_ends_before == 0 && self.text.starts_with("/*") && !self.text.contains('\n')
    }
}

impl Gap<'_> {
    pub fn starts_line(&self) -> bool {
        self.line_ends > 0 || !self.comments.is_empty()
    }

    pub fn has_blank_line(&self) -> bool {
        self.line_ends > 1 || self.comments.iter().any(|it| it.line_ends_before > 1)
    }
}

/// A token with `\n` for each line end, and no blanks after a comment.
pub fn plain(token: Node<'_>) -> Cow<'_, str> {
    let text = match token.kind() {
        Kind::Comment => token.text().trim_end_matches([' ', '\t']),
        _ => token.text(),
    };
    if !text.contains('\r') {
        return text.into();
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    text.replace('\r', "\n").into()
}

pub fn read(tree: &Tree) -> Result<List<'_>, Refusal> {
    Reader::default().list(tree.root(), Some(Shape::File), 0)
}

/// Where the text has got to.
#[derive(Default)]
struct Reader {
    column: usize,
    indent: usize,
    /// Whether the line's indentation ends with a space.
    is_padded: bool,
    /// The column of the latest comment that followed code, and the indentation of its line.
    remark: (usize, usize),
}

impl Reader {
    /// `role` is the shape that its place gives it, whatever it holds.
    fn list<'a>(
        &mut self,
        node: Node<'a>,
        role: Option<Shape>,
        depth: usize,
    ) -> Result<List<'a>, Refusal> {
        if depth > MAX_NESTING {
            let start = node.span().start;
            return Err(Reason::TooDeep.at(start..start + 1));
        }
        let shape = Shape::of(node, role);
        let (mut items, mut opening) = (Vec::<Item>::new(), Vec::new());
        let mut gap = Gap::default();
        let (mut touches, last) = (false, node.children().last());
        for (index, child) in node.children().enumerate() {
            let kind = child.kind();
            if kind == Kind::Space {
                gap.line_ends += self.space(child);
            } else if kind == Kind::Comment {
                let is_first = shape == Shape::File && items.is_empty();
                let trailing = items.last_mut().map_or(&mut opening, |it| &mut it.trailing);
                self.comment(child, &mut gap, (!is_first).then_some(trailing));
            } else if shape != Shape::File && (index == 0 || Some(child) == last) {
                self.column += 1;
                continue;
            } else {
                let item = self.item(child, shape.role_at(items.len()), depth)?;
                let gap = mem::take(&mut gap);
                add(&mut items, Item { gap, ..item }, shape.is_raw(), touches);
            }
            touches = !kind.is_trivia();
        }
        items.iter_mut().for_each(pin);
        Ok(List {
            shape,
            items,
            opening,
            closing: gap,
        })
    }

    fn item<'a>(
        &mut self,
        node: Node<'a>,
        role: Option<Shape>,
        depth: usize,
    ) -> Result<Item<'a>, Refusal> {
        let (text, list, width) = if node.kind().is_token() {
            let text = plain(node);
            self.column = advance(self.column, &text);
            let is_own_line = text.contains('\n') || node.kind() == Kind::Directive;
            let width = (!is_own_line).then(|| text.chars().count());
            (text, None, width)
        } else {
            let list = self.list(node, role, depth + 1)?;
            let width = list.width();
            ("".into(), Some(Box::new(list)), width)
        };
        Ok(Item {
            kind: node.kind(),
            text,
            list,
            address: false,
            comma: false,
            gap: Gap::default(),
            trailing: Vec::new(),
            width,
            pinned: false,
        })
    }

    /// Gives the number of line ends.
    fn space(&mut self, node: Node) -> usize {
        let text = plain(node);
        self.column = advance(self.column, &text);
        let line_ends = text.matches('\n').count();
        if line_ends > 0 {
            (self.indent, self.is_padded) = (self.column, text.ends_with(' '));
        }
        line_ends
    }

    /// `trailing` is `None` at the start of the file.
    fn comment<'a>(
        &mut self,
        node: Node<'a>,
        gap: &mut Gap<'a>,
        trailing: Option<&mut Vec<Comment<'a>>>,
    ) {
        let comment = Comment {
            text: plain(node),
            line_ends_before: mem::take(&mut gap.line_ends),
            at_margin: self.column == 0,
        };
        let (column, is_for_line) = (self.column, |it: &Comment| !it.text.starts_with("/*"));
        self.column = advance(column, &comment.text);
        let is_under_remark = column == self.remark.0 && self.is_padded
            || column >= self.remark.1 + CONTINUATION_COLUMNS;
        match trailing.filter(|_| gap.comments.is_empty()) {
            Some(trailing) if comment.line_ends_before == 0 => {
                self.remark = (column, self.indent);
                trailing.push(comment);
            }
            Some(trailing)
                if comment.line_ends_before == 1
                    && is_under_remark
                    && is_for_line(&comment)
                    && trailing.last().is_some_and(is_for_line) =>
            {
                trailing.push(comment);
            }
            _ => gap.comments.push(comment),
        }
    }
}

/// Makes one item of those that are written with no space between them.
fn add<'a>(items: &mut Vec<Item<'a>>, item: Item<'a>, is_raw: bool, touches: bool) {
    let is_free = |last: &&mut Item| {
        let has_comments = !last.trailing.is_empty() || !item.gap.comments.is_empty();
        !has_comments && !last.comma && ![last.kind, item.kind].contains(&Kind::Directive)
    };
    let Some(last) = items.last_mut().filter(is_free) else {
        return items.push(item);
    };
    if is_raw && touches && last.list.is_none() && item.list.is_none() {
        last.text.to_mut().push_str(&item.text);
        last.width = last.width.zip(item.width).map(|(a, b)| a + b);
    } else if !is_raw && item.kind == Kind::Comma {
        last.comma = true;
    } else if !is_raw && last.kind == Kind::At && !last.address {
        *last = Item {
            address: true,
            gap: mem::take(&mut last.gap),
            width: item.width.map(|width| width + 1),
            ..item
        };
    } else {
        items.push(item);
    }
}

fn pin(item: &mut Item) {
    fn is_one_line(item: &Item) -> bool {
        let is_bare = |it: &Item| !it.gap.starts_line() && it.trailing.is_empty();
        item.list.as_ref().map_or(item.width.is_some(), |list| {
            list.opening.is_empty()
                && !list.closing.starts_line()
                && list.items.iter().all(|it| is_bare(it) && is_one_line(it))
        })
    }
    let silences = |it: &Comment| it.text.contains("sc-allow");
    item.pinned = item.trailing.first().is_some_and(silences) && is_one_line(item);
}

impl List<'_> {
    fn width(&self) -> Option<usize> {
        let is_spread = self.closing.starts_line() && self.shape.has_body(&self.items);
        let has_comments = !self.opening.is_empty() || !self.closing.comments.is_empty();
        if is_spread || has_comments || self.shape.needs_lines(&self.items) {
            return None;
        }
        let mut width = 2 + self.items.len().saturating_sub(1);
        for item in &self.items {
            width += item.width.filter(|_| item.gap.comments.is_empty())?;
            width += usize::from(item.comma);
            for comment in &item.trailing {
                width += comment
                    .is_inline()
                    .then(|| 1 + comment.text.chars().count())?;
            }
        }
        Some(width)
    }
}
