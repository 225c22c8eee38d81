//! `include`, `define` and `enum`: substitution before anything else looks at a script.

use std::collections::HashMap;

use super::value::{Value, literal};
use crate::net::tree::Node;

/// Brackets, includes and defines within each other. It stops those that refer to themselves.
const MAX_DEPTH: usize = 100;

pub struct Expander<'a> {
    files: &'a [(String, Vec<Node>)],
    defines: HashMap<&'a str, Vec<Node>>,
}

impl<'a> Expander<'a> {
    pub fn expand(files: &'a [(String, Vec<Node>)], forms: &'a [Node]) -> Option<Vec<Node>> {
        let defines = HashMap::new();
        Expander { files, defines }.items(forms, 0)
    }

    fn items(&mut self, nodes: &'a [Node], depth: usize) -> Option<Vec<Node>> {
        let mut out = Vec::with_capacity(nodes.len());
        for node in nodes {
            match (node.form(), node) {
                (Some(("include", [name])), _) if depth < MAX_DEPTH => {
                    let header = self.files.iter().find(|file| name.is(&file.0))?;
                    out.extend(self.items(&header.1, depth + 1)?);
                }
                (Some(("define", [name, text @ ..])), _) => {
                    self.defines.insert(name.word()?, text.to_vec());
                }
                (Some(("enum", names)), _) => self.enumerate(names)?,
                (_, Node::Group(bracket, items)) => {
                    out.push(Node::Group(*bracket, self.items(items, depth + 1)?));
                }
                (_, Node::Word(_)) => self.substitute(node, depth, &mut out)?,
            }
        }
        Some(out)
    }

    fn substitute(&self, node: &Node, depth: usize, out: &mut Vec<Node>) -> Option<()> {
        match node {
            _ if depth > MAX_DEPTH => return None,
            Node::Word(word) => match self.defines.get(word.as_str()) {
                Some(text) => {
                    for part in text {
                        self.substitute(part, depth + 1, out)?;
                    }
                }
                None => out.push(node.clone()),
            },
            Node::Group(bracket, items) => {
                let mut inner = Vec::new();
                for item in items {
                    self.substitute(item, depth + 1, &mut inner)?;
                }
                out.push(Node::Group(*bracket, inner));
            }
        }
        Some(())
    }

    fn enumerate(&mut self, names: &'a [Node]) -> Option<()> {
        let mut next = 0;
        for name in names {
            let name = name.word()?;
            if let Some(Value::Number(start)) = literal(name) {
                next = start;
            } else {
                let text = vec![Node::Word(next.to_string())];
                self.defines.insert(name, text);
                next = next.wrapping_add(1);
            }
        }
        Some(())
    }
}
