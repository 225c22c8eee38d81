//! The style: where each kind of list starts a new line, once it takes more than one.

use sci_format::opcode::Op;

use super::items::Item;
use crate::syntax::{Kind, Node};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    File,
    Object,
    Routine,
    /// A routine's name and variables, or a list of synonyms.
    Words {
        is_raw: bool,
    },
    /// `include` and `use`
    Path,
    Synonyms,
    /// `properties`, `public` and their kin: entries of this many items, and perhaps `= value`.
    Entries(usize),
    Enum,
    If,
    /// `cond` or `switch`, with this many items before its clauses.
    Choice(usize),
    SwitchTo,
    Clause,
    For,
    /// A loop, with this many items before its body.
    Loop(usize),
    /// An operator, an assignment or mere code, with this many items before its operands.
    Operands(usize),
    Send,
    Call,
    /// Between square brackets.
    Table,
    Assembly,
}

/// How an item follows the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Join {
    /// On the same line.
    Glued,
    /// On the same line if all of it fits there.
    Fitting,
    /// On a new line.
    Row,
    /// After a blank line.
    Paragraph,
}

/// A join, and the indentation of the item's line if it starts one, in steps from the list's.
pub type Place = (Join, usize);

const GLUED: Place = (Join::Glued, 1);
const FITTING: Place = (Join::Fitting, 1);
const ROW: Place = (Join::Row, 1);

impl Shape {
    pub fn of(list: Node, role: Option<Self>) -> Self {
        let mut items = list.items();
        let (head, second) = (items.next(), items.next().map(Node::kind));
        let name = head.filter(|it| it.kind() == Kind::Word).map(Node::text);
        match (role, name.unwrap_or_default()) {
            (Some(role @ Self::Words { is_raw: true }), _) => role,
            _ if list.kind() == Kind::Brackets => Self::Table,
            (Some(role), _) => role,
            (_, "include" | "use") => Self::Path,
            (_, "synonyms") => Self::Synonyms,
            (_, "asm") => Self::Assembly,
            (_, "properties") => Self::Entries(2),
            (_, "methods") => Self::Entries(1),
            _ if second == Some(Kind::Selector) => Self::Send,
            (_, "class" | "instance") => Self::Object,
            (_, "procedure" | "method") if second == Some(Kind::List) => Self::Routine,
            (_, "procedure" | "local") => Self::Entries(1),
            (_, "public" | "global" | "selectors") => Self::Entries(2),
            (_, "extern") => Self::Entries(3),
            (_, "enum") => Self::Enum,
            (_, "if") => Self::If,
            (_, "cond") => Self::Choice(1),
            (_, "switch") => Self::Choice(2),
            (_, "switchto") => Self::SwitchTo,
            (_, "for") => Self::For,
            (_, "while") => Self::Loop(2),
            (_, "foreach") => Self::Loop(3),
            (_, "repeat") => Self::Loop(1),
            (_, "==" | "!=" | "<=" | ">=" | "u<=" | "u>=") => Self::Operands(1),
            (_, name) if name == "define" || name.ends_with('=') => Self::Operands(2),
            (_, "and" | "or" | "not" | "mod" | "u<" | "u>" | "return") => Self::Operands(1),
            (_, name) if !name.contains(char::is_alphabetic) => Self::Operands(1),
            _ => Self::Call,
        }
    }

    /// The shape of a list at this place in it, if the place decides.
    pub fn role_at(self, index: usize) -> Option<Self> {
        match (self, index) {
            (Self::Routine, 1) => Some(Self::Words { is_raw: false }),
            (Self::Choice(head), _) if index >= head => Some(Self::Clause),
            (Self::SwitchTo, 2..) | (Self::For, 1 | 3) => Some(Self::Operands(0)),
            _ => self.is_raw().then_some(Self::Words { is_raw: true }),
        }
    }

    /// Whether it holds paths or vocabulary, in which tokens that touch are one word.
    pub fn is_raw(self) -> bool {
        matches!(
            self,
            Self::Path | Self::Synonyms | Self::Words { is_raw: true }
        )
    }

    /// Whether its closer stays on its last line.
    pub fn hugs(self) -> bool {
        matches!(self, Self::Words { .. } | Self::Path)
    }

    /// How many items belong on its first line.
    fn head(self, items: &[Item]) -> usize {
        match self {
            Self::Object => items.iter().take_while(|it| it.list.is_none()).count(),
            Self::Words { .. } | Self::Path => items.len(),
            Self::Choice(head) | Self::Loop(head) | Self::Operands(head) => head,
            Self::Routine | Self::If | Self::SwitchTo => 2,
            Self::Enum if items.get(1).is_some_and(|it| !is_name(it)) => 2,
            Self::For => 4,
            Self::File | Self::Table => 0,
            _ => 1,
        }
    }

    pub fn has_body(self, items: &[Item]) -> bool {
        items.len() > self.head(items)
    }

    /// Whether it takes several lines however short it is.
    pub fn needs_lines(self, items: &[Item]) -> bool {
        let body = items.get(self.head(items)..).unwrap_or_default();
        match self {
            Self::Send | Self::Call | Self::Table | Self::Operands(_) => false,
            Self::If | Self::Clause | Self::For | Self::Loop(_) => {
                body.split(is_else).any(|code| code.len() > 1)
            }
            _ => !body.is_empty(),
        }
    }

