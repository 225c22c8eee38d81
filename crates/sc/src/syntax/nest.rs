//! Groups tokens into lists, whether or not their brackets pair up.

use super::error::{Cause, Error};
use super::tokens::{Kind, Token, Tokens};

const TAB_WIDTH: usize = 4;

/// The forms that hold paths and vocabulary, in which any character may stand.
const RAW_FORMS: [&str; 3] = ["include", "use", "synonyms"];

/// A token or a list. Its end is the start of the element `after` it.
#[derive(Debug, Clone, Copy)]
pub struct Element {
    pub kind: Kind,
    pub start: usize,
    pub parent: usize,
    /// The first element that is not inside this one.
    pub after: usize,
}

/// The spans of the errors are in `text`.
pub fn nest(text: &str, tokens: &Tokens) -> (Vec<Element>, Vec<Error>) {
    let all = &tokens.all[..];
    let mut pairing = Pairing::new(text, all, &[]);
    if !pairing.left_open.is_empty() {
        pairing = Pairing::new(text, all, &pairing.left_open);
    }
    let mut faults = pairing.faults;
    if tokens.unended {
        // It took the closers with it.
        faults.retain(|&(cause, _)| cause != Cause::Unclosed);
        faults.push((Cause::Unended, all.len() - 1));
    }
    let elements = elements(text, all, &pairing.ends, &mut faults);
    let errors = faults.into_iter().map(|(cause, token)| Error {
        cause,
        span: all[token].span.clone(),
    });
    (elements, errors.collect())
}

/// The tree of a file that is not text.
pub fn opaque(text: &str) -> (Vec<Element>, Vec<Error>) {
    let element = |kind| Element {
        kind,
        start: 0,
        parent: 0,
        after: 2,
    };
    let (cause, span) = (Cause::NotText, 0..text.len());
    let elements = [Kind::File, Kind::Stray].map(element);
    (elements.into(), vec![Error { cause, span }])
}

/// A cause and its token.
type Fault = (Cause, usize);

fn elements(
    text: &str,
    tokens: &[Token],
    ends: &[Option<usize>],
    faults: &mut Vec<Fault>,
) -> Vec<Element> {
    let mut elements: Vec<Element> = Vec::with_capacity(tokens.len() * 5 / 4);
    let push = |elements: &mut Vec<Element>, kind, start, parent| {
        let after = elements.len() + 1;
        elements.push(Element {
            kind,
            start,
            parent,
            after,
        });
        after - 1
    };
    let mut list = push(&mut elements, Kind::File, 0, 0);
    // For each open list, the token that it ends before, and whether it is in a raw form.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let raw = open.last().is_some_and(|&(_, raw)| raw);
        if let Some(end) = ends[index] {
            let head = tokens[index + 1..].iter().find(|it| !it.kind.is_trivia());
            let starts_raw = head.is_some_and(|it| RAW_FORMS.contains(&&text[it.span.clone()]));
            open.push((end, raw || starts_raw));
            let kind = match token.kind {
                Kind::Open => Kind::List,
                _ => Kind::Brackets,
            };
            list = push(&mut elements, kind, token.span.start, list);
        } else if token.kind == Kind::Stray && !raw {
            faults.push((Cause::StrayCharacter, index));
        }
        push(&mut elements, token.kind, token.span.start, list);
        while open.pop_if(|&mut (end, _)| end == index + 1).is_some() {
            elements[list].after = elements.len();
            list = elements[list].parent;
        }
    }
    elements[0].after = elements.len();
    elements
}

/// Which opener's list ends where.
struct Pairing<'a> {
    tokens: &'a [Token],
    /// For each token that starts a list, the first token after that list.
    ends: Vec<Option<usize>>,
    faults: Vec<Fault>,
    /// The openers that reached the end of the file, in order.
    left_open: Vec<usize>,
    open: Vec<Opener>,
    /// For each `#if` that is under way, how many lists its present arm may not close.
    floors: Vec<Floor>,
}

#[derive(Clone, Copy)]
struct Opener {
    token: usize,
    /// That of its line.
    indent: usize,
}

