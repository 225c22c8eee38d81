//! Finds methods that use their script's locals and are inherited in another script. Sierra's
//! interpreter gives such a method the locals of the receiver's script.

use rustc_hash::{FxHashMap, FxHashSet};
use sci_format::kernel::KernelTable;

use super::Program;
use crate::diagnostic::{Problem, Topic, list_of};
use crate::load::{Role, Unit};
use crate::names::Name;
use crate::parse::{Object, Routine};
use crate::read::{Kind, Token};
use crate::source::Pos;

/// More would make the message too long to read.
const MOST_METHODS_NAMED: usize = 4;

/// Methods, each with a place where it comes to use a local.
type Users = Vec<(Name, Pos)>;

impl Program<'_> {
    pub(super) fn warn_of_inherited_locals(&mut self) {
        // Sierra's later games do this everywhere.
        if self.session.profile().kernel != KernelTable::Sci0 {
            return;
        }
        let users = self.methods_using_locals();
        if users.is_empty() {
            return;
        }
        for index in 0..self.units.len() {
            let unit = &self.units[index];
            if unit.role == Role::Requested {
                let warning = |object| self.inherited_locals(index, object, &users);
                let warnings: Vec<_> = unit.outline.objects.values().filter_map(warning).collect();
                self.units[index].problems.extend(warnings);
            }
        }
    }

    /// Only the first heir outside the script is blamed, since its own heirs have nothing to mend.
    fn inherited_locals(
        &self,
        unit: usize,
        object: &Object,
        users: &FxHashMap<u16, Users>,
    ) -> Option<Problem> {
        let (name, pos) = object.parent?;
        let parent = self
            .class_named(unit, name, pos, self.own_class(unit, object.name))
            .ok()??;
        let script = self.classes.get(&parent)?.record.script;
        let inherited = users
            .get(&parent)
            .filter(|_| Some(script) != self.units[unit].number)?;
        let mut inherited = inherited
            .iter()
            .filter(|method| !object.methods.contains_key(&method.0))
            .peekable();
        let &&(first, place) = inherited.peek()?;
        let quoted = |name: Name| format!("`{}`", self.session.text(name));
        let mut methods: Vec<String> = inherited
            .by_ref()
            .take(MOST_METHODS_NAMED)
            .map(|method| quoted(method.0))
            .collect();
        methods.extend(inherited.next().map(|_| "more".into()));
        let message = format!(
            "{} inherits {}, which Sierra's interpreter runs with this script's locals in place of those of script {script}",
            quoted(object.name),
            list_of(methods),
        );
        let problem = Topic::SierraInterpreter.warning(object.pos, message);
        Some(problem
            .see(place, format!("{} uses this local", quoted(first)))
            .note("keep the value in a property or a global, or override the method and send it to `super`"))
    }

    /// By class, with the methods that it inherits from classes of its own script.
    fn methods_using_locals(&self) -> FxHashMap<u16, Users> {
        let mut users: FxHashMap<u16, Users> = FxHashMap::default();
        for (index, unit) in self.units.iter().enumerate() {
            // Script 0's locals are the globals.
            if unit.outline.locals.is_empty() || matches!(unit.number, None | Some(0)) {
                continue;
            }
            let laid_out = |name| self.classes.get(&self.own_class(index, name)?);
            let classes = unit
                .outline
                .classes()
                .filter_map(|object| Some((laid_out(object.name)?, object)));
            let mut classes: Vec<_> = classes.collect();
            if classes.is_empty() {
                continue;
            }
            classes.sort_by_key(|(class, _)| class.generation);
            let uses = self.uses_of_locals(index, unit);
            for (class, object) in classes {
                let parent = class.record.superclass.filter(|parent| {
                    self.classes
                        .get(parent)
                        .is_some_and(|it| it.record.script == class.record.script)
                });
                let inherited = parent
                    .and_then(|parent| users.get(&parent))
                    .into_iter()
                    .flatten();
                let kept = inherited
                    .filter(|method| !object.methods.contains_key(&method.0))
                    .copied();
                let own = object
                    .methods
                    .iter()
                    .filter_map(|(&name, &routine)| Some((name, uses[routine]?)));
                let all: Users = own.chain(kept).collect();
                if !all.is_empty() {
                    users.insert(class.record.number, all);
                }
            }
        }
        users
    }

    /// For each routine, where it uses a local, or where a procedure that it calls does.
    fn uses_of_locals(&self, index: usize, unit: &Unit) -> Vec<Option<Pos>> {
        let outline = &unit.outline;
        let properties_win = !self.session.sources.get(unit.file).is_companion();
        let is_property = |routine: &Routine, name: Name| {
            let class = routine
                .owner
                .and_then(|owner| self.own_class(index, outline.objects[owner].name));
            let class = class.and_then(|number| self.classes.get(&number));
            class
                .zip(self.selectors.number(name))
                .is_some_and(|(class, selector)| class.slot(selector).is_some())
        };
        let is_hidden = |routine: &Routine, name: Name| {
            routine.parameters.contains_key(&name)
                || routine.temporaries.contains_key(&name)
                || properties_win && is_property(routine, name)
        };
        let mut uses = vec![None; outline.routines.len()];
        let mut callers = vec![FxHashSet::default(); uses.len()];
        for (number, routine) in outline.routines.iter().enumerate() {
            let mut after_opener = false;
            for &Token { kind, pos } in &unit.tokens[routine.body.clone()] {
                let is_head = std::mem::replace(&mut after_opener, matches!(kind, Kind::Open(_)));
                let (Kind::Word(name) | Kind::Fallback(name, _)) = kind else {
                    continue;
                };
                if let Some(&called) = outline.procedures.get(&name).filter(|_| is_head) {
                    callers[called].insert(number);
                } else if outline.locals.contains_key(&name) && !is_hidden(routine, name) {
                    uses[number] = Some(pos);
                    break;
                }
            }
        }
        let mut waiting: Vec<usize> = (0..uses.len()).filter(|&it| uses[it].is_some()).collect();
        while let Some(called) = waiting.pop() {
            for &caller in &callers[called] {
                if uses[caller].is_none() {
                    uses[caller] = uses[called];
                    waiting.push(caller);
                }
            }
        }
        uses
    }
}
