//! Finds where a missing or stray parenthesis belongs, by the indentation around it.

use super::{Kind, Token, literal};
use crate::diagnostic::Problem;
use crate::names::Keyword;
use crate::source::{Pos, SourceFile};

/// Each repair is a guess, and later ones rest on earlier ones.
const MOST_REPAIRS: usize = 10;
const TAB_WIDTH: usize = 4;

/// Reports each imbalance and mends it, so that the rest of the file can still be checked.
pub fn repair(file: &SourceFile, tokens: &mut Vec<Token>) -> Vec<Problem> {
    let mut problems = Vec::new();
    // The arms of an `#if` need not balance by themselves; the check after expansion covers them.
    if tokens
        .iter()
        .any(|token| matches!(token.kind, Kind::Directive(_)))
        && has_balanced_arm(tokens)
    {
        return problems;
    }
    while let Some(fault) = first_fault(file, tokens) {
        if problems.len() == MOST_REPAIRS {
            tokens.clear();
            break;
        }
        let (Fault::Stray { form, closer: last } | Fault::Unclosed { form, last }) = fault;
        let guessed = Some((tokens[form].pos, tokens[last].pos.offset));
        let problem = match fault {
            Fault::Stray { .. } => remove_closer(file, tokens, form, last),
            Fault::Unclosed { .. } => insert_closer(file, tokens, form, last + 1),
        };
        problems.push(Problem { guessed, ..problem });
    }
    problems
}

/// Whether the file balances when only the first arm of each `#if` counts.
fn has_balanced_arm(tokens: &[Token]) -> bool {
    use super::Directive::{Else, ElseIf, EndIf, If};
    let (mut skipping, mut depth) = (Vec::new(), 0_isize);
    for token in tokens {
        match token.kind {
            Kind::Directive(If(_)) => skipping.push(skipping.last() == Some(&true)),
            Kind::Directive(Else | ElseIf(_)) => {
                skipping.last_mut().into_iter().for_each(|arm| *arm = true)
            }
            Kind::Directive(EndIf) => drop(skipping.pop()),
            kind if skipping.last() != Some(&true) => {
                depth += isize::from(kind.opens()) - isize::from(kind.closes())
            }
            _ => {}
        }
    }
    depth == 0
}

/// Indexes of tokens; `form` starts the top-level form in question.
enum Fault {
    Stray { form: usize, closer: usize },
    Unclosed { form: usize, last: usize },
}

fn first_fault(file: &SourceFile, tokens: &[Token]) -> Option<Fault> {
    let (mut depth, mut form, mut next_form) = (0, 0, None);
    for (index, token) in tokens.iter().enumerate() {
        if token.kind.opens() {
            let at_margin = || indent_if_first(file, token.pos) == Some(0);
            if depth == 0 && (index == 0 || at_margin() || starts_declaration(&tokens[index..])) {
                (form, next_form) = (index, None);
            } else if depth > 0
                && next_form.is_none()
                && starts_declaration(&tokens[index..])
                && at_margin()
            {
                next_form = Some(index);
            }
            depth += 1;
        } else if token.kind.closes() {
            if depth == 0 {
                return Some(Fault::Stray {
                    form,
                    closer: index,
                });
            }
            depth -= 1;
        }
    }
    (depth > 0).then(|| Fault::Unclosed {
        form,
        last: next_form.unwrap_or(tokens.len()) - 1,
    })
}

fn starts_declaration(tokens: &[Token]) -> bool {
    use Keyword::*;
    let head = tokens.get(1).and_then(|token| token.kind.keyword());
    matches!(
        head,
        Some(
            Procedure
                | Class
                | Instance
                | Local
                | Global
                | Public
                | Extern
                | Include
                | Use
                | Define
                | Enum
                | Synonyms
        )
    )
}

fn width(blank: &str) -> usize {
    blank.bytes().fold(0, |column, byte| {
        if byte == b'\t' {
            (column / TAB_WIDTH + 1) * TAB_WIDTH
        } else {
            column + 1
        }
    })
}

/// The indentation of the line that `pos` is on.
fn indent(file: &SourceFile, pos: Pos) -> usize {
    let line = file.line(file.line_of(pos.offset as usize));
    width(&line[..line.len() - line.trim_start().len()])
}

