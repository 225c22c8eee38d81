//! Expands `define`, `enum`, `include` and `#if`, leaving plain, balanced tokens.

mod conditional;
mod define;
mod definitions;
mod include;
mod late;
mod nesting;

use std::sync::Arc;

use define::{Body, Define};
pub use define::{Environment, Provenance};
pub use include::Header;
use rustc_hash::FxHashSet;
use sci_format::module::Layout;
use sci_format::profile::{SoundCalls, Target};

use crate::diagnostic::Problem;
use crate::names::{Keyword, Name, NameCache};
use crate::read::{self, Kind, MAX_NESTING, Token, item_length};
use crate::session::Session;
use crate::source::{FileId, Pos, SourceFile};

/// Many times what a script of 64 KB needs, and reached by an explosive define in milliseconds.
const MAX_EXPANDED_TOKENS: usize = 2_000_000;

pub struct Expanded {
    pub tokens: Vec<Token>,
    /// Headers whose declarations were parsed once for all scripts, and so are not in the tokens.
    pub headers: Vec<Arc<Header>>,
    pub provenance: Provenance,
    pub problems: Vec<Problem>,
}

/// Expansion cannot go on; the problem has been recorded.
struct Abandoned;
type Progress<T = ()> = Result<T, Abandoned>;

struct Expander<'a> {
    session: &'a Session<'a>,
    /// A library script includes only bundled headers, so that it means the same in every project.
    for_library: bool,
    out: Vec<Token>,
    headers: Vec<Arc<Header>>,
    defines: Provenance,
    problems: Vec<Problem>,
    /// Where in `out` each unclosed list starts.
    open: Vec<usize>,
    /// Defines that end with a list: its depth, and the meaning to go back to.
    scoped: Vec<(usize, Name, Option<Define>)>,
    active_defines: Vec<Name>,
    active_files: Vec<FileId>,
    /// While a header is expanded for sharing, every name whose meaning it depends on.
    mentions: Option<FxHashSet<Name>>,
    /// The tokens before this index stand before some define.
    before_last_define: usize,
    asides: usize,
    work: usize,
}

/// The defines that every script starts with: the built-in ones and those of `-D`.
pub fn initial_environment(session: &Session, problems: &mut Vec<Problem>) -> Arc<Environment> {
    let profile = session.profile();
    // SCI Companion tells only these two apart, and source that is written for it relies on that.
    let layout = match profile.scripts.layout {
        Layout::Split => "SCI_1_1",
        _ => "SCI_0",
    };
    let rank = Target::ALL
        .iter()
        .take_while(|&&it| it < profile.target)
        .count();
    let sound_calls = match profile.sound_calls {
        SoundCalls::Sci0 => 0,
        SoundCalls::Sci1Early => 1,
        _ => 2,
    };
    let built_in = format!(
        "(define TRUE 1)\n(define FALSE 0)\n(define {layout} 1)\n(define SCI_TARGET {rank})\n\
         (define SCI_SOUND_CALLS {sound_calls})\n"
    );
    let options = session
        .options
        .defines
        .iter()
        .map(|(name, text)| format!("(define {name} {text})\n"));
    let texts = [
        (
            format!("{}/built-in", crate::source::bundled::ROOT),
            built_in,
        ),
        ("<command line>".into(), options.collect()),
    ];
    let mut expander = Expander::new(session, Environment::empty(), false);
    for (path, text) in texts {
        if let Ok(file) = session.sources.add(SourceFile::new(path, text)) {
            expander.expand_file(file).ok();
        }
    }
    problems.append(&mut expander.problems);
    Environment::new(expander.defines.own, FxHashSet::default())
}

pub fn expand<'a>(
    session: &'a Session<'a>,
    environment: &Arc<Environment>,
    file: FileId,
    tokens: &[Token],
) -> Expanded {
    let mut expander = Expander::new(
        session,
        environment.clone(),
        session.sources.get(file).is_bundled(),
    );
    expander.out.reserve(tokens.len());
    expander.active_files.push(file);
    let expanded = expander
        .run(tokens, None)
        .and_then(|()| expander.apply_later_defines());
    let Expander {
        mut out,
        headers,
        defines,
        mut problems,
        ..
    } = expander;
    if expanded.is_err()
        || nesting::link(&mut out)
            .map_err(|problem| problems.push(problem))
            .is_err()
    {
        out = Vec::new();
    }
    Expanded {
        tokens: out,
        headers,
        provenance: defines,
        problems,
    }
}

impl<'a> Expander<'a> {
    fn new(session: &'a Session<'a>, environment: Arc<Environment>, for_library: bool) -> Self {
        Self {
            session,
            for_library,
            out: Vec::new(),
            headers: Vec::new(),
            defines: Provenance::new(environment),
            problems: Vec::new(),
            open: Vec::new(),
            scoped: Vec::new(),
            active_defines: Vec::new(),
            active_files: Vec::new(),
            mentions: None,
            before_last_define: 0,
            asides: 0,
            work: 0,
        }
    }

    fn abandon<T>(&mut self, problem: Problem) -> Progress<T> {
        self.problems.push(problem);
        Err(Abandoned)
    }

    fn expand_file(&mut self, file: FileId) -> Progress {
        let mut tokens = Vec::new();
        self.problems.extend(read::read(
            self.session,
            &mut NameCache::new(&self.session.names),
            file,
            &mut tokens,
        ));
        self.work += tokens.len();
        self.active_files.push(file);
        let progress = self.run(&tokens, None);
        self.active_files.pop();
        progress
    }

