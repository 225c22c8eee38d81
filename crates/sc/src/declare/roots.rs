//! The properties that every object starts with.

use sci_format::module::{Layout, ScriptFormat};
use sci_format::profile::{Target, fixed};

/// Each field is a selector's number.
#[derive(Debug, Clone, Default)]
pub struct Roots {
    /// In the order of an object.
    pub all: Vec<u16>,
    pub class_number: u16,
    pub superclass: u16,
    pub info: u16,
    pub name: u16,
}

impl Roots {
    pub fn of(format: ScriptFormat) -> Self {
        use fixed::*;
        let (target, selectors): (Target, &[Fixed]) = match format.layout {
            Layout::Split => (
                Target::Sci11,
                &[
                    OBJECT_ID,
                    OBJECT_SIZE,
                    PROPERTY_TABLE,
                    METHOD_TABLE,
                    CLASS_SCRIPT,
                    CLASS_NUMBER,
                    SUPER,
                    INFO,
                    NAME,
                ],
            ),
            _ => (Target::Sci0, &[SPECIES, SUPER_CLASS, INFO, NAME]),
        };
        let numbers = target.profile().selectors;
        let all: Vec<u16> = selectors.iter().map(|&it| numbers.number(it)).collect();
        let fields = format.object_fields();
        Self {
            class_number: all[fields.class_number],
            superclass: all[fields.superclass],
            info: all[fields.info],
            name: all[fields.name],
            all,
        }
    }

    /// SCI0's names for the fields of SCI1.1 that do the same work, so that one source serves both.
    pub fn older_names(format: ScriptFormat) -> impl Iterator<Item = (u16, &'static str)> {
        let numbers = Target::Sci11.profile().selectors;
        let pairs = [
            (fixed::PROPERTY_TABLE, fixed::SPECIES),
            (fixed::SUPER, fixed::SUPER_CLASS),
        ];
        (pairs
            .into_iter()
            .filter(move |_| format.layout == Layout::Split))
        .map(move |(field, older)| (numbers.number(field), older.name()))
    }
}