    /// One for each item.
    pub fn places(self, items: &[Item]) -> Vec<Place> {
        let (head, body) = items.split_at(self.head(items).min(items.len()));
        let mut places: Vec<_> = (0..head.len())
            .map(|index| match self {
                Self::Words { .. } | Self::Path if index > 0 => (Join::Fitting, 2),
                Self::Routine | Self::Object => GLUED,
                _ if index == 0 && head[0].list.is_none() => GLUED,
                _ => FITTING,
            })
            .collect();
        let each = |place: fn(&Item) -> Place| body.iter().map(place).collect::<Vec<_>>();
        places.extend(match self {
            Self::File => forms(body, 0),
            Self::Object => forms(body, 1),
            Self::Entries(size) => entries(body, size),
            Self::Enum => entries(body, 1),
            Self::If => each(|it| if is_else(it) { (Join::Row, 0) } else { ROW }),
            Self::Send => each(|it| match it.kind {
                Kind::Selector => ROW,
                _ if it.gap.starts_line() => (Join::Row, 2),
                _ => (Join::Fitting, 2),
            }),
            Self::Call | Self::Table => arguments(body),
            Self::Assembly => instructions(body),
            _ => each(|_| ROW),
        });
        for (index, item) in items.iter().enumerate() {
            if item.kind == Kind::Directive {
                let (own, has_test) = (usize::from(self != Self::File), has_test(item));
                let around = [(Join::Row, own), (Join::Glued, own + 1), (Join::Row, own)];
                let around = if has_test {
                    &around[..]
                } else {
                    &[around[0]; 2]
                };
                for (place, &new) in places[index..].iter_mut().zip(around) {
                    *place = new;
                }
            }
        }
        places
    }
}

fn has_test(directive: &Item) -> bool {
    !matches!(&*directive.text, "#else" | "#endif")
}

fn is_else(item: &Item) -> bool {
    item.text == "else"
}

fn is_name(item: &Item) -> bool {
    item.kind == Kind::Word
}

/// Blank lines part objects, routines and blocks of declarations.
fn forms(items: &[Item], step: usize) -> Vec<Place> {
    let stands_apart = |item: &Item| {
        let shape = item.list.as_ref().map(|list| list.shape);
        matches!(
            shape,
            Some(Shape::Object | Shape::Routine | Shape::Entries(_) | Shape::Synonyms)
        )
    };
    let join = |pair: &[Item]| match pair.iter().any(stands_apart) {
        true => (Join::Paragraph, step),
        false => (Join::Row, step),
    };
    let first = items.first().map(|_| (Join::Row, step));
    first
        .into_iter()
        .chain(items.windows(2).map(join))
        .collect()
}

fn entries(items: &[Item], size: usize) -> Vec<Place> {
    let (mut places, mut wanted) = (Vec::new(), 0);
    for item in items {
        if item.kind == Kind::Directive {
            wanted = 1 + usize::from(has_test(item));
        } else if item.text.starts_with('=') && !places.is_empty() {
            wanted = 1;
        }
        let is_definition = (item.list.as_ref()).is_some_and(|list| {
            let head = list.items.first().map(|it| &*it.text);
            matches!(head, Some("define" | "enum" | "include"))
        });
        if wanted == 0 {
            wanted = if is_definition { 1 } else { size };
            places.push(ROW);
        } else {
            places.push((Join::Glued, 2));
        }
        wanted -= usize::from(!(is_name(item) && item.text.ends_with('=')));
    }
    places
}

/// The author's rows are kept, since they may be a table. Where there are none, each argument has
/// its own, but for runs of numbers and for what follows a `#keyword`.
fn arguments(items: &[Item]) -> Vec<Place> {
    let has_rows = items.iter().skip(1).any(|it| it.gap.starts_line());
    let (mut places, mut after_keyword) = (Vec::new(), false);
    for (index, item) in items.iter().enumerate() {
        let starts_row = match item.kind {
            _ if index == 0 => true,
            _ if has_rows => item.gap.starts_line(),
            Kind::SelectorValue => true,
            Kind::Number if items[index - 1].kind == Kind::Number => false,
            _ => !after_keyword,
        };
        after_keyword |= item.kind == Kind::SelectorValue;
        places.push(if starts_row { ROW } else { FITTING });
    }
    places
}

/// A label stands out to the left.
fn instructions(items: &[Item]) -> Vec<Place> {
    let (mut places, mut wants_operand) = (Vec::new(), false);
    for item in items {
        if wants_operand || item.kind == Kind::Number {
            places.push((Join::Glued, 2));
            wants_operand = item.comma;
        } else if item.text.ends_with(':') {
            places.push((Join::Row, 0));
        } else {
            let name = item.text.replace("leai", "lea");
            let op = Op::all().find(|op| op.to_string().eq_ignore_ascii_case(&name));
            wants_operand = op.is_some_and(|op| !op.operands().is_empty());
            places.push(ROW);
        }
    }
    places
}
