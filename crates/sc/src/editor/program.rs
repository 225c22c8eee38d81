//! What each name means across the files of a project. It needs no file to compile.

use std::collections::BTreeMap;
use std::iter;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexSet;

use super::document::{Declaration, Document, Mention, Role, Sort, object_in};
use crate::syntax::Node;

/// Ends a chain of superclasses, defines or assignments that is a circle.
pub const LONGEST_CHAIN: usize = 64;

/// A document, and a declaration in it.
pub type Place = (usize, usize);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Symbol {
    Selector(String),
    Declared(Place),
}

#[derive(Default)]
pub struct Program {
    pub documents: Vec<Rc<Document>>,
    /// For each document, the files that it includes or uses, by the names that it gives.
    pub links: Vec<Vec<(String, usize)>>,
    /// For each document, itself and its headers at any depth.
    headers: Vec<IndexSet<usize>>,
    indexes: BTreeMap<PathBuf, usize>,
    main: Option<usize>,
}

impl Program {
    pub fn index_of(&self, path: &Path) -> Option<usize> {
        self.indexes.get(path).copied()
    }

    pub fn add(&mut self, document: Rc<Document>) -> usize {
        *self
            .indexes
            .entry(document.path.clone())
            .or_insert_with(|| {
                self.documents.push(document);
                self.links.push(Vec::new());
                self.links.len() - 1
            })
    }

    /// Follows the last `add`.
    pub fn close(&mut self) {
        for file in self.files() {
            let (mut seen, mut next) = (IndexSet::from([file]), 0);
            while let Some(&from) = seen.get_index(next) {
                let includes = &self.documents[from].outline.includes;
                seen.extend(
                    self.links[from]
                        .iter()
                        .filter(|it| includes.contains(&it.0))
                        .map(|it| it.1),
                );
                next += 1;
            }
            self.headers.push(seen);
        }
        self.main = self.files().find(|&file| {
            let Some(number) = &self.documents[file].outline.number else {
                return false;
            };
            let define = self.find(self.headers[file].iter().copied(), number, |it| {
                it == Sort::Define
            });
            define
                .and_then(|it| self.get(it).base.as_ref())
                .unwrap_or(number)
                == "0"
        });
    }

    pub fn files(&self) -> std::ops::Range<usize> {
        0..self.documents.len()
    }

    pub fn get(&self, (file, index): Place) -> &Declaration {
        &self.documents[file].outline.declarations[index]
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        let count = |file: usize| self.documents[file].outline.declarations.len();
        self.files()
            .flat_map(move |file| (0..count(file)).map(move |index| (file, index)))
    }

    fn named(&self, file: usize, name: &str) -> impl Iterator<Item = Place> {
        let indexes = self.documents[file].outline.by_name.get(name);
        indexes
            .into_iter()
            .flatten()
            .map(move |&index| (file, index))
    }

    fn find(
        &self,
        files: impl IntoIterator<Item = usize>,
        name: &str,
        is_wanted: impl Fn(Sort) -> bool,
    ) -> Option<Place> {
        let mut places = files.into_iter().flat_map(|file| self.named(file, name));
        places.find(|&it| self.get(it).scope.is_none() && is_wanted(self.get(it).sort))
    }

    /// The files that a file uses, and then all.
    fn others(&self, file: usize) -> impl Iterator<Item = usize> {
        self.links[file].iter().map(|it| it.1).chain(self.files())
    }

    fn exported(&self, file: usize, name: &str, sort: Sort) -> Option<Place> {
        let exports = |&it: &usize| {
            self.documents[it]
                .outline
                .exports
                .iter()
                .any(|it| it == name)
        };
        self.find(self.others(file).filter(exports), name, |it| it == sort)
    }

    fn procedure(&self, file: usize, name: &str) -> Option<Place> {
        let near = |sort| self.find(self.headers[file].iter().copied(), name, |it| it == sort);
        near(Sort::Procedure)
            .or_else(|| self.exported(file, name, Sort::Procedure))
            .or_else(|| near(Sort::Extern))
    }

