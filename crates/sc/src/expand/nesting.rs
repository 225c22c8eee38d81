//! Pairs each opening token with its closing one, so that the parser steps over a list at once.

use super::MAX_NESTING;
use crate::diagnostic::Problem;
use crate::read::{Kind, Token};
use crate::source::Pos;

pub fn too_deep(pos: Pos) -> Problem {
    Problem::error(
        pos,
        format!("lists are nested more than {MAX_NESTING} deep"),
    )
}

pub fn link(tokens: &mut [Token]) -> Result<(), Problem> {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..tokens.len() {
        let Token { kind, pos } = tokens[index];
        if kind.opens() {
            if open.len() == MAX_NESTING {
                return Err(too_deep(pos));
            }
            open.push(index);
        } else if kind.closes() {
            let start = open
                .pop()
                .ok_or_else(|| Problem::error(pos, "this closes nothing"))?;
            let (opener, distance) = (&mut tokens[start], (index - start) as u32);
            opener.kind = match (opener.kind, kind) {
                (Kind::Open(_), Kind::Close) => Kind::Open(distance),
                (Kind::OpenBracket(_), Kind::CloseBracket) => Kind::OpenBracket(distance),
                _ => {
                    return Err(Problem::error(pos, "this is the wrong kind of bracket")
                        .see(opener.pos, "it would close this"));
                }
            };
        }
    }
    open.pop().map_or(Ok(()), |start| {
        Err(Problem::error(tokens[start].pos, "this is never closed"))
    })
}
