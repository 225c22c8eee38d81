//! The lossless tree, as a formatter or an editor uses it.

mod format;
mod laws;
mod properties;

use sc::syntax::{Cause, Columns, Kind, Node, Position, Printer, Tree, Unwritable};
use sci_format::cp437;

fn parse(text: &str) -> Tree {
    laws::check(text.as_bytes())
}

fn tokens(tree: &Tree) -> impl Iterator<Item = Node<'_>> {
    let shown = |it: &Node| it.kind().is_token() && it.kind() != Kind::Space;
    tree.root().descendants().filter(shown)
}

/// The items, with `<` and `>` around each list as the tree has it.
fn shape(node: Node) -> String {
    let items: Vec<_> = node.items().map(shape).collect();
    match node.kind() {
        Kind::File => items.join(" "),
        Kind::List | Kind::Brackets => format!("<{}>", items.join(" ")),
        _ => node.text().into(),
    }
}

#[track_caller]
fn assert_tree(text: &str, expected: &str, errors: &[(Cause, usize)]) {
    let tree = parse(text);
    let found = tree.errors().iter().map(|it| (it.cause, it.span.start));
    assert_eq!(shape(tree.root()), expected);
    assert_eq!(found.collect::<Vec<_>>(), errors);
}

/// Each way to save a text, with how to spell a part of it that way.
type Form = (&'static [u8], fn(&str) -> Vec<u8>);

const FORMS: [Form; 7] = [
    (b"", |text| text.into()),
    (b"\xef\xbb\xbf", |text| text.into()),
    (b"", cp437::encode_lossy),
    (b"\xef\xbb\xbf", cp437::encode_lossy),
    (b"", |text| utf16(text, u16::to_le_bytes)),
    (b"\xff\xfe", |text| utf16(text, u16::to_le_bytes)),
    (b"\xfe\xff", |text| utf16(text, u16::to_be_bytes)),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_kind_of_token() {
    use Kind::*;
    let expected = [
        (Open, "("),
        (Word, "-info-"),
        (Selector, "x?"),
        (Comma, ","),
        (SelectorValue, "#doit:"),
        (Directive, "#ifdef"),
        (At, "@"),
        (OpenBracket, "["),
        (Number, "-$1f"),
        (CloseBracket, "]"),
        (Character, "`("),
        (Character, "`e\u{301}"),
        (Text, "\"a \\\" ; )\""),
        (Text, "{b}"),
        (Said, "'look/door'"),
        (Comment, "/* ( \n */"),
        (Close, ")"),
        (Comment, "// \""),
    ];
    let tree = parse(&expected.map(|(_, text)| text).join(" \u{a0}"));
    let found: Vec<_> = tokens(&tree).map(|it| (it.kind(), it.text())).collect();
    assert_eq!((&found[..], tree.errors()), (&expected[..], &[][..]));
}

#[test]
fn spans_and_positions_are_true_however_the_file_was_saved() {
    for (mark, spell) in FORMS {
        for end in ["\n", "\r\n", "\r"] {
            let text = "; café\n(Print \"naïve\" x) ; é\n\x1a".replace('\n', end);
            let bytes = [mark, &spell(&text)].concat();
            let tree = laws::check(&bytes);
            let found: Vec<_> = tokens(&tree).collect();
            let texts: Vec<_> = found.iter().map(|it| it.text()).collect();
            assert_eq!(
                texts,
                ["; café", "(", "Print", "\"naïve\"", "x", ")", "; é"]
            );
            for token in &found {
                assert_eq!(bytes[token.span()], spell(token.text()));
            }
            let x =
                [Columns::Utf8, Columns::Utf16].map(|it| tree.position(found[4].span().start, it));
            assert_eq!(x.map(|it| (it.line, it.column)), [(1, 16), (1, 15)]);
            assert_eq!(tree.errors(), []);

            let mut printer = Printer::like(&tree);
            printer.node(found[3]);
            printer.text("\né");
            let printed = [mark, &spell(&format!("\"naïve\"{end}é"))].concat();
            assert_eq!(printer.finish(), Ok(printed));
        }
    }
}

#[test]
fn positions_outside_the_text_and_inside_characters_are_rounded() {
    let tree = parse("\u{feff};😀x\r\ny");
    let offset = |line, column| tree.offset(Position { line, column }, Columns::Utf16);
    assert_eq!(
        [0, 1, 2, 3, 4, usize::MAX].map(|it| offset(0, it)),
        [3, 4, 4, 8, 9, 9]
    );
    assert_eq!([offset(1, 0), offset(1, 5), offset(7, 0)], [11, 12, 12]);
    let positions = [0, 6, 10, 99].map(|it| tree.position(it, Columns::Utf16));
    assert_eq!(
        positions.map(|it| (it.line, it.column)),
        [(0, 0), (0, 1), (0, 4), (1, 1)]
    );
    assert_eq!([tree.token_at(2), tree.token_at(12)], [None, None]);
}

#[test]
fn a_printer_names_the_character_that_a_code_page_lacks() {
    let [mut legacy, mut new] = [Printer::like(&Tree::parse(b"; \x82")), Printer::default()];
    legacy.text("€\n");
    new.text("€\n");
    assert_eq!(legacy.finish(), Err(Unwritable('€')));
    assert_eq!(new.finish(), Ok("€\n".into()));
}

#[test]
fn the_comments_above_a_form_stop_at_a_blank_line_or_code() {
    let above = |text: &str| {
        let tree = parse(text);
        let form = tree.token_at(text.find("(x").unwrap()).unwrap().parent();
        let comments = form.unwrap().comments_above();
        comments.iter().map(|it| it.text()).collect::<String>()
    };
    assert_eq!(above(";a\n;b\n(x)"), ";a;b");
    assert_eq!(above(" ;a\r(x)"), ";a");
    assert_eq!(above(";a\r\n\r\n/*b*/\r\n(x)"), "/*b*/");
    assert_eq!(above("(class ;a\n\t;b\n\t(x))"), ";b");
    assert_eq!(above("(y) ;a\n(x)"), "");
    assert_eq!(above(";a\n\n(x)"), "");
    assert_eq!(above(";a\n(y (x))"), "");
}

#[test]
fn a_missing_closer_harms_only_its_own_form() {
    let unclosed = |at| (Cause::Unclosed, at);
    assert_tree(
        "(a\n\t(b c\n\t(d)\n)\n(e\nf)",
        "<a <b c> <d>> <e f>",
        &[unclosed(4)],
    );
    assert_tree(
        "(a\n\t(b c\n(d)",
        "<a <b c>> <d>",
        &[unclosed(0), unclosed(4)],
    );
    assert_tree(
        "(if a\n\t(b\nelse\n\tc\n)",
        "<if a <b> else c>",
        &[unclosed(7)],
    );
    assert_tree("(a [b c) d", "<a <b c>> d", &[unclosed(3)]);
    assert_tree("(a\n(b)\n)", "<a <b>>", &[]);
}

#[test]
fn other_faults_are_reported_once() {
    assert_tree(
        "(a)) (b])",
        "<a> <b>",
        &[(Cause::ClosesNothing, 3), (Cause::ClosesNothing, 7)],
    );
    assert_tree("(a (b \"c))\n", "<a <b \"c))\n>>", &[(Cause::Unended, 6)]);
    assert_tree("(a /* b)", "<a>", &[(Cause::Unended, 3)]);
    assert_tree("(a “b”)", "<a “b”>", &[(Cause::StrayCharacter, 3)]);
    assert_tree(
        "(include é.sh) (synonyms (a é))",
        "<include é.sh> <synonyms <a é>>",
        &[],
    );
    for bytes in [
        &b"(a)\x01\0\x02"[..],
        b"\xff\xfe\0\xd8a\0",
        b"\xff\xfe\0\0a\0\0\0",
    ] {
        let tree = laws::check(bytes);
        let causes: Vec<_> = tree.errors().iter().map(|it| it.cause).collect();
        assert_eq!(causes, [Cause::NotText]);
    }
}

#[test]
fn a_byte_order_mark_in_mid_file_is_not_cut() {
    assert_tree("(a\u{feff}b `\u{feff})", "<a b `\u{feff}>", &[]);
}

#[test]
fn the_arms_of_an_if_need_not_balance() {
    assert_tree(
        "#if A (a #else (b (c) #endif d)",
        "#if A <a #else b <c> #endif d>",
        &[],
    );
    assert_tree(
        "(x (a #if A b) #else c) #endif)",
        "<x <a #if A b> #else c #endif>",
        &[],
    );
}

/// Anything recursive would overflow the stack on these, and anything quadratic would never end.
#[test]
fn depth_and_length_have_no_limit() {
    const COUNT: usize = 100_000;
    let deep = parse(&("(".repeat(COUNT) + &")".repeat(COUNT)));
    let ancestors = std::iter::successors(deep.token_at(COUNT), |it| it.parent());
    assert_eq!((ancestors.count(), deep.errors()), (COUNT + 2, &[][..]));
    for (piece, errors) in [
        ("(", COUNT),
        ("(]\n", 2 * COUNT),
        ("{", 1),
        ("é ", COUNT),
        ("#if ", 0),
        ("a", 0),
        (" ", 0),
    ] {
        let text = piece.repeat(COUNT);
        let tree = Tree::parse(text.as_bytes());
        assert_eq!((tree.errors().len(), tree.print()), (errors, text.into()));
    }
}
