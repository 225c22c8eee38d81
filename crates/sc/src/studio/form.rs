//! Forms in Sierra's syntax, each with the span that it comes from, and their text.

use std::iter::Peekable;
use std::slice;

use super::lex::{Placed, Trivia};
use super::{Span, Translation};

#[derive(Clone)]
pub struct Form {
    pub span: Span,
    pub shape: Shape,
}

#[derive(Clone)]
pub enum Shape {
    Word(String),
    /// With its brackets; a mere sequence has none.
    List(&'static str, Vec<Form>),
    /// A list that no comment or line end may enter.
    Closed(Box<Form>),
    LineEnds(usize),
    Comment(String),
}

pub type Trivias<'a> = Peekable<slice::Iter<'a, Placed<'a>>>;

impl Form {
    pub fn word(text: impl Into<String>, span: &Span) -> Self {
        let (span, shape) = (span.clone(), Shape::Word(text.into()));
        Self { span, shape }
    }

    pub fn between(brackets: &'static str, items: Vec<Self>, span: &Span) -> Self {
        let (span, shape) = (span.clone(), Shape::List(brackets, items));
        Self { span, shape }
    }

    pub fn list(items: Vec<Self>, span: &Span) -> Self {
        Self::between("()", items, span)
    }

    pub fn headed(head: &str, items: impl IntoIterator<Item = Self>, span: &Span) -> Self {
        let head = Self::word(head, &(span.start..span.start + 1));
        Self::list([head].into_iter().chain(items).collect(), span)
    }

    pub fn closed(self) -> Self {
        let (span, shape) = (self.span.clone(), Shape::Closed(self.into()));
        Self { span, shape }
    }

    pub fn pointer(self, span: &Span) -> Self {
        Self::between("", vec![Self::word("@", span), self], span)
    }

    /// Empty unless it is one word.
    pub fn text(&self) -> &str {
        match &self.shape {
            Shape::Word(text) => text,
            _ => "",
        }
    }

    pub fn items(&self) -> &[Self] {
        match &self.shape {
            Shape::List(_, items) => items,
            _ => &[],
        }
    }

    /// Whether `test` holds for it or for any form inside it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.items().iter().any(|it| it.any(test))
    }

    /// Gives it the comments and line ends that stood in its part of the source.
    pub fn weave(&mut self, trivia: &mut Trivias) {
        if let Shape::List(_, items) = &mut self.shape {
            for mut item in std::mem::take(items) {
                items.extend(trivia_before(item.span.start, trivia));
                item.weave(trivia);
                items.push(item);
            }
            items.extend(trivia_before(self.span.end, trivia));
        }
    }

    pub fn write(&self, out: &mut Translation) {
        match &self.shape {
            Shape::Word(text) => out.token(text, &self.span),
            Shape::List("", items) => items.iter().for_each(|it| it.write(out)),
            Shape::List(brackets, items) => {
                out.token(&brackets[..1], &self.span);
                items.iter().for_each(|it| it.write(out));
                let closer = self.span.end.saturating_sub(1)..self.span.end;
                out.token(&brackets[1..], &closer);
            }
            Shape::Closed(form) => form.write(out),
            Shape::LineEnds(count) => out.end_lines(*count),
            Shape::Comment(text) => {
                for line in comment_lines(text) {
                    out.text.extend([" ", &line, "\n"]);
                }
            }
        }
    }
}

pub fn trivia_before(offset: usize, trivia: &mut Trivias) -> Vec<Form> {
    let mut forms = Vec::new();
    while let Some((at, next)) = trivia.next_if(|(at, _)| *at < offset) {
        let shape = match *next {
            Trivia::LineEnds(count) => Shape::LineEnds(count),
            Trivia::Comment(text) => Shape::Comment(text.into()),
        };
        let span = *at..*at;
        forms.push(Form { span, shape });
    }
    forms
}

impl Translation {
    fn token(&mut self, text: &str, origin: &Span) {
        if !self.text.ends_with(['(', '[']) && text != ")" && text != "]" {
            self.text.push(' ');
        }
        self.origins.push((self.text.len(), origin.clone()));
        self.text += text;
    }

    /// Those that the text already ends with count.
    fn end_lines(&mut self, count: usize) {
        while !self.text.ends_with(&"\n\n"[..count.min(2)]) {
            self.text.push('\n');
        }
    }
}

fn comment_lines(comment: &str) -> Vec<String> {
    let Some(block) = comment.strip_prefix("/*") else {
        return vec![match comment.strip_prefix("//") {
            Some(rest) => format!(";{rest}"),
            None => comment.into(),
        }];
    };
    let lines: Vec<_> = block[..block.len() - 2]
        .split('\n')
        .map(str::trim_end)
        .collect();
    let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = lines[1..].iter().filter(|line| !line.is_empty());
    let common = later.map(|line| margin(line)).min().unwrap_or(0);
    let is_frame = |index: usize| lines.len() > 1 && (index == 0 || index == lines.len() - 1);
    let kept = (0..lines.len()).filter(|&index| !(lines[index].is_empty() && is_frame(index)));
    kept.map(|index| match (index, lines[index]) {
        (0, line) | (_, line @ "") => format!(";{line}"),
        (_, line) => format!("; {}", &line[common..]),
    })
    .collect()
}
