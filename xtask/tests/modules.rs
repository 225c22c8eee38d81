//! No top-level module of a crate imports itself through others.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Each top-level module, with those that it names.
type Graph = BTreeMap<String, BTreeSet<String>>;

fn tokens_in(file: &Path) -> Vec<TokenTree> {
    let text = fs::read_to_string(file).unwrap_or_else(|it| panic!("{}: {it}", file.display()));
    Vec::from_iter(text.parse::<TokenStream>().unwrap())
}

fn inside(token: &TokenTree, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => {
            Some(Vec::from_iter(group.stream()))
        }
        _ => None,
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

/// The paths that the start of `tokens` spells, as a `use` would. An alias is the last segment.
fn paths(tokens: &[TokenTree]) -> Vec<Vec<String>> {
    let Some((first, rest)) = tokens.split_first() else {
        return Vec::new();
    };
    if let Some(list) = inside(first, Delimiter::Brace) {
        return list.split(|it| is(it, ",")).flat_map(paths).collect();
    }
    let tails = match rest {
        [a, b, tail @ ..] if is(a, ":") && is(b, ":") => paths(tail),
        [word, alias, ..] if is(word, "as") => vec![vec![alias.to_string()]],
        _ => vec![Vec::new()],
    };
    let whole = |tail| [vec![first.to_string()], tail].concat();
    tails.into_iter().map(whole).collect()
}

/// What one crate's modules name, and what they define.
#[derive(Default)]
struct Survey {
    /// For each top-level module, the names that it takes from the crate's root.
    taken: Graph,
    /// The names that the root re-exports, each with its module.
    exported: BTreeMap<String, String>,
    /// The modules of which the root re-exports everything.
    globs: BTreeSet<String>,
    public: BTreeMap<String, BTreeSet<String>>,
}

impl Survey {
    /// `within` is the path of the module that holds the tokens, and `folder` has its submodules.
    fn scan(&mut self, tokens: &[TokenTree], within: &[String], folder: &Path) {
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            at += 1;
            match (token, &tokens[at..]) {
                // A unit test may use the whole crate.
                (TokenTree::Group(group), rest)
                    if group.to_string().replace(' ', "") == "[cfg(test)]" =>
                {
                    let ends =
                        |it: &TokenTree| is(it, ";") || inside(it, Delimiter::Brace).is_some();
                    at += rest.iter().position(ends).map_or(0, |end| end + 1);
                }
                (TokenTree::Group(group), _) => {
                    self.scan(&Vec::from_iter(group.stream()), within, folder)
                }
                (_, [TokenTree::Ident(name), body, ..]) if is(token, "mod") => {
                    self.enter(&name.to_string(), body, within, folder);
                    at += 2;
                }
                (_, rest) if is(token, "use") && within.is_empty() => self.note_exports(rest),
                (_, rest) if is(token, "pub") && within.len() == 1 => {
                    let heading = rest.iter().take_while(|it| !is(it, ";") && !is(it, ":"));
                    let names = self.public.entry(within[0].clone()).or_default();
                    names.extend(heading.take(3).map(TokenTree::to_string));
                }
                _ if is(token, "crate") || is(token, "super") => {
                    self.note_paths(&tokens[at - 1..], within)
                }
                _ => {}
            }
        }
    }

    fn enter(&mut self, name: &str, body: &TokenTree, within: &[String], folder: &Path) {
        let (within, folder) = ([within, &[name.into()]].concat(), folder.join(name));
        self.taken.entry(within[0].clone()).or_default();
        let tokens = inside(body, Delimiter::Brace).unwrap_or_else(|| {
            let alone = Some(folder.with_extension("rs")).filter(|it| it.is_file());
            tokens_in(&alone.unwrap_or(folder.join("mod.rs")))
        });
        self.scan(&tokens, &within, &folder);
    }

    fn note_exports(&mut self, tokens: &[TokenTree]) {
        for mut path in paths(tokens) {
            path.retain(|it| it != "crate" && it != "self");
            match &path[..] {
                [module, .., name] if name == "*" => drop(self.globs.insert(module.clone())),
                [module, .., name] => drop(self.exported.insert(name.clone(), module.clone())),
                _ => {}
            }
        }
    }

    fn note_paths(&mut self, tokens: &[TokenTree], within: &[String]) {
        let Some(module) = within.first() else { return };
        for path in paths(tokens) {
            let steps = path.iter().take_while(|it| *it == "super").count();
            if path[0] == "crate" || steps == within.len() {
                let taken = self.taken.entry(module.clone()).or_default();
                taken.extend(path.get(steps.max(1)).cloned());
            }
        }
    }

    fn modules_behind(&self, name: &str) -> Vec<&String> {
        let defines =
            |module: &&String| self.public.get(*module).is_some_and(|it| it.contains(name));
        match self.taken.get_key_value(name) {
            _ if name == "*" => self.taken.keys().collect(),
            Some((module, _)) => vec![module],
            None => (self.exported.get(name).into_iter())
                .chain(self.globs.iter().filter(defines))
                .collect(),
        }
    }
}

