//! Giving groups their numbers. Compiled scripts hold these numbers, so they must not move.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use sci_format::vocab::words::{MAX_GROUP, NUMBER_GROUP};
use sci_format::vocab::{Word, Words};

use super::Problem;
use super::groups::Group;

/// The bundled groups lie above, so that a longer bundled list never displaces a game's own.
const OWN_NUMBERS: u32 = 2999;

/// A group takes the number written for it, else the one it had in `previous`, else its bundled
/// one, else a new one.
pub fn number(groups: &[Group], previous: Option<&Words>, problems: &mut Vec<Problem>) -> Words {
    let mut table = Table {
        numbers: vec![None; groups.len()],
        owners: vec![None; usize::from(MAX_GROUP) + 1],
    };
    let previous = previous.cloned().unwrap_or_default();
    table.take_written(groups, problems);
    table.take_previous(groups, &previous);
    for (index, group) in groups.iter().enumerate() {
        if let Some(number) = group.usual_number {
            table.offer(index, number);
        }
    }
    table.take_new(groups, &previous, problems);
    let mut words = Words::new();
    for (group, number) in groups.iter().zip(table.numbers) {
        for member in &group.members {
            let (class, group) = (member.class, number.unwrap_or_default());
            words.insert(member.spelling.as_str(), Word { class, group });
        }
    }
    words
}

struct Table {
    /// By the group's index.
    numbers: Vec<Option<u16>>,
    /// The group's index, by number.
    owners: Vec<Option<usize>>,
}

impl Table {
    /// Does nothing if the group has a number or the number has a group.
    fn offer(&mut self, index: usize, number: u16) {
        let owner = &mut self.owners[usize::from(number)];
        if self.numbers[index].is_none() && owner.is_none() {
            (self.numbers[index], *owner) = (Some(number), Some(index));
        }
    }

    fn take_written(&mut self, groups: &[Group], problems: &mut Vec<Problem>) {
        for (index, group) in groups.iter().enumerate() {
            let Some(number) = group.number else { continue };
            if let Some(owner) = self.owners[usize::from(number)] {
                let line = groups[owner].place.line;
                let message = format!("the group on line {line} has the number {number} too");
                problems.push(group.place.problem(message));
            }
            self.offer(index, number);
        }
    }

    /// Where groups were split or joined, a number goes with most of its words.
    fn take_previous(&mut self, groups: &[Group], previous: &Words) {
        let mut votes: BTreeMap<(usize, u16), usize> = BTreeMap::new();
        for (index, group) in groups.iter().enumerate() {
            let known = group
                .members
                .iter()
                .filter_map(|m| previous.get(&m.spelling));
            for word in known.filter(|word| word.group <= MAX_GROUP) {
                // The highest numbers have meanings, which a word must not carry to a new group.
                if word.group < NUMBER_GROUP || group.usual_number == Some(word.group) {
                    *votes.entry((index, word.group)).or_default() += 1;
                }
            }
        }
        let mut votes = Vec::from_iter(votes);
        votes.sort_by_key(|&(_, count)| Reverse(count));
        for ((index, number), _) in votes {
            self.offer(index, number);
        }
    }

    /// A new number follows from the group's first word, not from its line, so that even a build
    /// from clean seldom moves one. Numbers that `previous` used are the last to be used again.
    fn take_new(&mut self, groups: &[Group], previous: &Words, problems: &mut Vec<Problem>) {
        let retired: HashSet<u16> = previous.iter().map(|(_, word)| word.group).collect();
        for (index, group) in groups.iter().enumerate() {
            if self.numbers[index].is_some() {
                continue;
            }
            let first = 1 + (hash(&group.members[0].spelling) % OWN_NUMBERS) as u16;
            let own = (first..=OWN_NUMBERS as u16).chain(1..first);
            let mut free = own
                .chain(OWN_NUMBERS as u16 + 1..NUMBER_GROUP)
                .filter(|&number| self.owners[usize::from(number)].is_none());
            let unused = free.clone().find(|number| !retired.contains(number));
            let Some(number) = unused.or_else(|| free.next()) else {
                let message = format!("there is no number left: {} groups fit", NUMBER_GROUP - 1);
                return problems.push(group.place.problem(message));
            };
            self.offer(index, number);
        }
    }
}

/// FNV-1a. It is part of the file format: another function would renumber every game.
fn hash(spelling: &str) -> u32 {
    let step = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    spelling.bytes().fold(0x811c_9dc5, step)
}
