//! Source as a tree of brackets and words: what the evaluator runs and the shrinker cuts.

use std::fmt;

/// A form that fits in this many columns is printed on one line.
const LINE_WIDTH: usize = 90;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A name, a number, a string with its quotes, or a comma.
    Word(String),
    Group(Bracket, Vec<Node>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bracket {
    Round,
    Square,
    /// `@[...]`
    Pointer,
}

impl Bracket {
    fn ends(self) -> (&'static str, &'static str) {
        match self {
            Bracket::Round => ("(", ")"),
            Bracket::Square => ("[", "]"),
            Bracket::Pointer => ("@[", "]"),
        }
    }
}

impl Node {
    pub fn word(&self) -> Option<&str> {
        match self {
            Node::Word(word) => Some(word),
            Node::Group(..) => None,
        }
    }

    pub fn is(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    /// The items of a parenthesised form.
    pub fn list(&self) -> Option<&[Node]> {
        match self {
            Node::Group(Bracket::Round, items) => Some(items),
            _ => None,
        }
    }

    /// The first word of a parenthesised form, and the items after it.
    pub fn form(&self) -> Option<(&str, &[Node])> {
        let (head, rest) = self.list()?.split_first()?;
        Some((head.word()?, rest))
    }

    fn lay_out(&self, depth: usize, out: &mut String) {
        let flat = self.to_string();
        let Node::Group(bracket, items) = self else {
            return out.push_str(&flat);
        };
        if flat.len() + 4 * depth <= LINE_WIDTH {
            return out.push_str(&flat);
        }
        out.push_str(bracket.ends().0);
        for (position, item) in items.iter().enumerate() {
            if position > 1 && (item.list().is_some() || items[position - 1].list().is_some()) {
                out.push('\n');
                out.push_str(&"\t".repeat(depth + 1));
            } else if position > 0 {
                out.push(' ');
            }
            item.lay_out(depth + 1, out);
        }
        out.push_str(bracket.ends().1);
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Node::Word(word) => f.write_str(word),
            Node::Group(bracket, items) => {
                f.write_str(bracket.ends().0)?;
                for (position, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", if position == 0 { "" } else { " " })?;
                }
                f.write_str(bracket.ends().1)
            }
        }
    }
}

/// Prints a file's forms, indented for a reader.
pub fn print(forms: &[Node]) -> String {
    let mut out = String::new();
    for form in forms {
        form.lay_out(0, &mut out);
        out.push('\n');
    }
    out
}

/// Reads a file's forms. A bracket left open ends with the text.
pub fn read(mut text: &str) -> Vec<Node> {
    read_items(&mut text)
}

fn read_items(text: &mut &str) -> Vec<Node> {
    let mut items = Vec::new();
    loop {
        *text = text.trim_ascii_start();
        let past = |end: char| text[1..].find(end).map_or(text.len(), |at| at + 2);
        let length = match text.as_bytes() {
            [] => return items,
            [b'@', b'[', ..] | [b'`', _, ..] => 2,
            [b'(' | b')' | b'[' | b']' | b',', ..] => 1,
            [b'"', ..] => past('"'),
            [b'{', ..] => past('}'),
            [b';', ..] => past('\n'),
            bytes => bytes
                .iter()
                .position(|byte| byte.is_ascii_whitespace() || b"()[],;".contains(byte))
                .unwrap_or(bytes.len()),
        };
        let (token, rest) = text.split_at(length);
        *text = rest;
        match token {
            ")" | "]" => return items,
            "(" => items.push(Node::Group(Bracket::Round, read_items(text))),
            "[" => items.push(Node::Group(Bracket::Square, read_items(text))),
            "@[" => items.push(Node::Group(Bracket::Pointer, read_items(text))),
            _ if token.starts_with(';') => {}
            _ => items.push(Node::Word(token.to_owned())),
        }
    }
}
