//! Reads text into tokens.

mod balance;
mod equals;
pub mod literal;
mod token;

pub use equals::split_at_equals;
use logos::{Lexer, Logos};
pub use token::{Condition, Directive, Kind, MAX_NESTING, Token, item_length};

use crate::diagnostic::Problem;
use crate::names::{Name, NameCache};
use crate::session::Session;
use crate::source::{FileId, Pos};

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\n\x0b\x0c]+")]
pub enum Lexeme {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token("@")]
    At,
    #[token(";", |lexer| finish(lexer, "\n"))]
    #[token("//", |lexer| finish(lexer, "\n"))]
    #[token("/*", |lexer| finish(lexer, "*/"))]
    #[token("\u{a0}")]
    Ignored,
    #[token("\"", finish_literal)]
    #[token("{", finish_literal)]
    Text,
    #[token("'", finish_literal)]
    Said,
    #[regex(r"`([^\n]|\^[a-zA-Z]|@[a-zA-Z0-9]|#[0-9a-zA-Z]+)")]
    Character,
    /// A name, an operator or a number. Only `/` and `/=` start with a slash, but for paths.
    #[regex(r#"[!#-&*+\-.0-9<=>A-Z\\^_a-z|~][!#-&*+\-./0-9<=>@A-Z\\^_a-z|~]*[:?]?"#)]
    #[regex("/=?")]
    Word,
}

/// Takes the rest of a comment.
fn finish(lexer: &mut Lexer<Lexeme>, end: &str) -> bool {
    let rest = lexer.remainder();
    let length = match end {
        "\n" => Some(memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())),
        _ => rest.find(end).map(|at| at + end.len()),
    };
    lexer.bump(length.unwrap_or(rest.len()));
    length.is_some()
}

fn finish_literal(lexer: &mut Lexer<Lexeme>) -> bool {
    let body = literal::body(&lexer.source()[lexer.span().start..]);
    lexer.bump(body.map_or(lexer.remainder().len(), |body| body.len() + 1));
    body.is_some()
}

/// Replaces `tokens` with those of a file, with its parentheses made to balance where they can be.
pub fn read(
    session: &Session,
    names: &mut NameCache,
    file: FileId,
    tokens: &mut Vec<Token>,
) -> Vec<Problem> {
    let source = session.sources.get(file);
    let mut problems = Vec::new();
    let mut lexer = Lexeme::lexer(&source.text);
    let (mut depth, mut lowest) = (0_isize, 0);
    tokens.clear();
    if let faults @ [_, ..] = source.studio_faults() {
        let at = |offset| Pos { file, offset: 0 }.plus(offset);
        return faults
            .iter()
            .map(|it| Problem::error(at(it.span.start), &it.message))
            .collect();
    }
    loop {
        // Half of all tokens are parentheses, which are found quicker here than by the lexer.
        let (start, mut passed) = (lexer.span().end, 0);
        for &byte in lexer.remainder().as_bytes() {
            if byte | 1 == b')' {
                let opens = byte == b'(';
                depth += 2 * isize::from(opens) - 1;
                lowest = lowest.min(depth);
                let kind = if opens { Kind::Open(0) } else { Kind::Close };
                let offset = (start + passed) as u32;
                tokens.push(Token {
                    kind,
                    pos: Pos { file, offset },
                });
            } else if !matches!(byte, b' ' | b'\t' | b'\n') {
                break;
            }
            passed += 1;
        }
        lexer.bump(passed);
        let Some(lexeme) = lexer.next() else { break };
        let pos = Pos {
            file,
            offset: lexer.span().start as u32,
        };
        let invalid = Kind::Invalid(file, pos.offset);
        let kind = match lexeme {
            Ok(Lexeme::Open) => Kind::Open(0),
            Ok(Lexeme::Close) => Kind::Close,
            Ok(Lexeme::OpenBracket) => Kind::OpenBracket(0),
            Ok(Lexeme::CloseBracket) => Kind::CloseBracket,
            Ok(Lexeme::Comma) => Kind::Comma,
            Ok(Lexeme::At) => Kind::At,
            Ok(Lexeme::Ignored) => continue,
            Ok(Lexeme::Text) => Kind::Text(file, pos.offset),
            Ok(Lexeme::Said) => Kind::Said(file, pos.offset),
            Ok(Lexeme::Character) => {
                problems.extend(literal::lettered_key(lexer.slice(), pos));
                literal::character(&lexer.slice()[1..], session.settings.code_page)
                    .map_or(invalid, Kind::Number)
            }
            Ok(Lexeme::Word) => {
                word(lexer.slice(), &source.text[lexer.span().start..], names).unwrap_or(invalid)
            }
            Err(())
                if lexer.slice().starts_with(['"', '{', '\''])
                    || lexer.slice().starts_with("/*") =>
            {
                return vec![balance::unended(source, pos, tokens)];
            }
            Err(()) if source.text[lexer.span().start..].starts_with("`\n") => {
                problems.push(literal::lone_backquote(pos));
                Kind::Number(b'\n'.into())
            }
            Err(()) => {
                // One complaint for a word that holds a stray character, not one for each piece.
                let rest = lexer.remainder();
                lexer.bump(rest.find(ends_raw_word).unwrap_or(rest.len()));
                invalid
            }
        };
        depth += isize::from(kind.opens()) - isize::from(kind.closes());
        lowest = lowest.min(depth);
        tokens.push(Token { kind, pos });
    }
    if depth != 0 || lowest != 0 {
        problems.extend(balance::repair(source, tokens));
    }
    problems
}

