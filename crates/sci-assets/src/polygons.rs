//! A room's polygons, from a description to the header of arrays that scripts take them from, and
//! back from such a header by SCI Companion.

use std::fmt::Write;

use crate::description::{Arguments, Reader, Source, heading};
use crate::error::{Errors, Result};
use crate::header;

/// In the order of their numbers, with the constants that scripts have for them.
const TYPES: [(&str, &str); 4] = [
    ("total", "PTotalAccess"),
    ("nearest", "PNearestAccess"),
    ("barred", "PBarredAccess"),
    ("contained", "PContainedAccess"),
];
/// What the name of each array starts with.
const PREFIX: &str = "P_";

struct Polygon {
    kind: usize,
    points: Vec<(i32, i32)>,
}

/// Groups by name, of which the first is the room's own.
pub(crate) struct Polygons(Vec<(String, Vec<Polygon>)>);

impl Reader for Polygons {
    const STATEMENTS: &'static [&'static str] =
        &["group", "total", "nearest", "barred", "contained"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        if let Some(kind) = TYPES.iter().position(|it| it.0 == keyword) {
            let points = arguments
                .points(1)?
                .into_iter()
                .map(|(_, at)| (at.x, at.y))
                .collect();
            let group = self.0.len() - 1;
            self.0[group].1.push(Polygon { kind, points });
            return Ok(());
        }
        let name = arguments.word("a name")?;
        header::check_name(name)?;
        if self.0.iter().any(|group| group.0 == name.text) {
            return Err(name.error(format!("there already is a group `{}`", name.text)));
        }
        self.0.push((name.text.clone(), Vec::new()));
        Ok(())
    }
}

impl Polygons {
    fn of_room(number: u16) -> Self {
        Self(vec![(format!("Default{number}"), Vec::new())])
    }

    /// What is sound counts even if there are errors.
    pub fn from_description(source: &Source, number: u16) -> (Self, Errors) {
        let mut polygons = Self::of_room(number);
        let errors = source.read_with(&mut polygons).err().unwrap_or_default();
        (polygons, errors)
    }

    /// Each array is the count of its polygons, and for each its type, its count and its points.
    pub fn to_header(&self) -> String {
        let mut text = String::from("(local\n");
        for (name, polygons) in &self.0 {
            let mut values = vec![polygons.len() as i32];
            for Polygon { kind, points } in polygons {
                values.extend([*kind as i32, points.len() as i32]);
                values.extend(points.iter().flat_map(|&(x, y)| [x, y]));
            }
            let values: Vec<String> = values.iter().map(i32::to_string).collect();
            _ = writeln!(
                text,
                "\t[{PREFIX}{name} {}] = [{}]",
                values.len(),
                values.join(" ")
            );
        }
        text + ")\n"
    }

    /// None unless the header holds such arrays and nothing else.
    pub fn from_header(text: &str, number: u16) -> Option<Self> {
        let code = text
            .lines()
            .flat_map(|line| header::words(header::split_comment(line).0));
        let mut words = code.filter(|&word| word != "local");
        let mut all = Self::of_room(number);
        while let Some(name) = words.next() {
            let name = name
                .strip_prefix(PREFIX)
                .filter(|name| header::is_name(name))?;
            words.find(|&word| word == "=")?;
            let mut value = || {
                let word = words.next()?;
                let constant = TYPES.iter().position(|it| it.1 == word);
                constant.map(|it| it as i32).or(word.parse().ok())
            };
            let mut polygons = Vec::new();
            for _ in 0..value()? {
                let kind = usize::try_from(value()?)
                    .ok()
                    .filter(|&it| it < TYPES.len())?;
                let points = (0..value()?)
                    .map(|_| value().zip(value()))
                    .collect::<Option<_>>()?;
                polygons.push(Polygon { kind, points });
            }
            match name == all.0[0].0 {
                true => all.0[0].1 = polygons,
                false => all.0.push((name.into(), polygons)),
            }
        }
        Some(all)
    }

    pub fn describe(&self) -> String {
        let mut text = heading();
        for (index, (name, polygons)) in self.0.iter().enumerate() {
            text.extend((index > 0).then(|| format!("\ngroup {name}\n")));
            for Polygon { kind, points } in polygons {
                let points: Vec<String> = points.iter().map(|(x, y)| format!("{x},{y}")).collect();
                _ = writeln!(text, "{} {}", TYPES[*kind].0, points.join(" "));
            }
        }
        text
    }
}