fn graph(root: &[TokenTree], folder: &Path) -> Graph {
    let mut survey = Survey::default();
    survey.scan(root, &[], folder);
    let imports = |(module, names): (&String, &BTreeSet<String>)| {
        let others = names.iter().flat_map(|name| survey.modules_behind(name));
        (
            module.clone(),
            others.filter(|it| *it != module).cloned().collect(),
        )
    };
    survey.taken.iter().map(imports).collect()
}

/// The shortest way from a module back to itself.
fn circle_through(start: &str, graph: &Graph) -> Option<String> {
    let (mut ways, mut seen) = (VecDeque::from([(start, start.to_owned())]), BTreeSet::new());
    while let Some((module, way)) = ways.pop_front() {
        for next in graph.get(module).into_iter().flatten() {
            let way = format!("{way} -> {next}");
            if next == start {
                return Some(way);
            }
            ways.extend(seen.insert(next).then_some((next.as_str(), way)));
        }
    }
    None
}

fn circles(graph: &Graph) -> Vec<String> {
    graph
        .keys()
        .filter_map(|it| circle_through(it, graph))
        .collect()
}

fn folders_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|it| it.unwrap().path())
}

#[test]
fn no_crate_has_a_circle_of_modules() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folders = folders_in(&workspace.join("crates"))
        .chain(["tests", "xtask"].map(|it| workspace.join(it)));
    let (mut faults, mut imports) = (Vec::new(), 0);
    for folder in folders.filter(|it| it.join("Cargo.toml").is_file()) {
        let (name, source) = (
            folder.file_name().unwrap().to_str().unwrap(),
            folder.join("src"),
        );
        let mut found = Vec::new();
        for root in ["lib.rs", "main.rs"].map(|it| source.join(it)) {
            if root.is_file() {
                let graph = graph(&tokens_in(&root), &source);
                imports += graph.values().map(BTreeSet::len).sum::<usize>();
                found.extend(circles(&graph));
            }
        }
        faults.extend(found.iter().map(|way| format!("{name}: {way}")));
    }
    assert!(imports > 100, "only {imports} imports were seen");
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let first_circle = |in_c: &str| {
        let source = format!(
            "pub use a::{{One, Two as Other}}; pub use a::*;
             mod a {{ use crate::b::Thing; pub struct Three; }}
             mod b {{ use super::c; }}
             mod c {{ {in_c} }}"
        );
        let tokens = Vec::from_iter(source.parse::<TokenStream>().unwrap());
        circles(&graph(&tokens, Path::new(""))).into_iter().next()
    };
    for import in [
        "use crate::a;",
        "use crate::{c::Own, a::{self, One}};",
        "fn f() { g(crate::a::h()) }",
        "mod inner { use super::super::a::One; }",
        "use crate::One;",
        "use crate::Other;",
        "use crate::Three;",
        "use super::*;",
    ] {
        assert_eq!(
            first_circle(import).as_deref(),
            Some("a -> b -> c -> a"),
            "{import}"
        );
    }
    for harmless in [
        "/// [`crate::a`]\nconst TEXT: &str = \"crate::a\";",
        "mod inner { use super::a; }",
        "pub(crate) fn a() {}",
        "#[cfg(test)] mod tests { use crate::a; }",
    ] {
        assert_eq!(first_circle(harmless), None, "{harmless}");
    }
}