    #[inline(always)]
    fn lookup(&mut self, name: Name) -> Option<&Define> {
        if let Some(mentions) = &mut self.mentions {
            mentions.insert(name);
        }
        self.defines.get(name)
    }

    /// Expands tokens onto `out`. Those of a define take the position of its use, `site`.
    fn run(&mut self, tokens: &[Token], site: Option<Pos>) -> Progress {
        let mut conditionals = Vec::new();
        let mut at = 0;
        while let Some(&Token { mut kind, pos }) = tokens.get(at) {
            let pos = site.unwrap_or(pos);
            match kind {
                Kind::Word(name) => match self.lookup(name) {
                    None => {}
                    Some(&Define {
                        body: Body::Number(value),
                        bundled,
                        ..
                    }) => {
                        kind = if bundled {
                            Kind::Fallback(name, value)
                        } else {
                            Kind::Number(value)
                        };
                    }
                    Some(Define {
                        body: Body::Tokens(body),
                        ..
                    }) => {
                        let body = body.clone();
                        self.substitute(name, &body, pos)?;
                        at += 1;
                        continue;
                    }
                },
                Kind::Selector(name) => kind = Kind::Selector(self.selector_alias(name)),
                Kind::SelectorValue(name) => kind = Kind::SelectorValue(self.selector_alias(name)),
                Kind::Open(_) => match tokens.get(at + 1).and_then(|head| head.kind.keyword()) {
                    Some(
                        form @ (Keyword::Define | Keyword::Enum | Keyword::Include | Keyword::Use),
                    ) => {
                        let length = item_length(&tokens[at..]);
                        if self.own_form(form, &tokens[at..at + length])? {
                            at += length;
                            continue;
                        }
                        self.open.push(self.out.len());
                    }
                    Some(Keyword::Local | Keyword::Global) if self.open.is_empty() => {
                        let form = &tokens[at..at + item_length(&tokens[at..])];
                        if let Some(split) = read::split_at_equals(self.session, form) {
                            self.run(&split, site)?;
                            at += form.len();
                            continue;
                        }
                        self.open.push(self.out.len());
                    }
                    _ => self.open.push(self.out.len()),
                },
                Kind::Close => self.close_list(),
                Kind::Directive(directive) => {
                    at += self.directive(directive, &tokens[at..], &mut conditionals)?;
                    continue;
                }
                _ => {}
            }
            self.out.push(Token { kind, pos });
            at += 1;
        }
        match conditionals.first() {
            Some(unended) => {
                self.abandon(Problem::error(unended.pos, "this `#if` has no `#endif`"))
            }
            None => Ok(()),
        }
    }

    /// Handles a form that belongs to this stage; false if it only looked like one.
    fn own_form(&mut self, keyword: Keyword, form: &[Token]) -> Progress<bool> {
        let [
            opener,
            _,
            items @ ..,
            Token {
                kind: Kind::Close, ..
            },
        ] = form
        else {
            return Ok(false);
        };
        match keyword {
            Keyword::Define => self.define_form(opener.pos, items),
            Keyword::Enum => {
                let split = read::split_at_equals(self.session, items);
                self.enum_form(split.as_deref().unwrap_or(items))?
            }
            Keyword::Include => self.include_form(opener.pos, items)?,
            // A file's name is not expanded, even where a define has the same one.
            _ if self.open.is_empty() => self.out.extend(form),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn substitute(&mut self, name: Name, body: &[Token], site: Pos) -> Progress {
        let text = self.session.text(name);
        if self.active_defines.contains(&name) {
            let message =
                format!("the define `{text}` refers to itself, so its expansion would never end");
            self.problems.push(Problem::error(site, message));
            self.out.push(Token {
                kind: Kind::Number(0),
                pos: site,
            });
            return if self.problems.len() > MAX_NESTING {
                Err(Abandoned)
            } else {
                Ok(())
            };
        }
        if self.active_defines.len() == MAX_NESTING {
            return self.abandon(Problem::error(
                site,
                format!("defines are nested more than {MAX_NESTING} deep"),
            ));
        }
        self.charge(body.len() + 1 + self.active_defines.len() / 16, site)?;
        self.active_defines.push(name);
        let progress = self.run(body, Some(site));
        self.active_defines.pop();
        progress
    }

    fn charge(&mut self, tokens: usize, site: Pos) -> Progress {
        self.work += tokens;
        if self.work <= MAX_EXPANDED_TOKENS {
            return Ok(());
        }
        let message =
            format!("this expands past the limit of {MAX_EXPANDED_TOKENS} tokens for a script");
        self.abandon(
            Problem::error(site, message)
                .note("a define that uses another twice doubles in size at each level"),
        )
    }

    /// A define renames a selector only if it stands for one word; a constant of that name is another thing.
    #[inline]
    fn selector_alias(&mut self, mut name: Name) -> Name {
        for _ in 0..MAX_NESTING {
            match self.lookup(name).map(|define| define.body.tokens()) {
                Some(
                    &[
                        Token {
                            kind: Kind::Word(alias) | Kind::Selector(alias),
                            ..
                        },
                    ],
                ) => name = alias,
                _ => break,
            }
        }
        name
    }

    /// Expands tokens apart from the output.
    fn expand_aside(&mut self, tokens: &[Token], site: Pos) -> Progress<Vec<Token>> {
        if self.asides == MAX_NESTING {
            return self.abandon(nesting::too_deep(site));
        }
        self.charge(tokens.len(), site)?;
        let (start, depth) = (self.out.len(), self.open.len());
        self.asides += 1;
        self.run(tokens, None)?;
        self.asides -= 1;
        self.open.truncate(depth);
        Ok(self.out.split_off(start))
    }
}
