//! The declarations of a program: its scripts, variables, procedures and objects.

use std::collections::HashMap;

use super::value::{Flow, Value, literal, required, undefined};
use crate::net::tree::{Bracket, Node};

/// Named variables and their first values, in the order of their addresses.
#[derive(Default)]
pub struct Variables<'a> {
    pub names: Vec<(&'a str, usize)>,
    pub values: Vec<Value<'a>>,
}

pub struct Routine<'a> {
    pub parameters: Variables<'a>,
    pub temporaries: Variables<'a>,
    pub body: &'a [Node],
    pub script: usize,
}

pub struct Object<'a> {
    pub name: &'a str,
    pub script: usize,
    pub is_class: bool,
    pub superclass: Option<&'a str>,
    pub properties: Vec<(&'a str, Value<'a>)>,
    pub methods: HashMap<&'a str, Routine<'a>>,
}

#[derive(Default)]
pub struct Script<'a> {
    pub number: i16,
    pub name: &'a str,
    pub locals: Variables<'a>,
    pub procedures: HashMap<&'a str, Routine<'a>>,
    pub exports: Vec<(&'a str, i16)>,
    /// The script number and entry of each name.
    pub externs: HashMap<&'a str, (i16, i16)>,
    pub uses: Vec<&'a str>,
}

#[derive(Default)]
pub struct Declarations<'a> {
    pub globals: Variables<'a>,
    pub scripts: Vec<Script<'a>>,
    pub objects: Vec<Object<'a>>,
}

impl<'a> Variables<'a> {
    pub fn index_of(&self, name: &str) -> Option<usize> {
        let found = self.names.iter().find(|entry| entry.0 == name);
        found.map(|entry| entry.1)
    }

    /// Reads `name`, `[name size]` and either of them with `= value` or `= [values]`.
    fn declare(&mut self, mut items: &'a [Node], blank: Value<'a>) -> Flow<'a, ()> {
        while let [variable, rest @ ..] = items {
            let (name, size) = match variable {
                Node::Group(Bracket::Square, parts) if parts.len() == 2 => {
                    (word(&parts[0])?, number(&parts[1])?.max(0) as usize)
                }
                _ => (word(variable)?, 1),
            };
            self.names.push((name, self.values.len()));
            let mut values;
            (values, items) = initial_values(rest, size)?;
            values.resize(size.max(values.len()), blank);
            self.values.extend(values);
        }
        Ok(())
    }

    fn declare_globals(&mut self, mut items: &'a [Node]) -> Flow<'a, ()> {
        while let [name, index, rest @ ..] = items {
            let index = number(index)?.max(0) as usize;
            self.names.push((word(name)?, index));
            let values;
            (values, items) = initial_values(rest, 1)?;
            let end = self.values.len().max(index + values.len().max(1));
            self.values.resize(end, Value::Number(0));
            self.values[index..index + values.len()].copy_from_slice(&values);
        }
        Ok(())
    }
}

fn initial_values(items: &[Node], size: usize) -> Flow<'_, (Vec<Value<'_>>, &[Node])> {
    Ok(match items {
        [sign, Node::Group(Bracket::Square, values), rest @ ..] if sign.is("=") => {
            (values.iter().map(constant).collect::<Flow<_>>()?, rest)
        }
        [sign, value, rest @ ..] if sign.is("=") => (vec![constant(value)?; size], rest),
        _ => (Vec::new(), items),
    })
}

impl<'a> Declarations<'a> {
    pub fn add_script(&mut self, name: &'a str, forms: &'a [Node]) -> Flow<'a, ()> {
        let index = self.scripts.len();
        let mut script = Script {
            name,
            ..Script::default()
        };
        for form in forms {
            match required(form.form(), "declaration")? {
                ("script#", [value]) => script.number = number(value)?,
                ("use", [name]) => script.uses.push(word(name)?),
                ("global", items) => self.globals.declare_globals(items)?,
                ("local", items) => script.locals.declare(items, Value::Number(0))?,
                ("public", items) => {
                    for pair in items.chunks_exact(2) {
                        script.exports.push((word(&pair[0])?, number(&pair[1])?));
                    }
                }
                ("extern", items) => {
                    for entry in items.chunks_exact(3) {
                        let target = (number(&entry[1])?, number(&entry[2])?);
                        script.externs.insert(word(&entry[0])?, target);
                    }
                }
                ("procedure", [Node::Word(_), ..]) => {}
                ("procedure", items) => script.procedures.extend([routine(items, index)?]),
                (kind @ ("class" | "instance"), items) => {
                    self.objects.push(object(items, kind == "class", index)?);
                }
                (other, _) => return undefined(format!("no declaration {other}")),
            }
        }
        self.scripts.push(script);
        Ok(())
    }

    pub fn superclass(&self, object: usize) -> Option<usize> {
        let name = self.objects[object].superclass?;
        (self.objects.iter()).position(|class| class.is_class && class.name == name)
    }

    /// The object, then its classes up to the root. A circle of classes is cut short.
    pub fn ancestry(&self, object: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(object), |&below| self.superclass(below))
            .take(self.objects.len())
    }
}

fn routine(items: &[Node], script: usize) -> Flow<'_, (&str, Routine<'_>)> {
    let (signature, body) = required(items.split_first(), "signature")?;
    let (name, variables) = required(signature.form(), "signature")?;
    let mut parts = variables.splitn(2, |node| node.is("&tmp"));
    let [mut parameters, mut temporaries] = [Variables::default(), Variables::default()];
    parameters.declare(parts.next().unwrap_or_default(), Value::Unspecified)?;
    temporaries.declare(parts.next().unwrap_or_default(), Value::Unspecified)?;
    let routine = Routine {
        parameters,
        temporaries,
        body,
        script,
    };
    Ok((name, routine))
}

fn object(items: &[Node], is_class: bool, script: usize) -> Flow<'_, Object<'_>> {
    let (name, superclass, members) = match items {
        [name, Node::Word(_), superclass, rest @ ..] => (name, Some(word(superclass)?), rest),
        [name, rest @ ..] => (name, None, rest),
        [] => return undefined("an object with no name"),
    };
    let mut object = Object {
        name: word(name)?,
        script,
        is_class,
        superclass,
        properties: Vec::new(),
        methods: HashMap::new(),
    };
    for member in members {
        match required(member.form(), "member")? {
            ("properties", items) => {
                for pair in items.chunks_exact(2) {
                    let name = word(&pair[0])?.trim_end_matches(':');
                    object.properties.push((name, constant(&pair[1])?));
                }
            }
            ("method", items) => object.methods.extend([routine(items, script)?]),
            ("methods", _) => {}
            (other, _) => return undefined(format!("no member {other}")),
        }
    }
    Ok(object)
}

pub fn word(node: &Node) -> Flow<'_, &str> {
    required(node.word(), "name")
}

fn constant(node: &Node) -> Flow<'_> {
    required(literal(word(node)?), "constant")
}

pub fn number(node: &Node) -> Flow<'_, i16> {
    constant(node)?.number()
}
