//! What an author reads after a mistake.

use insta::assert_snapshot;

use crate::{errors, png};

fn of(name: &str, text: &str) -> String {
    errors(&[(name, text.as_bytes()), ("a.png", &png(5, &[1; 10]))])
}

#[test]
fn layout() {
    let text: &[u8] = b"0 \"a\"";
    assert_snapshot!(errors(&[("1-a.text", text), ("001-b.text", text), ("hall.text", text), ("5000.text", text), ("font.001", b"x"), ("2.pic.png", &png(1, &[0]))]), @r#"
    assets/1-a.text: text.001 is already built from assets/001-b.text
    assets/2.pic.png: a pic measures 320x190 or 320x200, not 1x1
    assets/5000.text: resource numbers end at 2047
    assets/font.001: a font file starts with $87, not $78
    assets/hall.text: the name does not start with a resource number (call it something like 001-hall.text)
    "#);
}

#[test]
fn versions() {
    assert_snapshot!([of("1.view", "version 2\nnew things"), of("1.pic", "flatten\nversion 1")].join("\n"), @r#"
    assets/1.view:1:9: this is version 2, but 1 is the newest known (use a newer `sc`)
    assets/1.pic:2:1: `version` must be the first statement
    "#);
}

#[test]
fn views() {
    let text = "loop\n|12|\n|1|\n\n|1x|\nstrip a.png cels 2\nstrip a.png size 3x3\nstrip b.png\ncel offset 200,0\n\
                |0123456789abcdef|\nloop mirror 0\n|1|\nlop";
    assert_snapshot!([of("1.view", text), of("1.view", "loop mirror 3"), of("1.view", "version 1"), of("1.view", "")].join("\n"), @r#"
    assets/1.view:3:2: this row is 1 wide, but the first is 2
    assets/1.view:5:3: 'x' stands for no colour (give it one first, as in `key x light-red`)
    assets/1.view:6:7: a width of 5 does not divide into 2 cels
    assets/1.view:7:7: a strip of 3x3 reaches outside the image, which is 5x2
    assets/1.view:8:7: cannot read assets/b.png: entity not found
    assets/1.view:9:12: offsets run from -128 to 127
    assets/1.view:10:2: this cel uses all 16 colours, but one must be left to stand for transparency
    assets/1.view:12:2: a mirrored loop has no cels of its own
    assets/1.view:13:1: `lop` is not a statement (did you mean `loop`?)
    assets/1.view:1:1: there is no drawn loop 3 to mirror
    assets/1.view: this view has no cels
    assets/1.view: this file is empty
    "#);
}

#[test]
fn pics() {
    let text = "visual gren\npriority 16\ncontrol red/blue\nline 1,2\nfill 320,0\nrect 0,0 5;5\npen round 2\ndot 1,1:3\n\
                place tree 0,0\nstamp 0,0\nflatten\n|1|\nellipse 0,0 1,1 2,2\nshape a";
    assert_snapshot!(of("1.pic", text), @r#"
    assets/1.pic:1:8: `gren` is not a colour (did you mean `green`?)
    assets/1.pic:2:10: 16 is outside the range from 0 to 15
    assets/1.pic:3:9: a dither cannot be used here
    assets/1.pic:4:6: a point must follow `1,2`
    assets/1.pic:5:6: 320,0 is outside the picture, which ends at 319,189
    assets/1.pic:6:10: a point such as 10,20 is expected, not `5` (coordinates run from -4095 to 4095)
    assets/1.pic:7:5: one of `circle`, `square` is expected, not `round`
    assets/1.pic:8:5: the pen is not textured
    assets/1.pic:9:7: no shape `tree` is defined above
    assets/1.pic:10:1: rows that start with `|` must follow `stamp`
    assets/1.pic:12:2: these rows have no place (put a line such as `stamp 10,20` before them)
    assets/1.pic:13:17: the end of the line is expected, not `2,2`
    assets/1.pic:14:1: this shape has no `end`
    "#);
}

#[test]
fn shapes_that_multiply_are_refused() {
    let shape = |n| {
        format!(
            "shape s{}\n{}end\n",
            n + 1,
            format!("place s{n} 0,0\n").repeat(9)
        )
    };
    let bomb = format!(
        "shape s0\nend\n{}place s12 0,0",
        (0..12).map(shape).collect::<String>()
    );
    assert_snapshot!([of("1.pic", &bomb), of("1.pic", "shape a\nplace a 0,0\nend\nplace a 0,0")].join("\n"), @r#"
    assets/1.pic:8:1: by here, far more has been drawn than a pic can hold
    assets/1.pic:2:7: shapes are placed inside each other more than 16 deep
    "#);
}

#[test]
fn fonts_and_cursors() {
    let font = of(
        "1.font",
        "|#|\nglyphs \"ab\"\n|#|\nglyph 300\nsheet a.png cell 2x2\nsizes 9 1x1",
    );
    assert_snapshot!([font, of("1.cursor", "|#4|\nimage a.png\nhotspot 3,3")].join("\n"), @r#"
    assets/1.font:1:2: no character is left for this glyph (name it first, as in `glyphs "abc"`)
    assets/1.font:4:7: a character's code from 0 to 255 is expected, not `300`
    assets/1.font:5:7: an image of 5x2 does not divide into cells of 2x2
    assets/1.font:6:9: there is no glyph 9 yet
    assets/1.cursor:1:3: a cursor is black, white, light grey and transparent, not red
    assets/1.cursor:3:9: one of `centre`, `center`, `corner` is expected, not `3,3`
    assets/a.png, pixel 0,0: a cursor is black, white, light grey and transparent, not blue
    "#);
}

#[test]
fn texts() {
    let long = format!("0 \"a\"\n1 \"{}\"", "x".repeat(65529));
    let text = "\"early\"\n0 \"it’s\"\n0 \"again\"\n1 \"\\q\"\n2 bare\nthree \"x\"\n4 \"\\x00\"";
    assert_snapshot!([of("1.text", text), of("1.text", "0 \"open"), of("1.text", &long)].join("\n"), @r#"
    assets/1.text:1:1: the first string needs a number before it
    assets/1.text:2:6: `’` (U+2019) is not in code page 437
    assets/1.text:3:1: there already is a string 0
    assets/1.text:4:4: this is not an escape (the escapes are \n, \r, \t, \", \\ and \xHH)
    assets/1.text:5:3: a string in double quotes is expected here
    assets/1.text:6:1: a string's number is expected, not `three` (a line looks like this: 0 "The door is locked.")
    assets/1.text:7:3: a string cannot hold a NUL, which would end it
    assets/1.text:1:3: this string has no closing quote on its line
    assets/1.text:2:3: here the text passes the 65531 bytes that a resource holds (move some strings to another text)
    "#);
}

#[test]
fn sounds() {
    let text = "tempo 0\nchannel 17\nnotes h4\nnotes c/0\nnotes c12\nnotes c ]x2\nnotes [[c]x999]x999\nnotes cue:127\n\
                channel 1 devices organ\nloop at 1\nloop at 2";
    assert_snapshot!([of("1.sound", text), of("1.sound", "notes [ c")].join("\n"), @r#"
    assets/1.sound:1:7: a tempo from 1 to 3600 is expected, not `0`
    assets/1.sound:2:9: a channel from 1 to 16 is expected, not `17`
    assets/1.sound:3:7: `h4` is not a note such as c4, f#3 or bb2
    assets/1.sound:4:7: `/0` is not a length such as /4 or /8.
    assets/1.sound:5:7: `c12` is outside MIDI's range, c-1 to g9
    assets/1.sound:6:9: this `]` has no `[`
    assets/1.sound:7:7: this repeat makes more notes than a sound can hold
    assets/1.sound:8:7: cues run from 1 to 126
    assets/1.sound:9:19: one of `mt32`, `fb01`, `adlib`, `casio`, `tandy`, `speaker`, `amiga`, `other`, `none` is expected, not `organ`
    assets/1.sound:11:1: the sound already has a loop point, at another time
    assets/1.sound:1:7: this `[` has no `]`
    "#);
}