fn indent_if_first(file: &SourceFile, pos: Pos) -> Option<usize> {
    let before = file.text[..pos.offset as usize].trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with('\n')).then(|| indent(file, pos))
}

fn insert_closer(file: &SourceFile, tokens: &mut Vec<Token>, form: usize, end: usize) -> Problem {
    let mut open: Vec<Token> = Vec::new();
    let mut at = end;
    for (index, &token) in tokens.iter().enumerate().take(end).skip(form) {
        if let Some(inner) = open.last() {
            let level_with_opener =
                token.kind.closes() || token.kind.keyword() == Some(Keyword::Else);
            let outdented =
                |column: usize| column + usize::from(level_with_opener) <= indent(file, inner.pos);
            let mismatched = token.kind.closes() && token.kind != closer_of(inner.kind).0;
            if mismatched
                || !matches!(token.kind, Kind::Directive(_))
                    && indent_if_first(file, token.pos).is_some_and(outdented)
            {
                at = index;
                break;
            }
        }
        if token.kind.opens() {
            open.push(token);
        } else if token.kind.closes() {
            open.pop();
        }
    }
    let opener = open.last().copied().unwrap_or(tokens[form]);
    let (kind, written) = closer_of(opener.kind);
    let last = tokens[at - 1].pos;
    tokens.insert(at, Token { kind, pos: last });
    let problem = Problem::error(
        opener.pos,
        format!("this is never closed: a `{written}` is missing"),
    );
    let problem = problem.see(
        last,
        format!("the indentation suggests that the `{written}` belongs after this"),
    );
    problem.note(format!(
        "the `{written}` probably belongs on line {}",
        file.line_of(last.offset as usize)
    ))
}

fn closer_of(opener: Kind) -> (Kind, char) {
    match opener {
        Kind::OpenBracket(_) => (Kind::CloseBracket, ']'),
        _ => (Kind::Close, ')'),
    }
}

fn remove_closer(
    file: &SourceFile,
    tokens: &mut Vec<Token>,
    form: usize,
    closer: usize,
) -> Problem {
    let mut open: Vec<Pos> = Vec::new();
    // Too early is a closer of a list from an earlier line, if the next line is still indented inside it.
    let early = (form..closer).find(|&index| {
        let (token, next) = (tokens[index], tokens[index + 1]);
        if token.kind.opens() {
            open.push(token.pos);
        }
        let Some(opener) = token.kind.closes().then(|| open.pop()).flatten() else {
            return false;
        };
        let inside =
            |column: usize| column + usize::from(next.kind.closes()) > indent(file, opener);
        let began_line = indent_if_first(file, opener).is_some();
        let spans_lines =
            file.line_of(opener.offset as usize) < file.line_of(token.pos.offset as usize);
        began_line && spans_lines && indent_if_first(file, next.pos).is_some_and(inside)
    });
    let problem = Problem::error(tokens[closer].pos, "this closes nothing");
    let removed = tokens.remove(early.unwrap_or(closer));
    match early {
        Some(_) => problem.see(
            removed.pos,
            "the indentation suggests that this is the one too many",
        ),
        None => problem,
    }
}

/// A string or comment that runs to the end of the file. Nothing of the file is worth parsing then.
pub fn unended(file: &SourceFile, pos: Pos, tokens: &mut Vec<Token>) -> Problem {
    let text = |pos: Pos| &file.text[pos.offset as usize..];
    let problem = Problem::error(
        pos,
        match text(pos).as_bytes()[0] {
            b'/' => "this comment never ends: `*/` is missing",
            b'{' => "this text never ends: a `}` is missing",
            b'"' => "this text never ends: a `\"` is missing",
            _ => "this word-string never ends: a `'` is missing",
        },
    );
    let swallowed_code = |token: &&Token| {
        let body = matches!(token.kind, Kind::Text(..) | Kind::Said(..))
            .then(|| literal::body(text(token.pos)));
        body.flatten().is_some_and(|body| {
            body.lines()
                .next()
                .is_some_and(|line| line.len() < body.len() && line.trim_end().ends_with(')'))
        })
    };
    let suspect = tokens.iter().find(swallowed_code).map(|token| token.pos);
    tokens.clear();
    match suspect {
        Some(earlier) => Problem {
            pos: Some(earlier),
            ..problem
        }
        .see(
            pos,
            "from there on, every quote pairs up wrongly; this one is left over",
        ),
        None => problem,
    }
}
