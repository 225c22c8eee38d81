//! Studio's tokens, and their grouping by brackets.

use logos::Logos;

use super::{MAX_NESTING, Parsed, Span, fault};

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\n\x0b\x0c\u{a0}]+")]
pub enum Kind {
    #[regex(r"[(\[]", |lexer| lexer.slice().chars().next())]
    Open(char),
    #[token(")", |_| '(')]
    #[token("]", |_| '[')]
    Close(char),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    /// A name in braces, which may hold anything.
    #[token("{", |lexer| until(lexer, '}'))]
    Braced,
    #[regex(r"(-?[0-9]|\$)[A-Za-z0-9_]*")]
    Number,
    #[token("\"", |lexer| until(lexer, '"'))]
    Text,
    #[token("'", |lexer| until(lexer, '\''))]
    Said,
    #[regex(r"[-+*/%&|^=]=?|<<=?|>>=?|<>|\+\+|--|[:,#@?]")]
    #[regex("[<>]=?", unsigned)]
    Symbol,
    #[token(";", |lexer| comment(lexer, "\n"))]
    #[token("//", |lexer| comment(lexer, "\n"))]
    #[token("/*", |lexer| comment(lexer, "*/"))]
    Comment,
    Invalid,
}

fn until(lexer: &mut logos::Lexer<Kind>, end: char) -> bool {
    let mut is_escaped = false;
    let found = lexer.remainder().find(|it| {
        let is_end = it == end && !is_escaped;
        is_escaped = it == '\\' && !is_escaped;
        is_end
    });
    lexer.bump(found.map_or(lexer.remainder().len(), |at| at + 1));
    found.is_some()
}

fn comment(lexer: &mut logos::Lexer<Kind>, end: &str) -> bool {
    let rest = lexer.remainder();
    let length = match end {
        "\n" => Some(rest.find(['\n', '\r']).unwrap_or(rest.len())),
        _ => rest.find(end).map(|at| at + end.len()),
    };
    lexer.bump(length.unwrap_or(rest.len()));
    length.is_some()
}

/// Takes the `u` of `<u`, but not that of `<upper`.
fn unsigned(lexer: &mut logos::Lexer<Kind>) {
    let goes_on = |rest: &str| rest.starts_with(|it: char| it.is_ascii_alphanumeric() || it == '_');
    if lexer
        .remainder()
        .strip_prefix('u')
        .is_some_and(|rest| !goes_on(rest))
    {
        lexer.bump(1);
    }
}

/// A token, or after [`nest`] a group, which has the kind and the text of its opener.
#[derive(Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// Whether nothing stands between it and the token before.
    pub touches: bool,
    pub inside: Vec<Token<'a>>,
}

pub struct Lexer<'a>(logos::Lexer<'a, Kind>);

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(Kind::lexer(text))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let before = self.0.span().end;
        Some(Token {
            kind: self.0.next()?.unwrap_or(Kind::Invalid),
            text: self.0.slice(),
            span: self.0.span(),
            touches: self.0.span().start == before,
            inside: Vec::new(),
        })
    }
}

/// What the translation keeps of the space between tokens.
pub enum Trivia<'a> {
    LineEnds(usize),
    Comment(&'a str),
}

/// With its offset.
pub type Placed<'a> = (usize, Trivia<'a>);

/// The file's groups, and its trivia.
pub fn nest(text: &str) -> Parsed<(Vec<Token<'_>>, Vec<Placed<'_>>)> {
    let (mut top, mut trivia) = (Vec::new(), Vec::new());
    // Each with the indentation of its line.
    let mut open: Vec<(Token, usize)> = Vec::new();
    // In the present form, the first opener whose closer is further left than its line.
    let mut suspect = None;
    let (mut end, mut indent) = (0, 0);
    for mut token in Lexer::new(text) {
        let space = &text[end..token.span.start];
        let margin = space.rsplit_once('\n').map(|(_, margin)| margin);
        if let Some(margin) = margin {
            trivia.push((end, Trivia::LineEnds(space.matches('\n').count())));
            indent = margin.len() + 3 * margin.matches('\t').count();
        }
        end = token.span.end;
        match token.kind {
            Kind::Invalid => return invalid(&token),
            Kind::Comment => {
                trivia.push((token.span.start, Trivia::Comment(token.text)));
                continue;
            }
            Kind::Open(_) if open.len() == MAX_NESTING => return too_deep(&token.span),
            Kind::Open(_) => {
                suspect = suspect.filter(|_| !open.is_empty());
                open.push((token, indent));
                continue;
            }
            Kind::Close(opener) => match open.pop() {
                Some((group, level)) if group.kind == Kind::Open(opener) => {
                    if margin.is_some() && indent < level {
                        suspect.get_or_insert(group.span.clone());
                    }
                    token = group;
                    token.span.end = end;
                }
                Some(_) => return fault(&token.span, "this is the wrong kind of bracket"),
                None => return fault(&token.span, "this closes nothing"),
            },
            _ => {}
        }
        open.last_mut()
            .map_or(&mut top, |it| &mut it.0.inside)
            .push(token);
    }
    match open.last() {
        Some((last, _)) => {
            let span = suspect.filter(|it| it.start > last.span.start);
            fault(span.as_ref().unwrap_or(&last.span), "this is never closed")
        }
        None => Ok((top, trivia)),
    }
}

pub fn too_deep<T>(span: &Span) -> Parsed<T> {
    fault(span, format!("this is nested more than {MAX_NESTING} deep"))
}

fn invalid<T>(token: &Token) -> Parsed<T> {
    let message = match token.text.as_bytes() {
        [b'"', ..] => "this text never ends: a `\"` is missing",
        [b'\'', ..] => "this word-string never ends: a `'` is missing",
        [b'{', ..] => "this name never ends: a `}` is missing",
        [b'/', ..] => "this comment never ends: `*/` is missing",
        _ => "this has no meaning in SCI Studio's syntax",
    };
    fault(&token.span, message)
}
