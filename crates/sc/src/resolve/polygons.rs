//! `&getpoly`, which makes a `Polygon` of an array in the script's `.shp` file.

use rustc_hash::FxHashMap;

use super::{Resolved, Resolver};
use crate::code::MAX_FRAME_WORDS;
use crate::diagnostic::Problem;
use crate::names::{Keyword, Name, NameCache};
use crate::parse::Cursor;
use crate::read::{self, Kind as Token, item_length};
use crate::session::Session;
use crate::source::{FileId, Pos};
use crate::tree::{Expr, Kind, Message, Send};

/// In the order of their numbers. The file names them without including a header.
#[rustfmt::skip]
const TYPES: [&str; 4] = ["PTotalAccess", "PNearestAccess", "PBarredAccess", "PContainedAccess"];

/// The arrays of a file. Each has a count of polygons, then for each its type, its count of points
/// and their coordinates. A word that is no number is `None`.
pub type Polygons = FxHashMap<Name, (Pos, Vec<Option<u16>>)>;

fn read_polygons(session: &Session, file: FileId, problems: &mut Vec<Problem>) -> Polygons {
    let mut tokens = Vec::new();
    let mut names = NameCache::new(&session.names);
    problems.extend(read::read(session, &mut names, file, &mut tokens));
    let tokens = read::split_at_equals(session, &tokens).unwrap_or(tokens);
    let value = |token: &read::Token| match token.kind {
        Token::Number(value) => Some(value),
        Token::Word(name) => Some(TYPES.iter().position(|&it| it == session.text(name))? as u16),
        _ => None,
    };
    let (mut polygons, mut declared) = (Polygons::default(), None);
    let mut rest = tokens.as_slice();
    while let Some(token) = rest.split_off_first() {
        match (token.kind, declared) {
            (kind, Some((name, pos))) if kind.keyword() == Some(Keyword::Assign) => {
                let (list, after) = rest.split_at(item_length(rest));
                let words = list
                    .iter()
                    .filter(|it| !it.kind.opens() && !it.kind.closes());
                polygons.insert(name, (pos, words.map(value).collect()));
                rest = after;
            }
            (Token::Word(name), _) => declared = Some((name, token.pos)),
            _ => {}
        }
    }
    polygons
}

/// The type and the coordinates of an array's first polygon.
fn first_polygon(words: &[Option<u16>]) -> Option<(u16, Vec<u16>)> {
    let [Some(1..), Some(kind), Some(points), rest @ ..] = words else {
        return None;
    };
    let coordinates = rest.get(..2 * usize::from(*points))?.iter().copied();
    Some((*kind, coordinates.collect::<Option<_>>()?))
}

impl<'a> Resolver<'_, '_, 'a> {
    /// (&getpoly text) means ((Polygon new:) type: t init: x y ... yourself:)
    pub(super) fn get_polygon(&mut self, pos: Pos, mut items: Cursor) -> Resolved<Kind<'a>> {
        const WHAT: &str = "the polygon's name in quotes";
        let named = items.expect(WHAT)?;
        let Token::Text(file, offset) = named.kind else {
            return Err(self.unexpected(named, WHAT));
        };
        items.expect_end("the polygon's name")?;
        let session = self.script.program.session;
        let written = read::literal::body(session.sources.text_from(Pos { file, offset }));
        let (kind, coordinates) = self.polygon_named(written.unwrap_or_default(), named.pos)?;

        let name = session.names.intern("Polygon");
        let class = self.script.class(name, pos);
        let class = class.ok_or_else(|| self.unknown("class", name, pos, false))?;
        let (arena, node) = (self.arena, |kind| Expr::new(kind, pos));
        let mut message = |selector: &str, values: &[u16]| {
            let selector = self.script.selector(session.names.intern(selector));
            let arguments = values.iter().map(|&value| node(Kind::Number(value)));
            Message {
                selector: node(Kind::Number(selector)),
                arguments: arena.alloc_slice_fill_iter(arguments),
            }
        };
        let send = |receiver, messages: &[Message<'a>]| {
            Kind::Send(arena.alloc(Send {
                receiver: node(receiver),
                start_class: None,
                messages: arena.alloc_slice_copy(messages),
            }))
        };
        let made = send(Kind::Class(class), &[message("new", &[])]);
        let messages = [
            message("type", &[kind]),
            message("init", &coordinates),
            message("yourself", &[]),
        ];
        self.check_count(messages[1].arguments, MAX_FRAME_WORDS - 2, pos);
        Ok(send(made, &messages))
    }

    fn polygon_named(&mut self, written: &str, pos: Pos) -> Resolved<(u16, Vec<u16>)> {
        let script = &mut *self.script;
        let (session, file_name) = (script.program.session, format!("{}.shp", script.number));
        let missing = || {
            let problem = Problem::error(pos, format!("cannot find `{file_name}`"));
            problem.note("a script's polygons are looked for as a header is, and in `poly`")
        };
        let found = session.sources.search(&file_name, script.unit.file, false);
        let file = (found.ok_or_else(missing)?).map_err(|cause| Problem::error(pos, cause))?;
        let polygons = (script.polygons)
            .get_or_insert_with(|| read_polygons(session, file, &mut script.problems));
        let default = format!("Default{}", script.number);
        let name = format!(
            "P_{}",
            if written.is_empty() {
                &default
            } else {
                written
            }
        );
        let Some((place, words)) = polygons.get(&session.names.intern(&name)) else {
            let names = polygons.keys().map(|&it| session.text(it));
            let problem = Problem::error(pos, format!("{file_name} has no polygon `{name}`"));
            return Err(problem.suggest(written, names.filter_map(|it| it.strip_prefix("P_"))));
        };
        first_polygon(words).ok_or_else(|| {
            let problem = Problem::error(pos, format!("`{name}` holds no whole polygon"));
            problem.see(*place, "the array")
        })
    }
}
