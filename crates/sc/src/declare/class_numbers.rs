//! Gives each class in the source its number: the one it had before, or else a new one.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::database::{ClassRecord, Database, MAX_CLASS, is_library_file};
use crate::diagnostic::Problem;
use crate::load::{Role, Unit};
use crate::parse::Object;
use crate::session::Session;

/// A class as the source declares it.
pub struct Declared<'a> {
    pub unit: usize,
    pub script: u16,
    pub file: String,
    pub object: &'a Object,
    pub number: Option<u16>,
}

type IsSameClass<'a> = &'a dyn Fn(&Declared, &ClassRecord) -> bool;

/// In order of script number, then of position, which is the order in which new numbers are given.
pub fn assign<'a>(
    session: &Session,
    database: &Database,
    units: &'a [Unit],
    problems: &mut Vec<Problem>,
) -> Vec<Declared<'a>> {
    let mut classes: Vec<Declared> = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        let Some(script) = unit.number else { continue };
        let declare = |object| Declared {
            unit: index,
            script,
            file: unit.recorded_file(session),
            object,
            number: None,
        };
        classes.extend(unit.outline.classes().map(declare));
    }
    classes.sort_by_key(|class| (units[class.unit].role == Role::Library, class.script));

    let in_source: FxHashSet<u16> = units.iter().filter_map(|unit| unit.number).collect();
    let mut unclaimed: FxHashMap<u16, Vec<&ClassRecord>> = FxHashMap::default();
    database
        .records
        .classes
        .iter()
        .for_each(|record| unclaimed.entry(record.script).or_default().push(record));
    let same_side = |class: &Declared, record: &ClassRecord| {
        is_library_file(&class.file) == is_library_file(&record.file)
    };

    // A built game knows a class only by its `name` property, or failing that by its place in its script.
    let same_script: [IsSameClass; 3] = [
        &|class, record| class.object.name == record.name && same_side(class, record),
        &|class, record| {
            record.file.is_empty()
                && class.object.given_name(session) == Some(session.text(record.name).as_bytes())
        },
        &|class, record| record.file.is_empty() && !is_library_file(&class.file),
    ];
    for matches in same_script {
        for class in classes.iter_mut().filter(|class| class.number.is_none()) {
            let records = unclaimed.entry(class.script).or_default();
            class.number = records
                .iter()
                .position(|record| matches(class, record))
                .map(|index| records.remove(index).number);
        }
    }

    let mut moved: Vec<&ClassRecord> = unclaimed.into_values().flatten().collect();
    moved.sort_by_key(|record| record.number);
    let mut retired = database.records.retired.clone();
    let mut taken: FxHashSet<u16> = database
        .records
        .classes
        .iter()
        .map(|record| record.number)
        .collect();
    taken.extend(retired.iter().map(|entry| entry.1));
    let mut free = (database.game_class_table.len() as u16..=MAX_CLASS)
        .filter(|number| !taken.contains(number));
    for class in classes.iter_mut().filter(|class| class.number.is_none()) {
        let left_its_script = |record: &&ClassRecord| {
            record.name == class.object.name
                && same_side(class, record)
                && (in_source.contains(&record.script) || record.file == class.file)
        };
        let number = moved
            .iter()
            .position(left_its_script)
            .map(|index| moved.remove(index).number);
        let number = number.or_else(|| {
            retired
                .iter()
                .position(|entry| entry.0 == class.object.name)
                .map(|index| retired.remove(index).1)
        });
        class.number = number.or_else(|| free.next());
        if class.number.is_none() {
            problems.push(Problem::error(
                class.object.pos,
                format!("a game has at most {} classes", MAX_CLASS + 1),
            ));
            break;
        }
    }
    classes
}
