//! Cuts a failing program down, one form at a time, for as long as it keeps failing.

use super::Sources;
use super::tree::{self, Node};

type Files = Vec<(String, Vec<Node>)>;

/// Neighbours that go together: a name with its number, or a name with its script and entry.
const LONGEST_RUN: usize = 3;

/// `fails` must reject a program that is undefined, or that fails in another way.
pub fn shrink(sources: &Sources, fails: &dyn Fn(&Sources) -> bool) -> Sources {
    let print = |files: &Files| Sources {
        files: (files.iter().filter(|file| !file.1.is_empty()))
            .map(|(name, forms)| (name.clone(), tree::print(forms)))
            .collect(),
        sierra: sources.sierra,
    };
    let mut shrinker = Shrinker {
        files: sources.trees(),
        fails: &|files| fails(&print(files)),
    };
    loop {
        let before = shrinker.files.clone();
        for file in (0..before.len()).rev() {
            shrinker.attempt(&[file], Vec::new());
            shrinker.shrink_list(&mut vec![file]);
        }
        if shrinker.files == before {
            return print(&before);
        }
    }
}

struct Shrinker<'a> {
    files: Files,
    fails: &'a dyn Fn(&Files) -> bool,
}

impl Shrinker<'_> {
    /// A path is a file's index, then the index of a group at each level.
    fn list(&mut self, path: &[usize]) -> &mut Vec<Node> {
        let mut list = &mut self.files[path[0]].1;
        for &index in &path[1..] {
            match &mut list[index] {
                Node::Group(_, items) => list = items,
                Node::Word(_) => unreachable!("a path leads through groups"),
            }
        }
        list
    }

    /// Keeps the new items if the program still fails with them.
    fn attempt(&mut self, path: &[usize], items: Vec<Node>) -> bool {
        let old = std::mem::replace(self.list(path), items);
        let fails = (self.fails)(&self.files);
        if !fails {
            *self.list(path) = old;
        }
        fails
    }

    fn shrink_list(&mut self, path: &mut Vec<usize>) {
        for index in (0..self.list(path).len()).rev() {
            while let Some(items) = Some(self.list(path).clone()).filter(|it| index < it.len()) {
                if !smaller_lists(&items, index).any(|smaller| self.attempt(path, smaller)) {
                    break;
                }
            }
        }
        for index in 0..self.list(path).len() {
            if let Node::Group(..) = self.list(path)[index] {
                path.push(index);
                self.shrink_list(path);
                path.pop();
            }
        }
    }
}

/// The list without the item, or with 0, 1 or one of the item's own parts in its place.
fn smaller_lists(items: &[Node], index: usize) -> impl Iterator<Item = Vec<Node>> {
    let splice = move |length: usize, new: Option<Node>| {
        let after = items.get(index + length..)?;
        Some([&items[..index], new.as_slice(), after].concat())
    };
    let mut replacements = Vec::new();
    if let Node::Group(_, parts) = &items[index] {
        replacements.extend(["0", "1"].map(|word| Node::Word(word.to_owned())));
        replacements.extend(parts.iter().skip(1).cloned());
        let clauses = parts.iter().filter_map(Node::list);
        replacements.extend(clauses.filter_map(|clause| clause.last().cloned()));
    }
    let removals = (1..=LONGEST_RUN).filter_map(move |length| splice(length, None));
    removals.chain((replacements.into_iter()).filter_map(move |new| splice(1, Some(new))))
}
