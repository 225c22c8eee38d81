//! What one file declares and mentions, from its syntax alone.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::read::is_name;
use crate::studio;
use crate::syntax::{Kind, Node, Tree};

/// How much of a declaration is shown, in characters.
const LONGEST_DETAIL: usize = 300;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Define,
    Global,
    Local,
    Parameter,
    Temporary,
    Procedure,
    Extern,
    Class,
    Instance,
    Property,
    Method,
}

impl Sort {
    pub fn is_object(self) -> bool {
        matches!(self, Self::Class | Self::Instance)
    }

    pub fn is_member(self) -> bool {
        matches!(self, Self::Property | Self::Method)
    }
}

pub struct Declaration {
    pub name: String,
    pub sort: Sort,
    pub span: Range<usize>,
    pub form: Range<usize>,
    /// Where it holds, if not in the whole file.
    pub scope: Option<Range<usize>>,
    /// The object in which it stands.
    pub owner: Option<usize>,
    /// An object's superclass, or the one name that a define stands for.
    pub base: Option<String>,
    pub detail: String,
    pub comment: String,
    pub parameters: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Declares(usize),
    Selector,
    Callee,
    Receiver,
    Export,
    Superclass,
    Value,
    /// The argument of `include` or `use`.
    File,
    Keyword,
}

pub struct Mention {
    pub name: String,
    pub span: Range<usize>,
    pub role: Role,
}

pub struct Document {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub tree: Tree,
    pub is_studio: bool,
    pub is_companion: bool,
    pub outline: Outline,
}

#[derive(Default)]
pub struct Outline {
    pub declarations: Vec<Declaration>,
    pub by_name: FxHashMap<String, Vec<usize>>,
    /// By their starts.
    pub mentions: BTreeMap<usize, Mention>,
    pub includes: Vec<String>,
    pub uses: Vec<String>,
    pub exports: Vec<String>,
    /// The argument of `script#`.
    pub number: Option<String>,
    /// For each variable, the first name that is stored in it.
    pub stored: FxHashMap<String, String>,
    objects: Vec<usize>,
}

impl Document {
    pub fn new(path: PathBuf, bytes: Vec<u8>) -> Self {
        let tree = Tree::parse(&bytes);
        let text = tree.root().text();
        let is_studio = studio::script_sign(text).is_some();
        let first = text.trim_start().lines().next().unwrap_or_default();
        let is_companion = first.starts_with(';') && first.contains("Sierra Script");
        let outline = match is_studio {
            true => Outline::default(),
            false => Outline::of(&tree),
        };
        Self {
            path,
            bytes,
            tree,
            is_studio,
            is_companion,
            outline,
        }
    }

    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let (_, mention) = self.outline.mentions.range(..=offset).next_back()?;
        (offset <= mention.span.end).then_some(mention)
    }
}

pub fn head(list: Node<'_>) -> &str {
    list.items().next().map_or("", Node::text)
}

/// The name in a token, without a selector's marks or the `=3` of `lives=3`.
pub fn name_in(token: Node<'_>) -> Option<&str> {
    let text = token.text();
    let name = match token.kind() {
        Kind::Word => text.split('=').next()?,
        Kind::Selector | Kind::SelectorValue => text.trim_matches(['#', ':', '?']),
        _ => return None,
    };
    is_name(name).then_some(name)
}

/// The name that an expression is, or that it sends `new:` to.
pub fn object_in(value: Node<'_>) -> Option<&str> {
    let mut items = value.items();
    match (items.next(), items.next()) {
        (Some(class), Some(message)) if message.text() == "new:" => name_in(class),
        _ => name_in(value),
    }
}

