//! Declarations of classes, instances and routines.

use rustc_hash::FxHashMap;

use super::{Cursor, Item, Object, Parsed, Parser, Property, Routine, Value, Variable};
use crate::diagnostic::{Problem, Warning};
use crate::names::{Keyword, Name};
use crate::read::Kind;
use crate::source::Pos;

impl Parser<'_> {
    /// (procedure name*) | (procedure (name signature) expression*)
    pub(super) fn procedure(&mut self, items: Cursor, owner: Option<usize>) -> Parsed {
        let is_name = |item: Item| !item.is_list() && item.declared_name(self.session, "").is_ok();
        if { items }.take().is_some_and(is_name) {
            for item in items.items() {
                let hint = |problem: Problem| {
                    problem.note("a definition starts `(procedure (Name parameters)`")
                };
                let name = item
                    .declared_name(self.session, "the name of a procedure")
                    .map_err(hint)?;
                self.outline.announced.insert(name, item.pos);
            }
            return Ok(());
        }
        if items.is_empty() {
            return Ok(());
        }
        let routine = self.routine(items, owner, false)?;
        if let Some(&first) = self.outline.procedures.get(&routine.name) {
            return Err(self.twice(
                "the procedure",
                routine.name,
                routine.pos,
                self.outline.routines[first].pos,
            ));
        }
        self.outline
            .procedures
            .insert(routine.name, self.outline.routines.len());
        self.outline.routines.push(routine);
        Ok(())
    }

    fn routine(
        &mut self,
        mut items: Cursor,
        owner: Option<usize>,
        is_method: bool,
    ) -> Parsed<Routine> {
        const HEADING: &str = "the name and parameters, in parentheses";
        let mut heading = items.expect(HEADING)?;
        if !heading.is_list() {
            return Err(heading.unexpected(self.session, HEADING));
        }
        let (name, pos) = match is_method {
            true => self.selector_name(heading.inside.expect("a selector")?)?,
            false => self.name(&mut heading.inside, "a name")?,
        };
        let [parameters, temporaries] = self.signature(heading.inside);
        Ok(Routine {
            name,
            pos,
            owner,
            is_method,
            is_verbs: false,
            parameters,
            temporaries,
            body: items.range(),
        })
    }

    /// (class name ["of" class] member*) | (instance name "of" class member*)
    pub(super) fn object(&mut self, mut items: Cursor, is_class: bool) -> Parsed {
        let (name, pos) = self.name(&mut items, "the object's name")?;
        let is_of = |kind: Kind| {
            matches!(
                kind.keyword(),
                Some(Keyword::Of | Keyword::KindOf | Keyword::KindOfDashed)
            )
        };
        let parent = items
            .take_if(is_of)
            .map(|_| self.name(&mut items, "the name of a class"))
            .transpose()?;
        if let Some(first) = self.outline.objects.get(&name) {
            return Err(self.twice("the object", name, pos, first.pos));
        }
        let (properties, announced_methods, methods) = Default::default();
        let mut object = Object {
            name,
            pos,
            is_class,
            parent,
            properties,
            announced_methods,
            methods,
        };
        for member in items.items() {
            let parsed = self.member(member, &mut object);
            self.recover_from(member, parsed);
        }
        self.warn_of_repeats(&object.properties);
        self.outline.objects.insert(name, object);
        Ok(())
    }

    fn warn_of_repeats(&mut self, properties: &[Property]) {
        let mut places = FxHashMap::default();
        for &Property { name, pos, .. } in properties {
            if let Some(earlier) = places.insert(name, pos) {
                let name = self.session.text(name);
                let message = format!("the property `{name}` is set twice, and this value counts");
                let problem = Problem::warning(Warning::Redefined, pos, message);
                self.problems.push(problem.see(earlier, "this one is lost"));
            }
        }
    }

    /// member = (properties ...) | (methods selector*) | (method ...) | (procedure ...)
    fn member(&mut self, member: Item, object: &mut Object) -> Parsed {
        const MEMBERS: &str = "`properties`, `methods`, `method` or `procedure`";
        if !member.is_list() {
            return Err(member.unexpected(
                self.session,
                &format!("`of` and a class, or a list of {MEMBERS}"),
            ));
        }
        let owner = Some(self.outline.objects.len());
        let mut items = member.inside;
        let head = items.expect(MEMBERS)?;
        match head.kind.keyword() {
            Some(Keyword::Properties) => self.properties(items, &mut object.properties),
            Some(Keyword::Procedure) => self.procedure(items, owner),
            Some(Keyword::Methods) => {
                object.announced_methods.extend(self.selector_names(items)?);
                Ok(())
            }
            Some(Keyword::Method) => {
                let method = self.routine(items, owner, true)?;
                self.add_method(method, object)
            }
            _ if head
                .kind
                .name()
                .is_some_and(|it| self.session.text(it) == "verbs") =>
            {
                let method = self.verbs(head.pos, items, owner);
                self.add_method(method, object)
            }
            _ => {
                let written = head.kind.name().map_or("", |name| self.session.text(name));
                Err(head
                    .unexpected(self.session, MEMBERS)
                    .suggest(written, ["properties", "methods", "method", "procedure"]))
            }
        }
    }

    fn add_method(&mut self, method: Routine, object: &mut Object) -> Parsed {
        let routines = &self.outline.routines;
        if let Some(&first) = object.methods.get(&method.name) {
            return Err(self.twice("the method", method.name, method.pos, routines[first].pos));
        }
        object.methods.insert(method.name, routines.len());
        self.outline.routines.push(method);
        Ok(())
    }

    /// (verbs clause*) is the method (doVerb theVerb).
    fn verbs(&self, pos: Pos, clauses: Cursor, owner: Option<usize>) -> Routine {
        let names = &self.session.names;
        let verb = Variable {
            pos,
            index: 1,
            length: 1,
            is_array: false,
            initial: Vec::new(),
        };
        Routine {
            name: names.intern("doVerb"),
            pos,
            owner,
            is_method: true,
            is_verbs: true,
            parameters: [(names.intern("theVerb"), verb)].into_iter().collect(),
            temporaries: Default::default(),
            body: clauses.range(),
        }
    }

    /// A constant may have the name of a selector, which it does not replace.
    fn selector_name(&self, item: Item) -> Parsed<(Name, Pos)> {
        Ok((item.declared_name(self.session, "a selector")?, item.pos))
    }

    pub(super) fn selector_names(&self, items: Cursor) -> Parsed<Vec<Name>> {
        let items = items.items().filter(|item| item.kind != Kind::Comma);
        items.map(|item| Ok(self.selector_name(item)?.0)).collect()
    }

    /// (properties {selector value}*)
    pub(super) fn properties(
        &mut self,
        mut items: Cursor,
        properties: &mut Vec<Property>,
    ) -> Parsed {
        while !items.is_empty() {
            let (name, pos) = self.selector_name(items.expect("a property")?)?;
            let missing = || {
                Problem::error(
                    pos,
                    format!("the property `{}` needs a value", self.session.text(name)),
                )
            };
            let value = items.take().ok_or_else(missing)?;
            let value = self.value(value);
            let value = self.recover(value).unwrap_or(Value::Number(0));
            properties.push(Property { name, pos, value });
            items.take_if(|kind| kind == Kind::Comma);
        }
        Ok(())
    }
}
