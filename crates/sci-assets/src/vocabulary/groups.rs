//! Groups of synonyms: reading them, and laying a file's groups over the bundled ones.

use std::collections::HashMap;

use sci_format::vocab::WordClass;
use sci_format::vocab::words::{MAX_GROUP, MAX_WORD_LENGTH};

use super::Problem;
use super::line::{Line, Place, Result};

pub struct Group {
    pub place: Place,
    /// The number that the author wrote.
    pub number: Option<u16>,
    /// Its number in the bundled list, which holds unless something else decides.
    pub usual_number: Option<u16>,
    pub members: Vec<Member>,
}

pub struct Member {
    pub place: Place,
    pub spelling: String,
    pub class: WordClass,
}

fn is_typeable(character: char) -> bool {
    character.is_alphanumeric() && !character.is_ascii_uppercase()
}

/// Whether a spelling can be written without quotes: the player can type it, or it is a wildcard.
pub fn is_plain(spelling: &str) -> bool {
    spelling.chars().all(is_typeable) || spelling == "*" || spelling == "!*"
}

/// group = number? classes ":" member ("," member)*
pub fn read(line: &mut Line) -> Result<Group> {
    let place = line.place();
    let number = line
        .at_number()
        .then(|| line.number("a group number", MAX_GROUP));
    let number = number.transpose()?;
    let class = line.classes()?;
    line.expect(':')?;
    let mut members = vec![member(line, class)?];
    while !line.is_done() {
        if !line.skip(',') {
            let mut problem = line.expected("`,`");
            problem.message += "; an entry is one word, and commas part its synonyms";
            return Err(problem);
        }
        members.push(member(line, class)?);
    }
    Ok(Group {
        place,
        number,
        usual_number: None,
        members,
    })
}

/// member = spelling ("(" classes ")")?
fn member(line: &mut Line, mut class: WordClass) -> Result<Member> {
    let place = line.place();
    let quoted = line.quoted()?;
    let is_quoted = quoted.is_some();
    let bytes = quoted.map_or_else(|| line.lower_case("a word"), Ok)?;
    let spelling = line.code_page.decode(&bytes);
    check_spelling(&spelling, is_quoted).map_err(|message| place.problem(message))?;
    if line.skip('(') {
        class = line.classes()?;
        line.expect(')')?;
    }
    Ok(Member {
        place,
        spelling,
        class,
    })
}

fn check_spelling(spelling: &str, quoted: bool) -> std::result::Result<(), String> {
    if !(1..=MAX_WORD_LENGTH).contains(&spelling.chars().count()) {
        return Err(format!("a word has 1 to {MAX_WORD_LENGTH} letters"));
    }
    if quoted || is_plain(spelling) {
        return Ok(());
    }
    let mut message = format!(
        "`{}` could never be typed, since the parser keeps only letters and digits",
        spelling.replace(|c: char| c.is_control(), "?")
    );
    let kept = spelling.replace(|c: char| !is_typeable(c), "");
    if !kept.is_empty() {
        message += &format!("; write `{kept}`");
    }
    Err(message)
}

/// A line that starts with the first word of a bundled group adds to that group. Any other bundled
/// word that the file names moves to the file's group. A bundled word keeps its classes as well.
pub fn merge(mut groups: Vec<Group>, own: Vec<Group>, problems: &mut Vec<Problem>) -> Vec<Group> {
    check_repeats(&own, problems);
    let mut bundled_words = HashMap::new();
    for (index, group) in groups.iter_mut().enumerate() {
        group.usual_number = group.number.take();
        for (position, member) in group.members.iter().enumerate() {
            bundled_words.insert(member.spelling.clone(), (index, position, member.class));
        }
    }
    for mut group in own {
        for member in &mut group.members {
            if let Some(&(index, _, class)) = bundled_words.get(&member.spelling) {
                member.class = member.class | class;
                groups[index]
                    .members
                    .retain(|m| m.spelling != member.spelling);
            }
        }
        match bundled_words.get(&group.members[0].spelling) {
            Some(&(index, 0, _)) => {
                group.usual_number = groups[index].usual_number;
                group.members.append(&mut groups[index].members);
                groups[index] = group;
            }
            _ => groups.push(group),
        }
    }
    groups.retain(|group| !group.members.is_empty());
    groups
}

fn check_repeats(groups: &[Group], problems: &mut Vec<Problem>) {
    let mut first_lines = HashMap::new();
    for Member {
        place, spelling, ..
    } in groups.iter().flat_map(|group| &group.members)
    {
        match first_lines.get(spelling) {
            None => _ = first_lines.insert(spelling, place.line),
            Some(line) => problems.push(place.problem(format!(
                "`{spelling}` is already on line {line}; a word is in one group, \
                 but may have several classes: `{spelling} (noun verb)`"
            ))),
        }
    }
}
