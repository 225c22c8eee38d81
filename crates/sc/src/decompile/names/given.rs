//! `names.txt`: the names that a user gives.

use std::collections::BTreeMap;

use crate::read::is_name;

pub const FILE_NAME: &str = "names.txt";
const VERSION: &str = "1";

pub const TEMPLATE: &str = "\
format 1
; Names for the next `sc --decompile` into this folder. A line says what is named, then its name:
;
; script12                    Kitchen
; global104                   gHasKey
; proc0_7                     SetFlag
; script12.local3             isDoorOpen
; script12.localproc1         OpenDoor
; script12.cook.doit.temp0    distance
; script12.localproc1.param1  howFar
";

#[derive(Default)]
pub struct Given(BTreeMap<String, String>);

impl Given {
    pub fn read(text: &str) -> Result<Self, String> {
        let mut names = BTreeMap::new();
        for (line, number) in text.lines().zip(1..) {
            let words: Vec<&str> = line
                .split(';')
                .next()
                .unwrap_or("")
                .split_whitespace()
                .collect();
            let cause = match words[..] {
                [] | ["format", VERSION] => continue,
                ["format", other] => {
                    format!("this has format {other}, and this sc reads {VERSION}")
                }
                [_, name] if !is_name(name) => format!("`{name}` is not a name"),
                [what, _]
                    if !["script", "global", "proc"]
                        .iter()
                        .any(|it| what.starts_with(it)) =>
                {
                    format!("`{what}` is no script, global or procedure")
                }
                [what, name] => match names.insert(what.to_owned(), name.to_owned()) {
                    Some(_) => format!("`{what}` is named twice"),
                    None => continue,
                },
                _ => "a line has two words: what is named, and its name".into(),
            };
            return Err(format!("{FILE_NAME}:{number}: {cause}"));
        }
        Ok(Self(names))
    }

    pub fn get(&self, what: &str) -> Option<&str> {
        self.0.get(what).map(String::as_str)
    }
}
