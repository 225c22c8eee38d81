//! The style, a rule at a time.

use sc::format::{self, Reason};
use sc::syntax::Cause;

use crate::{FORMS, laws};

#[track_caller]
fn assert_layout(text: &str, expected: &str) {
    laws::check(text.as_bytes());
    assert_eq!(format::text(text).unwrap(), expected);
}

#[test]
fn a_whole_script_however_it_was_typed() {
    let tidy = include_str!("tidy.sc").replace("\r\n", "\n");
    let words: Vec<_> = tidy.split_whitespace().collect();
    assert_layout(&tidy, &tidy);
    assert_layout(&tidy.replace('\t', ""), &tidy);
    assert_layout(&words.join(" ").replace(" )", ")"), &tidy);
}

#[test]
fn a_closer_on_its_own_line_keeps_a_list_open() {
    assert_layout("(ego\n x: 1\n y: 2)", "(ego x: 1 y: 2)\n");
    assert_layout("(ego x: 1 y: 2\n)", "(ego\n\tx: 1\n\ty: 2\n)\n");
    assert_layout("(method (init)\n)", "(method (init))\n");
}

#[test]
fn the_rows_of_a_table_are_kept() {
    assert_layout(
        "(local t = [1 2\n3   4\n])",
        "(local\n\tt = [\n\t\t1 2\n\t\t3 4\n\t]\n)\n",
    );
    let long = format::text(&format!("[{}]", "123 ".repeat(30))).unwrap();
    assert_eq!(
        long.lines().map(str::len).collect::<Vec<_>>(),
        [1, 96, 24, 1]
    );
}

#[test]
fn tokens_touch_only_where_they_should() {
    assert_layout("( a b:c ,d:@ e )", "(a b: c, d: @e)\n");
    assert_layout("(include  ../é,x.sh )", "(include ../é,x.sh)\n");
    assert_layout(
        "(local a=1 b= 2 c =3 d)",
        "(local\n\ta=1\n\tb= 2\n\tc =3\n\td\n)\n",
    );
    assert_layout("(== k `  )", "(== k ` )\n");
}

#[test]
fn comments_keep_their_places() {
    assert_layout(
        "; top  \n\n\n(local a ;one\n                 ;more\nbbb = 2 ;two\n;own\n\n;;;\tdead\nc)\n;end",
        "; top\n\n(local\n\ta       ;one\n\t        ;more\n\tbbb = 2 ;two\n;own\n\n;;;\tdead\n\tc\n)\n;end\n",
    );
    assert_layout("(if a ;why\n;first\nb)", "(if a ;why\n\t;first\n\tb\n)\n");
    assert_layout("(F a /*x*/  b)", "(F a /*x*/ b)\n");
    assert_layout("(F a ;x\n)", "(F\n\ta ;x\n)\n");
}

#[test]
fn a_line_that_silences_a_warning_stays_whole() {
    let line = "(if a (b) (c)) ; sc-allow unused\n";
    assert_layout(line, line);
}

#[test]
fn directives_have_lines_of_their_own() {
    assert_layout(
        "(properties #ifdef A x 1 #else x 2 #endif y 3)",
        "(properties\n\t#ifdef A\n\tx 1\n\t#else\n\tx 2\n\t#endif\n\ty 3\n)\n",
    );
}

#[test]
fn a_file_stays_as_it_was_saved() {
    for (mark, spell) in FORMS {
        for end in ["\n", "\r\n", "\r"] {
            let save = |text: &str| [mark, &spell(&text.replace('\n', end))].concat();
            let formatted = format::file(&save("; café\n(local   a = {é\n  ü})\x1a"));
            assert_eq!(
                formatted,
                Ok(save("; café\n(local\n\ta = {é\n  ü}\n)\n\x1a"))
            );
        }
    }
    assert_layout(" \n", "");
}

#[test]
fn what_is_refused() {
    let refusal = |text: &str| format::text(text).map_err(|it| (it.reason, it.span.start));
    assert_eq!(refusal("(a) (b"), Err((Reason::Broken(Cause::Unclosed), 4)));
    assert_eq!(refusal(" (script 1)"), Err((Reason::StudioSyntax, 1)));
    let nested = |depth| "(".repeat(depth) + &")".repeat(depth);
    assert!(refusal(&nested(200)).is_ok());
    assert_eq!(refusal(&nested(201)), Err((Reason::TooDeep, 200)));
}