/// `onwards` is the source from the word's start to the end of the file.
#[inline]
fn word(text: &str, onwards: &str, names: &mut NameCache) -> Option<Kind> {
    match text.as_bytes() {
        [b'0'..=b'9' | b'$' | b'%', ..] | [b'-', b'0'..=b'9' | b'$' | b'%', ..] => {
            literal::number(text).ok().map(Kind::Number)
        }
        [b'#'] | [b'#', b':' | b'?'] => None,
        [b'#', ..] => Some(match directive(text) {
            Some(directive) => Kind::Directive(directive),
            None => Kind::SelectorValue(
                names.intern(&onwards[1..], text[1..].trim_end_matches([':', '?']).len()),
            ),
        }),
        [.., b':' | b'?'] => Some(Kind::Selector(names.intern(onwards, text.len() - 1))),
        _ => Some(Kind::Word(names.intern(onwards, text.len()))),
    }
}

pub fn directive(text: &str) -> Option<Directive> {
    Some(match text {
        "#if" => Directive::If(Condition::NonZero),
        "#ifdef" => Directive::If(Condition::Defined),
        "#ifndef" => Directive::If(Condition::Undefined),
        "#elif" => Directive::ElseIf(Condition::NonZero),
        "#elifdef" => Directive::ElseIf(Condition::Defined),
        "#elifndef" => Directive::ElseIf(Condition::Undefined),
        "#else" => Directive::Else,
        "#endif" => Directive::EndIf,
        _ => return None,
    })
}

pub fn ends_raw_word(character: char) -> bool {
    character.is_whitespace() || "()[];".contains(character)
}

/// The path or vocabulary word at the start of `text`, which need not be one token.
pub fn raw_word(text: &str) -> &str {
    let quoted = text
        .starts_with(['"', '{'])
        .then(|| literal::body(text))
        .flatten();
    quoted.unwrap_or_else(|| &text[..text.find(ends_raw_word).unwrap_or(text.len())])
}

/// The name that is written at `pos`, whatever a define has put in its place.
pub fn written_name(session: &Session, pos: Pos) -> Option<Name> {
    let written = raw_word(session.sources.text_from(pos));
    let is_quoted = session.sources.text_from(pos).starts_with(['"', '{']);
    (!is_quoted && is_name(written) && !written.contains('='))
        .then(|| session.names.intern(written))
}

/// Whether `text` reads back as the one name that it is.
pub fn is_name(text: &str) -> bool {
    let mut lexer = Lexeme::lexer(text);
    let is_word = lexer.next() == Some(Ok(Lexeme::Word)) && lexer.slice() == text;
    let starts_well = text
        .trim_start_matches('-')
        .starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    is_word && starts_well && !text.ends_with([':', '?'])
}

/// Why the token at `pos` is invalid.
pub fn complaint(session: &Session, pos: Pos) -> Problem {
    let text = session.sources.text_from(pos);
    let written = &text[..span_length(text)];
    let first = written.chars().next().unwrap_or(' ');
    let first = match (
        session.sources.get(pos.file).legacy,
        session.settings.code_page.encode_char(first),
    ) {
        // An 8-bit file may be read as a DOS code page, but only Windows puts these outside a string.
        (true, Some(byte @ 0x91..=0x94)) => ['‘', '’', '“', '”'][usize::from(byte - 0x91)],
        _ => first,
    };
    let message = match first {
        '0'..='9' | '$' | '%' | '-' => match literal::number(written) {
            Err(cause) => format!("`{written}` {cause}"),
            Ok(_) => format!("`{written}` is not valid here"),
        },
        '`' if !written.is_ascii() => format!(
            "{written} is not in code page {}, the game's character set",
            session.settings.code_page
        ),
        '`' => format!("{written} is not a character or a key"),
        '#' => "`#` needs the name of a selector right after it".into(),
        _ => format!(
            "{} has no meaning outside a string",
            literal::describe(first)
        ),
    };
    let problem = Problem::error(pos, message);
    match first {
        '“' | '”' | '„' | '‘' | '’' => problem
            .note("this is a typographic quote; write \" around text and ' around a word-string"),
        _ => problem,
    }
}

/// The comments that end with their line: where each starts, and its text.
pub fn line_comments(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lexemes = Lexeme::lexer(text).spanned();
    let ignored = lexemes.filter(|(lexeme, _)| *lexeme == Ok(Lexeme::Ignored));
    ignored
        .map(|(_, span)| (span.start, &text[span]))
        .filter(|(_, comment)| comment.starts_with(';') || comment.starts_with("//"))
}

/// The bytes to underline for the token that starts `text`: all of a list that fits its line.
pub fn span_length(text: &str) -> usize {
    // Enough for the longest text; a generated line may hold thousands of diagnostics.
    const LONGEST_SPAN: usize = 2 * literal::MAX_TEXT_BYTES;
    let end = (0..=text.len().min(LONGEST_SPAN)).rfind(|&end| text.is_char_boundary(end));
    let line = text[..end.unwrap_or(0)].lines().next().unwrap_or_default();
    let mut lexer = Lexeme::lexer(line);
    let (mut depth, mut head_end) = (0, None);
    while let Some(lexeme) = lexer.next() {
        match lexeme {
            Ok(Lexeme::Open | Lexeme::OpenBracket) => depth += 1,
            Ok(Lexeme::Close | Lexeme::CloseBracket) => depth -= 1,
            Ok(Lexeme::Word) if lexer.span().start == 1 => head_end = Some(lexer.span().end),
            _ => {}
        }
        if depth <= 0 {
            return lexer.span().end;
        }
    }
    head_end.unwrap_or(line.chars().next().map_or(0, char::len_utf8))
}
