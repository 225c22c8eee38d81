//! Parses lines into statements.

use super::lexer::is_name;
use super::parser::{self, Expression};
use super::words;
use crate::error::suggestion;
use crate::front::{Parsed, Word, error};
use crate::{Diagnostic, Source, Span};

/// Each command, with its form for messages.
const COMMANDS: [(&str, &str); 12] = [
    ("exit", "`exit`"),
    ("for", "`for NAME FROM TO [STEP] {`"),
    ("gosub", "`gosub TARGET`"),
    ("goto", "`goto TARGET`"),
    ("if", "`if CONDITION TARGET` or `if CONDITION {`"),
    ("label", "`label NAME`"),
    ("print", "`print VALUE`"),
    ("return", "`return`"),
    ("sleep", "`sleep SECONDS`"),
    ("sub", "`sub NAME`"),
    ("var", "`var NAME VALUE`"),
    ("while", "`while CONDITION {`"),
];

pub enum Line<'a> {
    Simple(Vec<(Statement<'a>, Span)>),
    /// The line cannot even be split into words.
    Unreadable(Diagnostic),
    Open(Block<'a>, Span),
    Else(Span),
    Close(Span),
}

pub enum Statement<'a> {
    Declare(&'a str, Expression),
    Assign(&'a str, Expression),
    Label(&'a str),
    Goto {
        condition: Option<Expression>,
        target: Expression,
    },
    Gosub(Expression),
    Return,
    Exit,
    Print(Option<Expression>),
    Sleep(Expression),
    /// Reported only if the run gets there.
    Mistake(Diagnostic),
}

pub enum Block<'a> {
    If(Expression),
    While(Expression),
    For {
        variable: &'a str,
        from: Expression,
        bound: Expression,
        step: Option<Expression>,
    },
    /// The expressions of the first line are wrong, but its braces still pair up.
    Mistake(Diagnostic),
}

/// Fails only for a misplaced brace, which leaves the whole program without a meaning.
pub(super) fn line<'a>(source: &Source, start: usize, text: &'a str) -> Parsed<Line<'a>> {
    let statements = match words::split(start, text) {
        Ok(statements) => statements,
        Err(mistake) => return Ok(Line::Unreadable(mistake)),
    };
    let reader = Reader { source };
    if let [words] = &statements[..] {
        let span = extent(words);
        match &words[..] {
            [Word { text: "}", .. }] => return Ok(Line::Close(span)),
            _ if words
                .iter()
                .flat_map(|word| word.text.chars())
                .eq("}else{".chars()) =>
            {
                return Ok(Line::Else(span));
            }
            [head @ .., Word { text: "{", .. }]
                if !head.is_empty() && !head.iter().any(is_brace) =>
            {
                return Ok(Line::Open(reader.block(head)?, span));
            }
            _ => {}
        }
    }
    if let Some(brace) = statements.iter().flatten().find(|word| is_brace(word)) {
        let rule = "`{` ends an `if`, `for` or `while` line, after a space; `}` and `} else {` stand alone";
        return error(brace.span, format!("misplaced brace: {rule}"));
    }
    let parse = |words: &Vec<Word<'a>>| {
        (
            reader.statement(words).unwrap_or_else(Statement::Mistake),
            extent(words),
        )
    };
    Ok(Line::Simple(statements.iter().map(parse).collect()))
}

fn is_brace(word: &Word) -> bool {
    word.text.starts_with('}') || word.text.ends_with('{')
}

fn extent(words: &[Word]) -> Span {
    words[0].span.to(words[words.len() - 1].span)
}

fn name<'a>(word: &Word<'a>) -> Parsed<&'a str> {
    if !is_name(word.text) {
        return error(word.span, format!("`{}` is not a name", word.text));
    }
    Ok(word.text)
}

/// The complaint about words that fit no statement.
fn misshapen<T>(words: &[Word]) -> Parsed<T> {
    const ADVICE: &str = "put an expression that has spaces in parentheses";
    let Word { text: first, span } = words[0];
    if let Some((_, form)) = COMMANDS.iter().find(|(command, _)| *command == first) {
        return error(extent(words), format!("the form is {form}; {ADVICE}"));
    }
    let hint = match suggestion(first, COMMANDS.map(|(command, _)| command)) {
        _ if !is_name(first) => "; put spaces between the words of a statement".to_owned(),
        hint if hint.is_empty() => format!("; an assignment is `NAME VALUE`, so {ADVICE}"),
        hint => hint,
    };
    error(span, format!("unknown statement `{first}`{hint}"))
}

struct Reader<'s> {
    source: &'s Source,
}

impl Reader<'_> {
    fn expression(&self, word: &Word) -> Parsed<Expression> {
        if self.source.is_legacy() && !word.text.is_ascii() {
            return error(
                word.span,
                "this text is in an unknown code page; save the file as UTF-8",
            );
        }
        parser::parse(self.source.text(), word.span)
    }

    fn statement<'a>(&self, words: &[Word<'a>]) -> Parsed<Statement<'a>> {
        let is_command = COMMANDS
            .iter()
            .any(|(command, _)| *command == words[0].text);
        Ok(match (words[0].text, &words[1..]) {
            ("var", [variable, value]) => {
                Statement::Declare(name(variable)?, self.expression(value)?)
            }
            ("label" | "sub", [label]) => Statement::Label(name(label)?),
            ("goto", [target]) => Statement::Goto {
                condition: None,
                target: self.expression(target)?,
            },
            ("if", [condition, target] | [condition, Word { text: "goto", .. }, target]) => {
                let condition = Some(self.expression(condition)?);
                Statement::Goto {
                    condition,
                    target: self.expression(target)?,
                }
            }
            ("gosub", [target]) => Statement::Gosub(self.expression(target)?),
            ("return", []) => Statement::Return,
            ("exit", []) => Statement::Exit,
            ("print", []) => Statement::Print(None),
            ("print", [value]) => Statement::Print(Some(self.expression(value)?)),
            ("sleep", [seconds]) => Statement::Sleep(self.expression(seconds)?),
            (variable, [value]) if !is_command && is_name(variable) => {
                Statement::Assign(variable, self.expression(value)?)
            }
            _ => return misshapen(words),
        })
    }

    fn block<'a>(&self, words: &[Word<'a>]) -> Parsed<Block<'a>> {
        let block = match (words[0].text, &words[1..]) {
            ("if", [condition]) => self.expression(condition).map(Block::If),
            ("while", [condition]) => self.expression(condition).map(Block::While),
            ("for", [variable, from, bound, step @ ..]) if step.len() <= 1 => {
                self.counting_loop(variable, from, bound, step.first())
            }
            ("if" | "while" | "for", _) => return misshapen(words),
            _ => return error(words[0].span, "only `if`, `for` and `while` open a block"),
        };
        Ok(block.unwrap_or_else(Block::Mistake))
    }

    fn counting_loop<'a>(
        &self,
        variable: &Word<'a>,
        from: &Word,
        bound: &Word,
        step: Option<&Word>,
    ) -> Parsed<Block<'a>> {
        Ok(Block::For {
            variable: name(variable)?,
            from: self.expression(from)?,
            bound: self.expression(bound)?,
            step: step.map(|step| self.expression(step)).transpose()?,
        })
    }
}