    fn object(&self, file: usize, name: &str) -> Option<Place> {
        self.find([file], name, Sort::is_object)
            .or_else(|| self.find(self.others(file), name, |it| it == Sort::Class))
            .or_else(|| self.exported(file, name, Sort::Instance))
    }

    /// An object and its superclasses.
    pub fn lineage(&self, object: Place) -> impl Iterator<Item = Place> {
        let above = |&it: &Place| {
            let files = iter::once(it.0).chain(self.others(it.0));
            self.find(files, self.get(it).base.as_ref()?, |it| it == Sort::Class)
        };
        iter::successors(Some(object), above).take(LONGEST_CHAIN)
    }

    /// Its own first, and then those that it inherits or overrides.
    pub fn members(&self, object: Place) -> impl Iterator<Item = Place> {
        self.lineage(object).flat_map(|(file, index)| {
            let end = self.get((file, index)).form.end;
            let all = self.documents[file]
                .outline
                .declarations
                .iter()
                .enumerate()
                .skip(index + 1);
            let inside = all.take_while(move |(_, it)| it.span.start < end);
            inside
                .filter(|(_, it)| it.sort.is_member())
                .map(move |(index, _)| (file, index))
        })
    }

    fn member(&self, object: Place, name: &str) -> Option<Place> {
        self.lineage(object).find_map(|(file, index)| {
            self.named(file, name)
                .find(|&it| self.get(it).sort.is_member() && self.get(it).owner == Some(index))
        })
    }

    pub fn object_at(&self, file: usize, offset: usize) -> Option<Place> {
        Some((file, self.documents[file].outline.object_at(offset)?))
    }

    /// Looks a name up in the order that the language gives.
    pub fn value(&self, file: usize, offset: usize, name: &str) -> Option<Place> {
        let holds = |&it: &Place| {
            self.get(it)
                .scope
                .as_ref()
                .is_some_and(|it| it.start <= offset && offset <= it.end)
        };
        let near = |sort| self.find(self.headers[file].iter().copied(), name, |it| it == sort);
        let property = || {
            let member = self.member(self.object_at(file, offset)?, name);
            member.filter(|&it| self.get(it).sort == Sort::Property)
        };
        // A header also sees what the scripts that include it see.
        let of_includers = || {
            let includers = self
                .headers
                .iter()
                .filter(|it| it.get_index_of(&file).is_some_and(|at| at > 0));
            self.find(includers.flatten().copied(), name, |it| {
                matches!(it, Sort::Define | Sort::Global | Sort::Local)
            })
        };
        (self.named(file, name).filter(holds).last())
            .or_else(|| near(Sort::Define))
            .or_else(|| property().filter(|_| !self.documents[file].is_companion))
            .or_else(|| near(Sort::Local))
            .or_else(|| near(Sort::Global))
            .or_else(|| {
                self.find([file], name, Sort::is_object)
                    .filter(|_| property().is_none())
            })
            .or_else(|| {
                self.find(self.main, name, |it| {
                    matches!(it, Sort::Local | Sort::Global)
                })
            })
            .or_else(property)
            .or_else(of_includers)
            .or_else(|| self.object(file, name))
    }

    pub fn callee(&self, file: usize, offset: usize, name: &str) -> Option<Place> {
        let hides = |&it: &Place| !self.get(it).sort.is_member();
        self.procedure(file, name).or_else(|| {
            self.value(file, offset, name)
                .filter(|it| hides(it) || sci_format::kernel::number(name).is_none())
        })
    }

