//! Expressions that must be known while compiling: sizes, numbers of things, `#if`.

use super::cursor::unexpected;
use super::operator::Operator;
use crate::diagnostic::{Lack, Problem};
use crate::names::{Keyword, Name};
use crate::read::{Kind, MAX_NESTING, Token};
use crate::session::Session;
use crate::source::Pos;

/// The value of expanded tokens that hold one constant, which the form at `wanted_by` needs.
pub fn evaluate(session: &Session, tokens: &[Token], wanted_by: Pos) -> Result<u16, Problem> {
    evaluate_with(session, tokens, wanted_by, &|_| None)
}

/// The size of a variable, if it is known.
type Sizes<'a> = &'a dyn Fn(Name) -> Option<u16>;

/// As [`evaluate`], where `&sizeof` has variables to measure.
pub fn evaluate_with(
    session: &Session,
    mut tokens: &[Token],
    wanted_by: Pos,
    sizes: Sizes,
) -> Result<u16, Problem> {
    let value = constant(session, &mut tokens, wanted_by, sizes, 0)?;
    tokens.first().map_or(Ok(value), |&extra| {
        Err(unexpected(session, extra, "only one constant"))
    })
}

/// constant = number | "(" operator constant* ")" | "(" "&sizeof" variable ")"
fn constant(
    session: &Session,
    tokens: &mut &[Token],
    outer: Pos,
    sizes: Sizes,
    depth: usize,
) -> Result<u16, Problem> {
    let &token = tokens
        .split_off_first()
        .ok_or_else(|| Problem::error(outer, "a constant is missing here"))?;
    match token.kind {
        Kind::Number(value) | Kind::Fallback(_, value) => return Ok(value),
        Kind::Open(_) if depth < MAX_NESTING => {}
        Kind::Word(name) => {
            if let Some(value) = built_into_companion(session, name, token.pos) {
                return Ok(value);
            }
            return Err(Problem::error(
                token.pos,
                format!("`{}` is not a defined constant", session.text(name)),
            )
            .lacking(Lack::Name(name)));
        }
        _ => return Err(unexpected(session, token, "a constant")),
    }
    let keyword = tokens
        .split_off_first()
        .and_then(|head| head.kind.keyword());
    if keyword == Some(Keyword::SizeOf) {
        return size_of(session, tokens, token.pos, sizes);
    }
    let Some((keyword, operator)) =
        keyword.and_then(|keyword| Some((keyword, Operator::of(keyword)?)))
    else {
        return Err(Problem::error(
            token.pos,
            "this is not a constant: only arithmetic and logic on constants will do here",
        ));
    };
    let mut values = Vec::new();
    while tokens.first().is_none_or(|next| next.kind != Kind::Close) {
        values.push(constant(session, tokens, token.pos, sizes, depth + 1)?);
    }
    *tokens = &tokens[1..];
    let operator = operator.with_operands(values.len(), keyword, token.pos)?;
    operator
        .apply(values.into_iter(), session.options.sierra)
        .ok_or_else(|| Problem::error(token.pos, "division by zero in a constant"))
}

fn size_of(
    session: &Session,
    tokens: &mut &[Token],
    pos: Pos,
    sizes: Sizes,
) -> Result<u16, Problem> {
    let [
        variable,
        Token {
            kind: Kind::Close, ..
        },
        rest @ ..,
    ] = *tokens
    else {
        return Err(Problem::error(pos, "`&sizeof` takes one variable"));
    };
    *tokens = rest;
    let name = variable
        .kind
        .name()
        .ok_or_else(|| unexpected(session, *variable, "a variable"))?;
    sizes(name).ok_or_else(|| {
        let message = format!("the size of `{}` is not known here", session.text(name));
        Problem::error(variable.pos, message).note(
            "a declaration can measure the locals and globals of its own file and its headers",
        )
    })
}

/// The constants that SCI Companion knows without a header.
pub fn built_into_companion(session: &Session, name: Name, pos: Pos) -> Option<u16> {
    let value = match session.text(name) {
        "true" => 1,
        "false" | "null" => 0,
        _ => return None,
    };
    (session.sources.get(pos.file).is_companion()).then_some(value)
}
