//! What a name means inside a routine.

use sci_format::opcode::VariableKind;

use super::{Resolved, Resolver};
use crate::code::Link;
use crate::diagnostic::{Problem, Warning};
use crate::names::{Keyword, Name};
use crate::parse::constant::built_into_companion;
use crate::parse::{Item, Variable};
use crate::read::Kind as Token;
use crate::source::Pos;
use crate::tree::{Kind, Place, Slot};

/// SCI Studio's names for the first properties, which converted games still use.
const STUDIO_PROPERTIES: [(&str, &str); 4] = [
    ("objectSpecies", "species"),
    ("objectSuperclass", "superClass"),
    ("objectInfo", "-info-"),
    ("objectName", "name"),
];

pub fn misplaced_rest(pos: Pos) -> Problem {
    Problem::error(
        pos,
        "`&rest` can only be an argument of a call or a message",
    )
}

impl<'p, 'a> Resolver<'_, 'p, 'a> {
    /// A parameter, a temporary, a local or a global.
    pub(super) fn lookup_variable(&self, name: Name) -> Option<(Slot, Option<&'p Variable>)> {
        self.lookup_own(name).or_else(|| self.lookup_shared(name))
    }

    fn lookup_own(&self, name: Name) -> Option<(Slot, Option<&'p Variable>)> {
        let mut made = self.loop_variables.iter().rev();
        if let Some(&(_, slot)) = made.find(|variable| variable.0 == name) {
            return Some((slot, None));
        }
        let found =
            |kind, variable: &'p Variable| (Slot::Variable(kind, variable.index), Some(variable));
        let temporary = self
            .routine
            .temporaries
            .get(&name)
            .map(|variable| found(VariableKind::Temporary, variable));
        let parameter = || {
            self.routine
                .parameters
                .get(&name)
                .map(|variable| found(VariableKind::Parameter, variable))
        };
        let count = || {
            (name.keyword() == Some(Keyword::Argc))
                .then_some((Slot::Variable(VariableKind::Parameter, 0), None))
        };
        temporary.or_else(parameter).or_else(count)
    }

    fn lookup_shared(&self, name: Name) -> Option<(Slot, Option<&'p Variable>)> {
        self.script
            .variable(name)
            .map(|(slot, variable)| (slot, Some(variable)))
    }

    pub(super) fn property(&self, selector: u16) -> Option<Slot> {
        self.owner?
            .layout?
            .slot(selector)
            .map(|slot| Slot::Property(slot.wrapping_mul(2)))
    }

    /// Anything that can be assigned to.
    pub(super) fn lookup_slot(&self, name: Name) -> Option<(Slot, Option<&'p Variable>)> {
        let property = || {
            Some((
                self.property(self.script.program.selectors.number(name)?)?,
                None,
            ))
        };
        self.lookup_own(name)
            .or_else(|| match self.script.is_companion {
                true => self.lookup_shared(name).or_else(property),
                false => property().or_else(|| self.lookup_shared(name)),
            })
    }

    pub(super) fn studio_property(&self, name: Name) -> Option<Slot> {
        let text = self.script.text_of(name);
        let usual = STUDIO_PROPERTIES.iter().find(|entry| entry.0 == text)?.1;
        let program = self.script.program;
        self.property(
            program
                .selectors
                .number(program.session.names.intern(usual))?,
        )
    }

    pub(super) fn lookup_value(&mut self, name: Name, pos: Pos) -> Option<Kind<'a>> {
        if name.keyword() == Some(Keyword::SelfObject) {
            return Some(Kind::SelfObject);
        }
        let objects = &self.script.unit.outline.objects;
        if let Some((slot, _)) = self.lookup_slot(name) {
            match slot {
                Slot::Variable(VariableKind::Temporary, _) => self.reads_temporary = true,
                Slot::Property(_) => self.warn_if_hiding(name, pos),
                Slot::Variable(VariableKind::Global, number) => {
                    self.script.globals_used.push(number)
                }
                Slot::Variable(..) => {}
            }
            return Some(Kind::Load(Place::plain(slot)));
        }
        if let Some((index, ..)) = objects
            .get_full(&name)
            .filter(|(_, _, object)| !object.is_class)
        {
            return Some(Kind::Address(Link::Object(index as u32)));
        }
        let built_in = |this: &Self| match name.keyword() {
            Some(Keyword::ScriptNumber) => Some(Kind::Number(this.script.number)),
            _ => this
                .studio_property(name)
                .map(|slot| Kind::Load(Place::plain(slot))),
        };
        self.script
            .class(name, pos)
            .map(Kind::Class)
            .or_else(|| built_in(self))
    }

    fn warn_if_hiding(&mut self, name: Name, pos: Pos) {
        if let Some(object) = self.script.unit.outline.objects.get(&name) {
            let message = format!(
                "`{}` here means the property, which hides the object of that name",
                self.script.text_of(name)
            );
            self.script.problems.push(
                Problem::warning(Warning::HiddenObject, pos, message).see(object.pos, "the object"),
            );
        }
    }

    pub(super) fn named_value(&mut self, item: Item) -> Resolved<Kind<'a>> {
        let name = item.name(self.script.program.session, "a name")?;
        match (self.lookup_value(name, item.pos), item.kind) {
            (Some(kind), _) => Ok(kind),
            (None, Token::Fallback(_, value)) => Ok(Kind::Number(value)),
            (None, _) => built_into_companion(self.script.program.session, name, item.pos)
                .map(Kind::Number)
                .ok_or_else(|| self.not_a_value(name, item)),
        }
    }

    pub(super) fn not_a_value(&mut self, name: Name, item: Item) -> Problem {
        let (text, pos) = (self.script.text_of(name), item.pos);
        match name.keyword() {
            Some(Keyword::Super) => {
                Problem::error(pos, "`super` is not a value: it can only receive messages")
                    .note("the object itself is `self`")
            }
            Some(Keyword::Rest) => misplaced_rest(pos),
            Some(Keyword::Else) => Problem::error(
                pos,
                "`else` belongs directly inside an `if`, once, or heads the last clause of a `cond` or `switch`",
            ),
            _ if matches!(item.kind, Token::Selector(_)) => {
                Problem::error(pos, format!("the selector `{text}:` has no receiver here"))
                    .note(format!("its number is written `#{text}`"))
            }
            _ if self.script.procedure(name).is_some() => {
                Problem::error(pos, format!("`{text}` is a procedure, not a value"))
                    .note(format!("call it with `({text})`"))
            }
            _ => self.unknown("name", name, pos, false),
        }
    }

    pub(super) fn unknown(&self, what: &str, name: Name, pos: Pos, is_head: bool) -> Problem {
        let (script, program) = (&*self.script, self.script.program);
        let layout = self.owner.map(|owner| owner.layout);
        let properties = layout
            .flatten()
            .into_iter()
            .flat_map(|class| &class.properties);
        let own = self
            .routine
            .parameters
            .keys()
            .chain(self.routine.temporaries.keys())
            .chain(script.unit.outline.objects.keys());
        let values = (own
            .copied()
            .chain(script.variable_names())
            .chain(script.unit.provenance.names()))
        .chain(properties.filter_map(|property| program.selectors.name(property.0)))
        .chain(program.class_names(script.index));
        let primitives = Keyword::primitives().map(|text| program.session.names.intern(text));
        let heads = is_head
            .then(|| script.procedure_names().chain(primitives))
            .into_iter()
            .flatten();
        let mut problem = program.unknown(script.index, what, name, pos, values.chain(heads));
        // With the object's class unknown, the name may well be one of its properties.
        let class_unknown = self.owner.is_some_and(|owner| owner.is_incomplete);
        problem.is_consequence |= class_unknown && what != "procedure";
        problem
    }
}
