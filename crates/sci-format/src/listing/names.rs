//! The names that a listing shows in place of numbers.

use std::collections::BTreeMap;

use crate::code_page::{self, CodePage};
use crate::debug_info;
use crate::resource::{Kind, ResourceId, Resources};
use crate::script::Script;
use crate::vocab::{self, Words, class_table, names};

#[derive(Debug, Clone, Default)]
pub struct Names {
    /// By number; an unused number has an empty name.
    pub selectors: Vec<String>,
    pub classes: BTreeMap<u16, ClassNames>,
    /// Even without a word, it tells the game's code page.
    pub words: Words,
}

#[derive(Debug, Clone, Default)]
pub struct ClassNames {
    pub name: String,
    /// The selector of each property.
    pub properties: Vec<u16>,
}

impl Names {
    /// What a built game tells of itself. Whatever is missing or damaged stays a number.
    pub fn of_game(game: &Resources) -> Self {
        let code_page = code_page::of_game(game);
        let mut found = Self {
            selectors: game
                .decode(vocab::SELECTOR_NAMES, names::read_selectors)
                .unwrap_or_default(),
            words: (Words::of_game(game).unwrap_or_default()).in_code_page(code_page),
            classes: BTreeMap::new(),
        };
        let table = game
            .decode(vocab::CLASS_TABLE, class_table::read)
            .unwrap_or_default();
        for number in game.numbers(Kind::Script) {
            let data = game
                .read(ResourceId::new(Kind::Script, number))
                .unwrap_or_default();
            let script = Script::read(&data).unwrap_or_default();
            let has_classes = script.objects.iter().any(|object| object.is_class);
            let debug = has_classes
                .then(|| debug_info::file::beside(game, number, &data))
                .flatten();
            for class in script.objects.iter().filter(|object| object.is_class) {
                // Games ship with class tables that are out of date, so the table only breaks ties.
                let is_listed = table.get(usize::from(class.species())) == Some(&number);
                if !is_listed && found.classes.contains_key(&class.species()) {
                    continue;
                }
                let in_source = debug
                    .as_ref()
                    .and_then(|debug| debug.object_name(class.address));
                let in_script = || {
                    script
                        .object_name(&data, class)
                        .map(|name| code_page.decode(name))
                };
                let name = (in_source.map(String::from).or_else(in_script))
                    .unwrap_or_else(|| format!("class_{}", class.species()));
                found.classes.insert(
                    class.species(),
                    ClassNames {
                        name,
                        properties: class.selectors.clone(),
                    },
                );
            }
        }
        found
    }

    pub fn code_page(&self) -> CodePage {
        self.words.code_page()
    }

    pub fn selector(&self, number: u16) -> String {
        let name = self
            .selectors
            .get(usize::from(number))
            .filter(|name| !name.is_empty());
        name.cloned().unwrap_or_else(|| format!("sel_{number}"))
    }

    pub fn class(&self, number: u16) -> String {
        self.classes
            .get(&number)
            .map_or_else(|| format!("class_{number}"), |class| class.name.clone())
    }
}