    pub fn symbol(&self, file: usize, mention: &Mention) -> Option<Symbol> {
        let (name, offset) = (mention.name.as_str(), mention.span.start);
        let value = || self.value(file, offset, name);
        let place = match mention.role {
            Role::File | Role::Keyword => None,
            Role::Declares(index) => match self.get((file, index)).sort {
                Sort::Extern => self.procedure(file, name),
                // Each branch of an `#if` may define it.
                Sort::Define => value(),
                _ => Some((file, index)),
            },
            Role::Selector => match self.find(self.files(), name, Sort::is_member) {
                None => value().filter(|&it| !self.get(it).sort.is_object()),
                member => member,
            },
            Role::Callee => self.callee(file, offset, name),
            Role::Export => (self.find([file], name, |it| it.is_object() || it == Sort::Procedure))
                .or_else(value),
            Role::Superclass => self.object(file, name).or_else(value),
            Role::Receiver => match value() {
                Some(it) if self.get(it).sort == Sort::Define => {
                    self.object(file, name).or(Some(it))
                }
                other => other,
            },
            Role::Value => value().or_else(|| self.procedure(file, name)),
        };
        match place {
            Some(place) if !self.get(place).sort.is_member() => Some(Symbol::Declared(place)),
            None if mention.role != Role::Selector => None,
            _ => Some(Symbol::Selector(name.into())),
        }
    }

    /// The object or class that an expression of the first document is known to give.
    pub fn receiver(&self, expression: Node) -> Option<Place> {
        let offset = expression.span().start;
        let mut place = match object_in(expression)? {
            "self" => self.object_at(0, offset),
            "super" => self.lineage(self.object_at(0, offset)?).nth(1),
            name => self.value(0, offset, name),
        }?;
        for _ in 0..LONGEST_CHAIN {
            let declaration = self.get(place);
            if declaration.sort.is_object() {
                return Some(place);
            }
            let is_shared = declaration.sort == Sort::Global || Some(place.0) == self.main;
            let others = self
                .files()
                .filter(|_| is_shared && declaration.scope.is_none());
            place = iter::once(place.0).chain(others).find_map(|file| {
                let stored = self.documents[file].outline.stored.get(&declaration.name);
                self.object(file, declaration.base.as_ref().or(stored)?)
            })?;
        }
        None
    }

    /// For a selector, the member of the receiver if that is known, and otherwise every member of that name.
    pub fn definitions(&self, mention: &Mention) -> Vec<Place> {
        let name = match self.symbol(0, mention) {
            None => return Vec::new(),
            Some(Symbol::Declared(place)) => return vec![place],
            Some(Symbol::Selector(name)) => name,
        };
        let offset = mention.span.start;
        let receiver = || match mention.role {
            Role::Selector => {
                let token = self.documents[0]
                    .tree
                    .token_at(offset)
                    .filter(|it| !it.text().starts_with('#'))?;
                self.receiver(token.parent()?.items().next()?)
            }
            _ => self.object_at(0, offset),
        };
        if let Some(member) = receiver().and_then(|it| self.member(it, &name)) {
            return vec![member];
        }
        let all = self.files().flat_map(|file| self.named(file, &name));
        let mut members: Vec<Place> = all.filter(|&it| self.get(it).sort.is_member()).collect();
        members.sort_by_key(|&it| {
            self.get(it)
                .owner
                .is_none_or(|owner| self.get((it.0, owner)).sort != Sort::Class)
        });
        members
    }

    pub fn mentions(&self) -> impl Iterator<Item = (usize, &Mention)> {
        self.files().flat_map(|file| {
            self.documents[file]
                .outline
                .mentions
                .values()
                .map(move |it| (file, it))
        })
    }

    /// Of a mention in the first document, and with it.
    pub fn references(&self, mention: &Mention) -> Vec<(usize, &Mention)> {
        let symbol = self.symbol(0, mention);
        let namesakes = self
            .mentions()
            .filter(|(_, it)| symbol.is_some() && it.name == mention.name);
        namesakes
            .filter(|&(file, it)| self.symbol(file, it) == symbol)
            .collect()
    }
}
