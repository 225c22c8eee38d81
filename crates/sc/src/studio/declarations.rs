//! The forms at the top of a file, and objects and routines as far as their code.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use sci_format::profile::Target;

use super::arrange::{Declaration, arrange};
use super::code::{Code, HELD_VALUE};
use super::cursor::{Cursor, GROUP};
use super::form::{Form, Shape, trivia_before};
use super::lex::{self, Kind, Token};
use super::{Fault, Parsed, Translation, Used, fault, literal, locals, procedures};

pub struct File<'a> {
    text: &'a str,
    used: Used<'a>,
    pub version: u16,
    pub defines: HashMap<String, String>,
    /// The names that `string` declares, and whether each is an array.
    pub strings: HashMap<&'a str, bool>,
    uses: Vec<String>,
    procedures: OnceCell<HashSet<String>>,
    /// Names, and their entries.
    exports: Vec<(Form, u16)>,
}

/// `mark` is the translation's first line.
pub fn file(text: &str, mark: &str, used: Used) -> Result<Translation, Vec<Fault>> {
    let (tokens, trivia) = lex::nest(text).map_err(|fault| vec![fault])?;
    let mut file = File {
        text,
        used,
        version: 1,
        defines: HashMap::new(),
        strings: HashMap::new(),
        uses: Vec::new(),
        procedures: OnceCell::new(),
        exports: Vec::new(),
    };
    let (mut declarations, mut faults) = (Vec::new(), Vec::new());
    // Code may use what is declared below it, so it comes second.
    for with_code in [false, true] {
        let mut tokens = Cursor::new(&tokens, text.len()..text.len());
        while let Some(token) = tokens.take() {
            let head = token.inside.first().map_or("", |it| it.text);
            let parsed = match (
                with_code,
                ["class", "instance", "procedure"].contains(&head),
            ) {
                (true, true) => file.definition(token, &mut faults),
                (false, false) => file.declaration(token, &mut tokens),
                _ => continue,
            };
            declarations.extend(parsed.map_err(|fault| faults.push(fault)));
        }
    }
    if !faults.is_empty() {
        faults.sort_by_key(|fault| fault.span.start);
        return Err(faults);
    }
    declarations.sort_by_key(|it| it.forms[0].span.start);
    let mut trivia = trivia.iter().peekable();
    for Declaration { forms, .. } in &mut declarations {
        let above = trivia_before(forms[0].span.start, &mut trivia);
        forms[0].weave(&mut trivia);
        forms.splice(..0, above);
    }
    let mut out = Translation::default();
    out.text += mark;
    let forms = arrange(declarations, file.exports);
    for form in forms.iter().chain(&trivia_before(usize::MAX, &mut trivia)) {
        form.write(&mut out);
    }
    Ok(out)
}

impl<'a> File<'a> {
    pub fn is_procedure(&self, name: &str) -> bool {
        let all = self.procedures.get_or_init(|| {
            let mut all = procedures(self.text);
            let kernels = Target::ALL.iter().flat_map(|it| it.profile().kernel.all());
            all.extend(kernels.map(|(name, _)| name.to_string()));
            let used = self.uses.iter().filter_map(|name| (self.used)(name));
            all.extend(used.flat_map(|text| procedures(&text)));
            all
        });
        all.contains(name)
    }

