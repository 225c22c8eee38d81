//! The syntax of word-strings.

use sci_format::vocab::grammar::role;
use sci_format::vocab::said::Operator::{
    self, CloseBracket, CloseParen, Comma, Greater, Less, OpenBracket, OpenParen, Slash,
};
use sci_format::vocab::said::Token;

use super::{Pattern, Test};

/// ScummVM matches nothing longer. It also bounds the nesting.
const MAX_TOKENS: usize = 127;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum PatternError {
    #[error("it has more than {MAX_TOKENS} words and signs")]
    TooLong,
    #[error("it is empty")]
    Empty,
    #[error("it ends too soon")]
    Unfinished,
    /// `index` counts tokens.
    #[error("a `{}` is out of place", .operator.to_char())]
    MisplacedOperator { index: usize, operator: Operator },
    #[error("a word is out of place: is a `,`, `/` or `<` missing before it?")]
    MisplacedWord { index: usize },
}

type Result<T> = std::result::Result<T, PatternError>;

/// word-string = phrase? (object object?)? ">"?
pub(super) fn parse(tokens: &[Token]) -> Result<Pattern> {
    if tokens.len() > MAX_TOKENS {
        return Err(PatternError::TooLong);
    }
    let mut cursor = Cursor { tokens, index: 0 };
    let mut tests = Vec::new();
    if cursor.at_phrase() {
        tests.push(cursor.phrase()?);
    }
    for role in [role::DIRECT_OBJECT, role::INDIRECT_OBJECT] {
        if cursor.leads_to(Slash) {
            tests.push(cursor.object(role)?);
        }
    }
    let claims = !cursor.skip(Greater);
    if cursor.peek().is_some() {
        return Err(cursor.unexpected());
    }
    if tests.is_empty() {
        return Err(PatternError::Empty);
    }
    let test = Test::All(tests);
    Ok(Pattern { test, claims })
}

struct Cursor<'a> {
    tokens: &'a [Token],
    index: usize,
}

impl Cursor<'_> {
    fn peek(&self) -> Option<Token> {
        self.tokens.get(self.index).copied()
    }

    fn skip(&mut self, operator: Operator) -> bool {
        let found = self.peek() == Some(Token::Operator(operator));
        self.index += usize::from(found);
        found
    }

    fn unexpected(&self) -> PatternError {
        let index = self.index;
        match self.peek() {
            Some(Token::Operator(operator)) => PatternError::MisplacedOperator { index, operator },
            Some(Token::Word(_)) => PatternError::MisplacedWord { index },
            None => PatternError::Unfinished,
        }
    }

    /// Whether `operator` comes next, after any opening brackets.
    fn leads_to(&self, operator: Operator) -> bool {
        let mut rest = self.tokens[self.index..].iter();
        rest.find(|&&token| token != Token::Operator(OpenBracket))
            == Some(&Token::Operator(operator))
    }

    fn at_phrase(&self) -> bool {
        match self.peek() {
            Some(Token::Word(_) | Token::Operator(OpenParen | Less)) => true,
            Some(Token::Operator(OpenBracket)) => !self.leads_to(Slash),
            _ => false,
        }
    }

    fn closed_by(&mut self, closer: Operator, inner: Test) -> Result<Test> {
        match (self.skip(closer), closer) {
            (false, _) => Err(self.unexpected()),
            (true, CloseBracket) => Ok(Test::Optional(Box::new(inner))),
            (true, _) => Ok(inner),
        }
    }

    /// object = "/" phrase? | "[" object "]"
    fn object(&mut self, role: u16) -> Result<Test> {
        if self.skip(OpenBracket) {
            let inner = self.object(role)?;
            return self.closed_by(CloseBracket, inner);
        }
        self.skip(Slash);
        if self.at_phrase() {
            Ok(Test::Role(role, Box::new(self.phrase()?)))
        } else {
            Ok(Test::All(Vec::new()))
        }
    }

    /// phrase = choices modifiers? | modifiers
    fn phrase(&mut self) -> Result<Test> {
        let mut tests = Vec::new();
        if self.peek() != Some(Token::Operator(Less)) {
            tests.push(self.choices()?);
        }
        if self.leads_to(Less) {
            tests.push(self.modifiers()?);
        }
        Ok(Test::All(tests))
    }

    /// modifiers = "<" choices modifiers? | "[" modifiers "]"
    fn modifiers(&mut self) -> Result<Test> {
        if self.skip(OpenBracket) {
            let inner = self.modifiers()?;
            return self.closed_by(CloseBracket, inner);
        }
        self.skip(Less);
        let mut tests = vec![Test::Role(role::MODIFIER, Box::new(self.choices()?))];
        if self.leads_to(Less) {
            tests.push(self.modifiers()?);
        }
        Ok(Test::All(tests))
    }

    /// choices = choice ("," choice)*
    fn choices(&mut self) -> Result<Test> {
        let mut choices = vec![self.choice()?];
        while self.skip(Comma) {
            choices.push(self.choice()?);
        }
        Ok(Test::Any(choices))
    }

    /// choice = word | "(" phrase ")" | "[" phrase "]"
    fn choice(&mut self) -> Result<Test> {
        for (opener, closer) in [(OpenParen, CloseParen), (OpenBracket, CloseBracket)] {
            if self.skip(opener) {
                let inner = self.phrase()?;
                return self.closed_by(closer, inner);
            }
        }
        let Some(Token::Word(group)) = self.peek() else {
            return Err(self.unexpected());
        };
        self.index += 1;
        Ok(Test::Word(group))
    }
}