/// The arms of an `#if` need not balance by themselves. The first one shapes the tree; a bracket
/// that has no partner within a later arm is a mere token, and no error.
#[derive(Clone, Copy)]
struct Floor {
    lists: Option<usize>,
    in_later_arm: bool,
}

impl<'a> Pairing<'a> {
    /// From each of the `suspects` on, one list may end early: the first that a line is outdented
    /// from. So a missing closer harms only its own form, and layout never matters in a sound file.
    fn new(text: &str, tokens: &'a [Token], suspects: &[usize]) -> Self {
        let mut this = Self {
            tokens,
            ends: vec![None; tokens.len()],
            faults: Vec::new(),
            left_open: Vec::new(),
            open: Vec::new(),
            floors: Vec::new(),
        };
        let (mut indent, mut passed, mut mended) = (0, 0, 0);
        for (index, token) in tokens.iter().enumerate() {
            let written = &text[token.span.clone()];
            if !suspects.is_empty()
                && !token.kind.is_trivia()
                && token.kind != Kind::Directive
                && let Some(column) = indent_if_first(text, token)
            {
                indent = column;
                let may_be_level = token.kind.closes() || written == "else";
                let outdented = |it: &Opener| column + usize::from(may_be_level) <= it.indent;
                while mended < passed && this.closable().last().is_some_and(outdented) {
                    this.abandon(index);
                    mended += 1;
                }
            }
            passed += usize::from(suspects.get(passed) == Some(&index));
            if token.kind.opens() {
                let token = index;
                this.open.push(Opener { token, indent });
            } else if token.kind.closes() {
                this.close(index);
            } else if token.kind == Kind::Directive {
                this.directive(written);
            }
        }
        this.left_open = this.open.iter().map(|it| it.token).collect();
        while !this.open.is_empty() {
            this.abandon(tokens.len());
        }
        this
    }

    fn floor(&self) -> Option<usize> {
        self.floors.last().and_then(|floor| floor.lists)
    }

    fn closable(&self) -> &[Opener] {
        &self.open[self.floor().unwrap_or(0)..]
    }

    /// Ends the innermost list without its closer.
    fn abandon(&mut self, end: usize) {
        if let Some(opener) = self.open.pop() {
            self.ends[opener.token] = Some(end);
            self.faults.push((Cause::Unclosed, opener.token));
        }
    }

    fn close(&mut self, closer: usize) {
        let is_round = self.tokens[closer].kind == Kind::Close;
        let pairs = |it: &Opener| (self.tokens[it.token].kind == Kind::Open) == is_round;
        let opener = match self.closable() {
            [.., inner] if pairs(inner) => inner.token,
            &[.., outer, _] if pairs(&outer) => {
                self.abandon(closer);
                outer.token
            }
            _ if self.floor().is_some() => return,
            _ => return self.faults.push((Cause::ClosesNothing, closer)),
        };
        self.open.pop();
        self.ends[opener] = Some(closer + 1);
    }

    fn directive(&mut self, written: &str) {
        if written.starts_with("#if") {
            return self.floors.push(Floor {
                lists: self.floor(),
                in_later_arm: false,
            });
        }
        let Some(ended) = self.floors.pop() else {
            return;
        };
        if let (true, Some(lists)) = (ended.in_later_arm, ended.lists) {
            self.open.truncate(lists);
        }
        if written != "#endif" {
            self.floors.push(Floor {
                lists: Some(self.open.len()),
                in_later_arm: true,
            });
        }
    }
}

fn indent_if_first(text: &str, token: &Token) -> Option<usize> {
    let before = &text[..token.span.start];
    let line_start = before.trim_end_matches([' ', '\t']).len();
    let advance = |column: usize, byte| match byte {
        b'\t' => (column + 1).next_multiple_of(TAB_WIDTH),
        _ => column + 1,
    };
    (line_start == 0 || before[..line_start].ends_with(['\n', '\r']))
        .then(|| before[line_start..].bytes().fold(0, advance))
}
