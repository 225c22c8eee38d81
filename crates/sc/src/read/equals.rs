//! `name=value`, written without spaces. It reads as one word, since operators are words.

use super::{Kind, Token, word};
use crate::names::{Keyword, NameCache};
use crate::session::Session;

/// A declaration's tokens with each `=` standing alone; `None` if each does already.
pub fn split_at_equals(session: &Session, form: &[Token]) -> Option<Vec<Token>> {
    let joined = |token: &Token| {
        let text = match token.kind {
            Kind::Word(name) if name.keyword().is_none() => session.text(name),
            // Such as `4=7`, which looks like a number.
            Kind::Invalid(..) => {
                let text = session.sources.text_from(token.pos);
                let ends = |it: char| !it.is_ascii_alphanumeric() && !"$%#-_=".contains(it);
                &text[..text.find(ends).unwrap_or(text.len())]
            }
            _ => return None,
        };
        text.contains('=').then_some(text)
    };
    form.iter().find_map(joined)?;
    let mut names = NameCache::new(&session.names);
    let mut tokens = Vec::with_capacity(form.len() + 2);
    for token in form {
        let Some(text) = joined(token) else {
            tokens.push(*token);
            continue;
        };
        let mut pos = token.pos;
        for (index, part) in text.split('=').enumerate() {
            if index > 0 {
                let kind = Kind::Word(Keyword::Assign.name());
                tokens.push(Token { kind, pos });
                pos = pos.plus(1);
            }
            if !part.is_empty() {
                let invalid = Kind::Invalid(pos.file, pos.offset);
                let kind = word(part, part, &mut names).unwrap_or(invalid);
                tokens.push(Token { kind, pos });
                pos = pos.plus(part.len());
            }
        }
    }
    Some(tokens)
}