fn brief(text: &str) -> String {
    let start: String = text.chars().take(LONGEST_DETAIL).collect();
    start.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Outline {
    fn of(tree: &Tree) -> Self {
        let mut outline = Self::default();
        // The routines and objects around the node. A list comes before its tokens, so it gives them their roles.
        let mut scopes: Vec<Range<usize>> = Vec::new();
        for node in tree.root().descendants() {
            match node.kind() {
                Kind::List => {
                    while scopes.pop_if(|it| it.end <= node.span().start).is_some() {}
                    outline.list(node, scopes.last());
                    if matches!(head(node), "procedure" | "method" | "class" | "instance") {
                        scopes.push(node.span());
                    }
                }
                Kind::Word => outline.mention(node, Role::Value),
                Kind::Selector | Kind::SelectorValue => outline.mention(node, Role::Selector),
                _ => {}
            }
        }
        outline
    }

    pub fn object_at(&self, offset: usize) -> Option<usize> {
        let form = |index: usize| &self.declarations[index].form;
        let after = self.objects.partition_point(|&it| form(it).start <= offset);
        let object = self.objects[after.checked_sub(1)?];
        (offset <= form(object).end).then_some(object)
    }

    fn mention(&mut self, token: Node, role: Role) {
        let Some(name) = name_in(token) else { return };
        let (whole, text) = (token.span(), token.text());
        // In UTF-16 a character of a name takes two bytes.
        let width = (whole.len() / text.len()).max(1);
        let start = whole.start + width * usize::from(text.starts_with('#'));
        let span = start..whole.end.min(start + width * name.len());
        let mention = || Mention {
            name: name.into(),
            span,
            role,
        };
        self.mentions.entry(start).or_insert_with(mention);
    }

    fn mention_all(&mut self, tokens: &[Node], role: Role) {
        tokens.iter().for_each(|&it| self.mention(it, role));
    }

    fn declare(&mut self, token: Node, sort: Sort, form: Node) -> Option<&mut Declaration> {
        let (name, index) = (name_in(token)?, self.declarations.len());
        self.mention(token, Role::Declares(index));
        let span = self.mentions.get(&token.span().start)?.span.clone();
        let comments = form.comments_above().into_iter();
        let comments = comments.map(|it| it.text().trim_start_matches([';', '/']).trim());
        self.by_name.entry(name.into()).or_default().push(index);
        self.declarations.push(Declaration {
            name: name.into(),
            sort,
            owner: self.object_at(span.start),
            span,
            form: form.span(),
            scope: None,
            base: None,
            detail: format!("{} {name}", format!("{sort:?}").to_lowercase()),
            comment: comments.collect::<Vec<_>>().join("\n"),
            parameters: Vec::new(),
        });
        self.declarations.last_mut()
    }

    fn list(&mut self, list: Node, scope: Option<&Range<usize>>) {
        let items: Vec<Node> = list.items().collect();
        let Some((&first, rest)) = items.split_first() else {
            return;
        };
        if self.mentions.contains_key(&first.span().start) {
            return;
        }
        match (first.text(), rest) {
            ("script#", [number, ..]) => self.number = Some(number.text().into()),
            ("include" | "use", [file, ..]) => self.file(first.text() == "use", *file),
            ("define", [name, body @ ..]) => {
                if let Some(define) = self.declare(*name, Sort::Define, list) {
                    define.scope = scope.cloned();
                    define.detail = brief(list.text());
                    if let [only] = body {
                        define.base = Some(only.text().into());
                    }
                }
            }
            ("enum", _) => self.enumeration(rest, scope),
            ("local", _) => self.variables(rest, Sort::Local, None),
            ("global", _) => self.numbered(rest, Sort::Global, 1),
            ("extern", _) => self.numbered(rest, Sort::Extern, 2),
            ("public", _) => {
                let names = rest.iter().step_by(2).filter_map(|&it| name_in(it));
                self.exports.extend(names.map(String::from));
                self.mention_all(rest, Role::Export);
            }
            ("procedure" | "method", [signature, ..]) if signature.kind() == Kind::List => {
                self.routine(list, *signature);
            }
            ("procedure", _) => self.mention_all(rest, Role::Callee),
            ("class" | "instance", [name, after @ ..]) => self.object(list, *name, after),
            ("properties", _) => self.properties(rest),
            ("methods" | "selectors", _) => self.mention_all(rest, Role::Selector),
            ("foreach", [name, ..]) => self.loop_variable(list, *name),
            ("asm", _) => self.assembly(rest),
            ("=", [variable, value]) => {
                if let Some((variable, value)) = name_in(*variable).zip(object_in(*value)) {
                    self.stored.entry(variable.into()).or_insert(value.into());
                }
            }
            _ if first.kind() != Kind::Word => return,
            (_, [next, ..]) if next.kind() == Kind::Selector => self.mention(first, Role::Receiver),
            // A clause of a `switch` starts with a value.
            _ if list.parent().is_some_and(|it| {
                matches!(head(it), "switch" | "cond") && it.items().nth(1) != Some(list)
            }) =>
            {
                self.mention(first, Role::Value);
            }
            _ => self.mention(first, Role::Callee),
        }
        self.mention(first, Role::Keyword);
    }

    fn file(&mut self, is_use: bool, token: Node) {
        let written = token.text().trim_matches(['"', '{', '}']);
        let name = match is_use && !written.to_lowercase().ends_with(".sc") {
            true => format!("{written}.sc"),
            false => written.replace('\\', "/"),
        };
        match is_use {
            true => self.uses.push(name.clone()),
            false => self.includes.push(name.clone()),
        }
        let (span, role) = (token.span(), Role::File);
        self.mentions
            .insert(span.start, Mention { name, span, role });
    }

    fn enumeration(&mut self, items: &[Node], scope: Option<&Range<usize>>) {
        let (mut base, mut count) = ("0", 0);
        let mut items = items.iter().copied().peekable();
        while let Some(item) = items.next() {
            let Some(name) = name_in(item) else {
                (base, count) = (item.text(), 0);
                continue;
            };
            if let Some(value) = given_value(item, &mut items) {
                (base, count) = (value, 0);
            }
            if let Some(define) = self.declare(item, Sort::Define, item) {
                define.scope = scope.cloned();
                define.detail = match base.parse::<i32>() {
                    Ok(base) => format!("(define {name} {})", i64::from(base) + count),
                    Err(_) if count == 0 => format!("(define {name} {})", brief(base)),
                    Err(_) => format!("(define {name} (+ {} {count}))", brief(base)),
                };
            }
            count += 1;
        }
    }

    fn variables(&mut self, items: &[Node], mut sort: Sort, scope: Option<Range<usize>>) {
        let mut items = items.iter().copied().peekable();
        while let Some(item) = items.next() {
            let name = match item.kind() {
                _ if item.text() == "&tmp" => {
                    sort = Sort::Temporary;
                    continue;
                }
                Kind::Brackets => item.items().next().unwrap_or(item),
                _ => item,
            };
            given_value(item, &mut items);
            if let Some(variable) = self.declare(name, sort, item) {
                variable.scope = scope.clone();
            }
        }
    }

    /// Names that are each followed by so many numbers.
    fn numbered(&mut self, items: &[Node], sort: Sort, numbers: usize) {
        let mut items = items.iter().copied().peekable();
        while let Some(item) = items.next() {
            self.declare(item, sort, item);
            if let Some(last) = items.nth(numbers - 1) {
                given_value(last, &mut items);
            }
        }
    }

    fn routine(&mut self, list: Node, signature: Node) {
        let items: Vec<Node> = signature.items().collect();
        let Some((&name, variables)) = items.split_first() else {
            return;
        };
        let sort = if head(list) == "method" {
            Sort::Method
        } else {
            Sort::Procedure
        };
        if let Some(routine) = self.declare(name, sort, list) {
            let parameters = variables.iter().map(|it| it.text());
            let parameters = parameters.take_while(|&it| it != "&tmp");
            routine.parameters = parameters.map(String::from).collect();
            let words = [vec![routine.name.clone()], routine.parameters.clone()].concat();
            routine.detail = format!("({} ({}))", head(list), words.join(" "));
        }
        self.variables(variables, Sort::Parameter, Some(list.span()));
    }

    fn object(&mut self, list: Node, name: Node, after: &[Node]) {
        let sort = if head(list) == "class" {
            Sort::Class
        } else {
            Sort::Instance
        };
        let mut base = None;
        if let [of, class, ..] = after
            && of.kind() == Kind::Word
        {
            self.mention(*of, Role::Keyword);
            self.mention(*class, Role::Superclass);
            base = name_in(*class).map(String::from);
        }
        let index = self.declarations.len();
        if let Some(object) = self.declare(name, sort, list) {
            let class = base.as_deref().unwrap_or("RootObj");
            object.detail = format!("({} {} of {class})", head(list), object.name);
            (object.base, object.owner) = (base, None);
            self.objects.push(index);
        }
    }

    fn properties(&mut self, items: &[Node]) {
        for pair in items.chunks(2) {
            if let Some(property) = self.declare(pair[0], Sort::Property, pair[0]) {
                let value = pair.get(1).map_or("", |it| it.text());
                property.detail = format!("{} {}", property.name, brief(value));
            }
        }
    }

    /// A variable of the routine or the script is used as it is.
    fn loop_variable(&mut self, list: Node, name: Node) {
        let namesakes = self.by_name.get(name.text()).into_iter().flatten();
        let mut namesakes = namesakes.map(|&it| &self.declarations[it]);
        let holds = |it: &Declaration| match &it.scope {
            Some(scope) => scope.contains(&name.span().start),
            None => matches!(it.sort, Sort::Local | Sort::Global),
        };
        if !namesakes.any(holds) {
            self.variables(&[name], Sort::Temporary, Some(list.span()));
        }
    }

    fn assembly(&mut self, items: &[Node]) {
        for pair in items.windows(2) {
            if matches!(pair[0].text(), "call" | "callb" | "calle" | "callk") {
                self.mention(pair[1], Role::Callee);
            }
        }
        let labels = items.iter().filter(|it| it.kind() == Kind::Selector);
        labels.for_each(|&it| self.mention(it, Role::Keyword));
    }
}

/// Takes the `= value` that follows an item, however it is spaced.
fn given_value<'a>(
    item: Node<'a>,
    rest: &mut std::iter::Peekable<impl Iterator<Item = Node<'a>>>,
) -> Option<&'a str> {
    let after_sign = |it: Node<'a>| {
        Some(
            it.text()
                .split_once('=')
                .filter(|_| it.kind() == Kind::Word)?
                .1,
        )
    };
    let value = after_sign(item)
        .or_else(|| Some(&rest.next_if(|it| it.text().starts_with('='))?.text()[1..]))?;
    match value {
        "" => rest.next().map(Node::text),
        _ => Some(value),
    }
}
