//! Reading one line of `vocab.txt`: names, numbers, quoted spellings and signs.

use sci_format::code_page::CodePage;
use sci_format::vocab::WordClass;

use super::Problem;

const SIGNS: &str = ":,()=;\"";

pub type Result<T> = std::result::Result<T, Problem>;

#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub fn problem(self, message: impl Into<String>) -> Problem {
        let Self { line, column } = self;
        let message = message.into();
        Problem {
            line,
            column,
            message,
        }
    }
}

/// Always stands at the start of something, or at the end: white space and comments are skipped.
pub struct Line<'a> {
    rest: &'a str,
    place: Place,
    pub code_page: CodePage,
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str, number: usize, code_page: CodePage) -> Self {
        let place = Place {
            line: number,
            column: 1,
        };
        let mut line = Self {
            rest: text,
            place,
            code_page,
        };
        line.advance(0);
        line
    }

    fn advance(&mut self, bytes: usize) {
        let rest = self.rest[bytes..].trim_start();
        self.place.column += self.rest[..self.rest.len() - rest.len()].chars().count();
        self.rest = if rest.starts_with(';') { "" } else { rest };
    }

    pub fn place(&self) -> Place {
        self.place
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    /// The name that comes next; empty before a sign or at the end.
    pub fn peek_name(&self) -> &'a str {
        let ends_name = |c: char| c.is_whitespace() || SIGNS.contains(c);
        &self.rest[..self.rest.find(ends_name).unwrap_or(self.rest.len())]
    }

    pub fn expected(&self, what: &str) -> Problem {
        let found = match (self.peek_name(), self.rest.chars().next()) {
            (_, None) => "the end of the line".to_owned(),
            ("", Some(sign)) => format!("`{sign}`"),
            (name, _) => format!("`{}`", name.escape_debug()),
        };
        self.place
            .problem(format!("expected {what}, found {found}"))
    }

    pub fn name(&mut self, what: &str) -> Result<&'a str> {
        let name = self.peek_name();
        if name.is_empty() {
            return Err(self.expected(what));
        }
        self.advance(name.len());
        Ok(name)
    }

    /// The bytes of the next name, in small letters.
    pub fn lower_case(&mut self, what: &str) -> Result<Vec<u8>> {
        let lowered = self.peek_name().chars().map(|it| self.code_page.lower(it));
        let bytes = self.encode(&String::from_iter(lowered))?;
        self.name(what).map(|_| bytes)
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>> {
        self.code_page.encode(text).map_err(|character| {
            let mut message = format!("`{character}` is not in code page {}", self.code_page);
            message.extend(CodePage::advice_for(character).map(|advice| format!("; {advice}")));
            self.place.problem(message)
        })
    }

    pub fn skip_keyword(&mut self, keyword: &str) -> bool {
        let found = self.peek_name().eq_ignore_ascii_case(keyword);
        self.advance(if found { keyword.len() } else { 0 });
        found
    }

    pub fn skip(&mut self, sign: char) -> bool {
        let found = self.rest.starts_with(sign);
        self.advance(usize::from(found));
        found
    }

    pub fn expect(&mut self, sign: char) -> Result<()> {
        let found = self.skip(sign).then_some(());
        found.ok_or_else(|| self.expected(&format!("`{sign}`")))
    }

    pub fn finish(&self) -> Result<()> {
        let done = self.is_done().then_some(());
        done.ok_or_else(|| self.expected("the end of the line"))
    }

    pub fn at_number(&self) -> bool {
        self.rest
            .starts_with(|c: char| c == '$' || c.is_ascii_digit())
    }

    /// Decimal, or hexadecimal after `$`.
    pub fn number(&mut self, what: &str, highest: u16) -> Result<u16> {
        let name = self.peek_name();
        let number = match name.strip_prefix('$') {
            Some(digits) => u16::from_str_radix(digits, 16),
            None => name.parse(),
        };
        let number = number.ok().filter(|&number| number <= highest);
        let number = number.ok_or_else(|| self.expected(&format!("{what} up to {highest}")))?;
        self.advance(name.len());
        Ok(number)
    }

    /// One class name or more, or `none`.
    pub fn classes(&mut self) -> Result<WordClass> {
        if self.skip_keyword("none") {
            return Ok(WordClass::default());
        }
        let mut classes = WordClass::default();
        while classes.0 == 0 || !self.peek_name().is_empty() {
            let Some(class) = WordClass::from_name(self.peek_name()) else {
                let names = WordClass::NAMED.map(|(name, _)| name).join(", ");
                let mut problem = self.expected("a word class");
                problem.message += &format!("; the classes are {names}");
                return Err(problem);
            };
            classes = classes | class;
            self.advance(self.peek_name().len());
        }
        Ok(classes)
    }

    /// The bytes of a quoted spelling, if one comes next. `\xNN` is the only escape.
    pub fn quoted(&mut self) -> Result<Option<Vec<u8>>> {
        let Some(after_quote) = self.rest.strip_prefix('"') else {
            return Ok(None);
        };
        let closed = after_quote.split_once('"');
        let (inside, _) = closed.ok_or_else(|| self.place.problem("this quote is not closed"))?;
        let mut pieces = inside.split('\\');
        let mut bytes = self.encode(pieces.next().unwrap_or_default())?;
        for piece in pieces {
            let digits = piece.strip_prefix('x').and_then(|rest| rest.get(..2));
            let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
            let message = "a backslash must be followed by x and two hexadecimal digits";
            bytes.push(byte.ok_or_else(|| self.place.problem(message))?);
            bytes.extend(self.encode(&piece[3..])?);
        }
        self.advance(inside.len() + 2);
        Ok(Some(bytes))
    }
}