    /// A form that holds no code, or a directive.
    fn declaration(&mut self, form: &'a Token, after: &mut Cursor) -> Parsed<Declaration<'a>> {
        if form.text == "#" {
            return directive(form, after).map(|form| Declaration::new("#", form));
        }
        if form.kind != GROUP {
            // One complaint for all that stands between two forms.
            while after.take_if(|it| it.kind != GROUP).is_some() {}
            return fault(&form.span, "expected a declaration in parentheses here");
        }
        let mut tokens = Cursor::inside(form);
        let head = tokens.expect(Kind::Name, "a declaration")?;
        let (keyword, items) = match head.text {
            "script" => ("script#", vec![tokens.constant()?]),
            "version" => {
                self.version = self.value(&tokens.constant()?)?;
                ("", Vec::new())
            }
            "include" | "use" => {
                let path = tokens.expect(Kind::Text, "a file's name in quotes")?;
                let name = &path.text[1..path.text.len() - 1];
                self.uses.extend(
                    (head.text == "use").then(|| format!("{}.sc", name.trim_end_matches(".sc"))),
                );
                let is_plain = name.starts_with(|it: char| it.is_ascii_alphanumeric())
                    && name
                        .chars()
                        .all(|it| it.is_ascii_alphanumeric() || "_.".contains(it));
                (
                    head.text,
                    vec![Form::word(
                        if is_plain { name } else { path.text },
                        &path.span,
                    )],
                )
            }
            "define" => {
                let (name, value) = (tokens.name("a name")?, tokens.constant()?);
                self.defines.insert(name.text().into(), value.text().into());
                ("define", vec![name, value])
            }
            "exports" => {
                while !tokens.is_empty() {
                    let entry = self.value(&tokens.constant()?)?;
                    let name = literal::unreserved(tokens.name_token("what is exported")?);
                    self.exports.push((name, entry));
                }
                ("", Vec::new())
            }
            "synonyms" => ("synonyms", synonyms(tokens.take_all())?),
            "local" => ("local", locals::locals(tokens.take_all())?),
            "string" => ("local", self.strings(tokens.take_all())?),
            word => {
                let message = format!("`{word}` starts no declaration in SCI Studio's syntax");
                return fault(&head.span, message);
            }
        };
        tokens.expect_end()?;
        let form = match keyword {
            "" => Form::between("", items, &form.span),
            _ => Form::headed(keyword, items, &form.span),
        };
        Ok(Declaration::new(head.text, form))
    }

    /// An object or a procedure. The faults of an object's members go to `faults`.
    fn definition(&self, form: &'a Token, faults: &mut Vec<Fault>) -> Parsed<Declaration<'a>> {
        let mut tokens = Cursor::inside(form);
        let head = tokens.expect(Kind::Name, "a declaration")?.text;
        let is_public = !tokens.has(1, "of") && tokens.take_text("public").is_some();
        let is_procedure = head == "procedure";
        let heading = match is_procedure {
            true => tokens.expect(GROUP, "the name and parameters, in parentheses")?,
            false => tokens.name_token("the object's name")?,
        };
        let of = tokens.take_text("of");
        let class = of.map(|_| tokens.name("the name of a class")).transpose()?;
        let (name, items) = if is_procedure {
            let name = literal::unreserved(Cursor::inside(heading).name_token("a name")?);
            (name.clone(), self.routine(name, heading, tokens)?)
        } else {
            let mut items = vec![literal::name(heading)];
            items.extend(of.map(|it| Form::word("of", &it.span)));
            items.extend(class.clone());
            items.extend(self.members(heading, tokens, faults));
            (literal::name(heading), items)
        };
        Ok(Declaration {
            name: Some(name),
            is_public,
            class,
            ..Declaration::new(head, Form::headed(head, items, &form.span))
        })
    }

    fn members(&self, name: &Token, mut tokens: Cursor, faults: &mut Vec<Fault>) -> Vec<Form> {
        let (mut members, mut is_named) = (Vec::new(), false);
        while !tokens.is_empty() {
            let member = if let Some((form, inside)) = tokens.take_form("properties") {
                let items = self.properties(inside, &mut is_named);
                items.map(|items| Form::headed("properties", items, &form.span))
            } else if let Some((form, inside)) = tokens.take_form("method") {
                self.method(inside)
                    .map(|items| Form::headed("method", items, &form.span))
            } else {
                let fault = tokens.expected("`(properties` or `(method`");
                // What follows is most likely code that a stray `)` has left outside its method.
                tokens.take_all();
                fault
            };
            members.extend(member.map_err(|fault| faults.push(fault)));
        }
        let written = (name.kind == Kind::Braced).then(|| literal::unescaped(name));
        if let Some(written) = written.filter(|it| !is_named && it != literal::name(name).text()) {
            let entry =
                ["name".into(), literal::text(&written)].map(|it| Form::word(it, &name.span));
            match members.first_mut().map(|it| &mut it.shape) {
                Some(Shape::List(_, items)) if items[0].text() == "properties" => {
                    items.splice(1..1, entry);
                }
                _ => members.insert(0, Form::headed("properties", entry, &name.span)),
            }
        }
        members
    }

    fn properties(&self, mut tokens: Cursor, is_named: &mut bool) -> Parsed<Vec<Form>> {
        let mut items = Vec::new();
        while !tokens.is_empty() {
            let name = tokens.name("the name of a property")?;
            *is_named |= name.text() == "name";
            let is_literal = tokens
                .peek(0)
                .is_some_and(|it| it.is_name() && !["neg", "bnot", "not"].contains(&it.text));
            let value = match is_literal {
                true => tokens.literal()?,
                false => Code::new(self).expression(&mut tokens)?,
            };
            items.extend([name, value]);
        }
        Ok(items)
    }

    fn method(&self, mut tokens: Cursor) -> Parsed<Vec<Form>> {
        let heading = tokens.expect(GROUP, "the name and parameters, in parentheses")?;
        self.routine(Cursor::inside(heading).name("a selector")?, heading, tokens)
    }

    /// {"(" "var" {variable ["=" value] [","]}* ")"}* statement*
    fn routine(&self, name: Form, heading: &Token, mut tokens: Cursor) -> Parsed<Vec<Form>> {
        let (mut code, mut signature) = (Code::new(self), vec![name]);
        let mut parameters = Cursor::inside(heading);
        parameters.take();
        while !parameters.is_empty() {
            let parameter = parameters.name_token("the name of a parameter")?;
            code.parameters.insert(parameter.text);
            signature.push(literal::unreserved(parameter));
        }
        let (mut temporaries, mut body) = (Vec::new(), Vec::new());
        while let Some((_, mut inside)) = tokens.take_form("var") {
            while !inside.is_empty() {
                let (name, size) = locals::variable(&mut inside)?;
                code.temporaries.insert(name.text);
                temporaries.push(locals::sized(literal::unreserved(name), size));
                if inside.take_text("=").is_some() {
                    let operands = [literal::unreserved(name), inside.literal()?];
                    body.push(Form::headed("=", operands, &(name.span.start..inside.end)));
                }
                inside.take_text(",");
            }
        }
        find_exposed(tokens.clone(), &mut code.exposed);
        body.extend(code.statements(tokens)?);
        temporaries.extend(
            code.holds_value
                .then(|| Form::word(HELD_VALUE, &heading.span)),
        );
        signature.extend((!temporaries.is_empty()).then(|| Form::word("&tmp", &heading.span)));
        signature.extend(temporaries);
        body.insert(0, Form::list(signature, &heading.span).closed());
        Ok(body)
    }
}

fn find_exposed<'a>(mut tokens: Cursor<'a>, names: &mut HashSet<&'a str>) {
    while let Some(token) = tokens.take() {
        names.extend(
            tokens
                .peek(0)
                .filter(|_| token.text == "@")
                .map(|it| it.text),
        );
        find_exposed(Cursor::inside(token), names);
    }
}

/// "#ifdef" name | "#ifndef" name | "#else" | "#endif"
fn directive(mark: &Token, tokens: &mut Cursor) -> Parsed<Form> {
    let word = tokens.expect(Kind::Name, "`ifdef` or `endif`")?;
    let mut items = vec![Form::word(format!("#{}", word.text), &mark.span)];
    match word.text {
        "ifdef" | "ifndef" => items.push(tokens.name("the name of a define")?),
        "else" | "endif" => {}
        _ => return fault(&word.span, "expected `ifdef` or `endif` here"),
    }
    Ok(Form::between("", items, &(mark.span.start..tokens.end)))
}

/// {'synonym' "=" 'word'}*
fn synonyms(mut tokens: Cursor) -> Parsed<Vec<Form>> {
    let mut entries = Vec::new();
    while !tokens.is_empty() {
        let synonym = tokens.expect(Kind::Said, "a word in single quotes")?;
        tokens.expect_text("=")?;
        let main = tokens.expect(Kind::Said, "a word in single quotes")?;
        let words = [main, synonym].map(|it| Form::word(literal::unescaped(it).trim(), &it.span));
        entries.push(Form::list(words.into(), &(synonym.span.start..tokens.end)).closed());
    }
    Ok(entries)
}
