//! The declarations of variables: `local`, `string` and `var`.

use super::cursor::{Cursor, GROUP, INDEX};
use super::declarations::File;
use super::form::Form;
use super::lex::Token;
use super::{Parsed, fault, literal};

/// name ["[" size "]"]
pub fn variable<'a>(tokens: &mut Cursor<'a>) -> Parsed<(&'a Token<'a>, Option<Form>)> {
    let name = tokens.name_token("the name of a variable")?;
    let Some(index) = tokens.take_kind(INDEX) else {
        return Ok((name, None));
    };
    let mut inside = Cursor::inside(index);
    let size = inside.constant()?;
    inside.expect_end()?;
    Ok((name, Some(size)))
}

pub fn sized(name: Form, size: Option<Form>) -> Form {
    let Some(size) = size else { return name };
    let span = name.span.start..size.span.end;
    Form::between("[]", vec![name, size], &span)
}

/// {variable ["=" (value | "(" value* ")")]}*
pub fn locals(mut tokens: Cursor) -> Parsed<Vec<Form>> {
    let mut items = Vec::new();
    while !tokens.is_empty() {
        let (name, size) = variable(&mut tokens)?;
        let is_array = size.is_some();
        items.push(sized(literal::name(name), size));
        let Some(equals) = tokens.take_text("=") else {
            continue;
        };
        items.push(Form::word("=", &equals.span));
        if let Some(group) = tokens.take_kind(GROUP) {
            let (mut inside, mut values) = (Cursor::inside(group), Vec::new());
            while !inside.is_empty() {
                values.push(inside.literal()?);
            }
            items.push(Form::between("[]", values, &group.span));
            continue;
        }
        // In Sierra's syntax a bare value would fill the array.
        let value = tokens.literal()?;
        let span = value.span.clone();
        items.push(Form::between(
            if is_array { "[]" } else { "" },
            vec![value],
            &span,
        ));
    }
    Ok(items)
}

impl<'a> File<'a> {
    /// A string with no text becomes an array, and any other a local that points to its text.
    pub fn strings(&mut self, mut tokens: Cursor<'a>) -> Parsed<Vec<Form>> {
        let mut items = Vec::new();
        while !tokens.is_empty() {
            let (name, size) = variable(&mut tokens)?;
            let word = |text: &str| Form::word(text, &name.span);
            let is_array = tokens.take_text("=").is_none();
            self.strings.insert(name.text, is_array);
            if is_array {
                let words = size.map(|size| match self.value(&size) {
                    Ok(bytes) => Form::word(bytes.div_ceil(2).to_string(), &size.span),
                    Err(_) => {
                        let rounded = Form::headed("+", [size, word("1")], &name.span);
                        Form::headed("/", [rounded, word("2")], &name.span)
                    }
                });
                items.push(sized(literal::name(name), words));
                continue;
            }
            let mut text = self.characters(&mut tokens)?;
            if let Some(size) = size {
                let needed = text.chars().count() + 1;
                let Some(spare) = usize::from(self.value(&size)?).checked_sub(needed) else {
                    return fault(&size.span, format!("this string needs {needed} bytes"));
                };
                // Equal texts are stored once, so a buffer ends with its own name.
                text += &"\0".repeat(spare + 1);
                text += name.text;
            }
            let text = Form::word(literal::text(&text), &(name.span.start..tokens.end));
            items.extend([literal::name(name), word("="), text]);
        }
        Ok(items)
    }

    /// text | code | "(" {text | code}* ")"
    fn characters(&self, tokens: &mut Cursor) -> Parsed<String> {
        let piece = |tokens: &mut Cursor| {
            if let Some((text, _)) = tokens.take_string() {
                return Ok(text);
            }
            let code = tokens.constant()?;
            match self.value(&code)? {
                value @ 0..0x80 => Ok(char::from(value as u8).into()),
                _ => fault(&code.span, "a character of a string must be from 0 to 127"),
            }
        };
        let Some(group) = tokens.take_kind(GROUP) else {
            return piece(tokens);
        };
        let (mut inside, mut text) = (Cursor::inside(group), String::new());
        while !inside.is_empty() {
            text += &piece(&mut inside)?;
        }
        Ok(text)
    }

    pub fn value(&self, constant: &Form) -> Parsed<u16> {
        let text = constant.text();
        let text = self.defines.get(text).map_or(text, String::as_str);
        let value = match text.strip_prefix('$') {
            Some(digits) => u16::from_str_radix(digits, 16).ok(),
            None if text == "NULL" || text == "FALSE" => Some(0),
            None => text.parse().ok(),
        };
        let message = "this must be a number from 0 up, or one that this file defines above";
        value.map_or_else(|| fault(&constant.span, message), Ok)
    }
}
