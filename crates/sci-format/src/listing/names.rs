//! The names that a listing shows in place of numbers.

use std::collections::BTreeMap;

use crate::code_page::{self, CodePage};
use crate::debug_info;
use crate::module::Module;
use crate::profile::Profile;
use crate::resource::{ResourceType, Resources};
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
        Self::of(game, &Profile::of(game))
    }

    /// The same, for a caller that has the game's profile.
    pub fn of(game: &Resources, profile: &Profile) -> Self {
        let code_page = code_page::of_game(game);
        let mut found = Self {
            selectors: game
                .load_as(vocab::SELECTOR_NAMES, names::read_selectors)
                .unwrap_or_default(),
            words: (Words::of_game(game).unwrap_or_default()).in_code_page(code_page),
            classes: BTreeMap::new(),
        };
        let table = game
            .load_as(vocab::CLASS_TABLE, class_table::read)
            .unwrap_or_default();
        for number in game.numbers_of(ResourceType::Script) {
            let Ok(module) = Module::load(game, profile.scripts, number) else {
                continue;
            };
            let debug = (module.classes().next())
                .and_then(|_| debug_info::file::beside(game, number, module.code()));
            for class in module.classes() {
                // Games ship with class tables that are out of date, so the table only breaks ties.
                let is_listed = table.get(usize::from(class.species)) == Some(&number);
                if !is_listed && found.classes.contains_key(&class.species) {
                    continue;
                }
                let in_source = debug
                    .as_ref()
                    .and_then(|debug| debug.object_name(class.address));
                let in_script = || module.object_name(class).map(|name| code_page.decode(name));
                let name = (in_source.map(String::from).or_else(in_script))
                    .unwrap_or_else(|| format!("class_{}", class.species));
                found.classes.insert(
                    class.species,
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
