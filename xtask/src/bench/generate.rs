//! Writes a game of any size from the grammar in `bench/game`. The same size gives the same game.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use anyhow::Result;

const RULES: &str = include_str!("../../bench/game/rules.txt");
const FIXED: [(&str, &str); 2] = [
    ("classes.sc", include_str!("../../bench/game/classes.sc")),
    ("main.sc", include_str!("../../bench/game/main.sc")),
];

/// Returns the names of the scripts.
pub fn write(folder: &Path, scripts: usize) -> Result<Vec<String>> {
    let grammar = Grammar::read();
    fs::write(folder.join("world.sh"), grammar.header())?;
    let mut names = Vec::new();
    for (name, text) in FIXED {
        fs::write(folder.join(name), text)?;
        names.push(name.into());
    }
    for number in 1..=scripts - FIXED.len() {
        let name = format!("room{number}.sc");
        fs::write(folder.join(&name), grammar.room(number))?;
        names.push(name);
    }
    Ok(names)
}

/// The choices of each rule.
struct Grammar(HashMap<&'static str, Vec<&'static str>>);

/// A room that is being written.
struct Room {
    number: usize,
    random: fastrand::Rng,
    next_case: usize,
    text: String,
}

impl Grammar {
    fn read() -> Self {
        let (mut rules, mut name) = (HashMap::<_, Vec<_>>::new(), "");
        let is_content = |line: &&str| !line.is_empty() && !line.starts_with('#');
        for line in RULES.lines().filter(is_content) {
            if !line.starts_with(' ') {
                name = line;
            } else if let Some(words) = line.trim().strip_prefix("= ") {
                rules.entry(name).or_default().extend(words.split(' '));
            } else {
                rules.entry(name).or_default().push(line.trim());
            }
        }
        Self(rules)
    }

    /// The text before the first `<name>`, that name, and the rest. Any other `<` is an operator.
    fn first_hole(choice: &str) -> Option<(&str, &str, &str)> {
        let is_hole = |at: &usize| choice[at + 1..].starts_with(char::is_alphanumeric);
        let start = choice.match_indices('<').map(|it| it.0).find(is_hole)?;
        let (name, rest) = choice[start + 1..].split_once('>')?;
        Some((&choice[..start], name, rest))
    }

    /// Every text that `choice` can give.
    fn all(&self, choice: &str) -> Vec<String> {
        let Some((before, name, rest)) = Self::first_hole(choice) else {
            return vec![choice.into()];
        };
        let filled = |with| self.all(&format!("{before}{with}{rest}"));
        self.0[name].iter().flat_map(filled).collect()
    }

    fn header(&self) -> String {
        let mut lines = vec!["(extern Tell 0 1 Mark 0 2 Marked 0 3)".to_owned()];
        for kind in ["<view>", "<sound>", "<deed>"] {
            let names = self.all(kind).into_iter().enumerate();
            lines.extend(names.map(|(value, name)| format!("(define {name} {value})")));
        }
        lines.push("(enum 1".into());
        for verbs in ["<seeing>", "<handling>", "<speaking>"] {
            lines.extend(self.all(verbs));
        }
        lines.push(")\n(global".into());
        let mut globals = self.all("<global>");
        globals.extend(["player", "here", "tune", "cameFrom", "deeds"].map(String::from));
        let numbered = globals.iter().enumerate();
        lines.extend(numbered.map(|(number, name)| format!("{name} {number}")));
        let end = globals.len() + self.all("<deed>").len() / 16;
        lines.push(format!("endOfDeeds {end}\n)"));
        indented(&lines.join("\n"))
    }

    fn room(&self, number: usize) -> String {
        let mut room = Room {
            number,
            random: fastrand::Rng::with_seed(number as u64),
            next_case: 0,
            text: String::new(),
        };
        self.expand("<ROOM>", &mut room);
        indented(&room.text.replace('\\', "\n"))
    }

    fn expand(&self, mut choice: &str, room: &mut Room) {
        while let Some((before, name, rest)) = Self::first_hole(choice) {
            room.text += before;
            let range = name.split_once('-');
            match (
                name,
                range.map(|(low, high)| (low.parse::<u32>(), high.parse())),
            ) {
                (_, Some((Ok(low), Ok(high)))) => {
                    room.text += &room.random.u32(low..=high).to_string();
                }
                ("room", _) => room.text += &room.number.to_string(),
                ("first", _) => room.next_case = 0,
                ("next", _) => {
                    room.text += &room.next_case.to_string();
                    room.next_case += 1;
                }
                _ => {
                    let choices = &self.0[name];
                    let chosen = room.random.u32(..choices.len() as u32);
                    self.expand(choices[chosen as usize], room);
                }
            }
            choice = rest;
        }
        room.text += choice;
    }
}

fn indented(text: &str) -> String {
    let (mut indented, mut depth) = (String::new(), 0);
    for line in text.lines() {
        if !line.is_empty() {
            indented += &"\t".repeat(depth - usize::from(line == ")" || line == "else"));
        }
        indented += line;
        indented.push('\n');
        depth = depth + line.matches('(').count() - line.matches(')').count();
    }
    indented
}
