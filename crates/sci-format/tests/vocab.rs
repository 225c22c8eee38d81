//! The vocab resources, each paired with its bytes.

use sci_format::bytes::Reader;
use sci_format::vocab::grammar::{self, Part, Rule};
use sci_format::vocab::suffixes::{self, Suffix};
use sci_format::vocab::{Word, WordClass, Words, class_table, names, said};

fn sample_words() -> Words {
    let mut words = Words::new();
    for (spelling, class, group) in [
        ("ask", 0x800, 0x123),
        ("as", 0x010, 2),
        ("bed", 0x140, 0xabc),
    ] {
        let class = WordClass(class);
        words.insert(spelling, Word { class, group });
    }
    words
}

#[test]
fn words_share_their_first_letters() {
    let mut bytes = vec![0; 52];
    (bytes[0], bytes[2]) = (52, 63);
    bytes.extend(b"\0a\xf3\x01\0\x02\x02\xeb\x80\x01\x23\0be\xe4\x14\x0a\xbc");
    assert_eq!(sample_words().write().unwrap(), bytes);
    assert_eq!(Words::read(&bytes).unwrap(), sample_words());
    assert!(Words::read(&bytes[..bytes.len() - 1]).is_err());
}

#[test]
fn words_that_cannot_be_stored_are_refused() {
    for (spelling, group) in [("", 1), ("ж", 1), ("a", 0x1000)] {
        let mut words = Words::new();
        words.insert(
            spelling,
            Word {
                class: WordClass::NOUN,
                group,
            },
        );
        assert!(words.write().is_err(), "{spelling}");
    }
}

#[test]
fn selectors_count_from_their_highest_and_share_the_unused_name() {
    let bytes = b"\x02\0\x08\0\x16\0\x08\0\x0c\0BAD SELECTOR\x01\0x";
    assert_eq!(names::write_selectors(&["", "x", ""]).unwrap(), bytes);
    assert_eq!(names::read_selectors(bytes).unwrap(), ["", "x", ""]);
}

#[test]
fn kernel_names_are_counted() {
    let bytes = b"\x01\0\x04\0\x04\0Load";
    assert_eq!(names::write_kernel_names(&["Load"]).unwrap(), bytes);
    assert_eq!(names::read_kernel_names(bytes).unwrap(), ["Load"]);
}

#[test]
fn a_table_of_names_past_64_kb_is_refused() {
    let names = Vec::from_iter((0..5000).map(|n| format!("aLongSelector{n}")));
    assert!(names::write_selectors(&names).is_err());
}

#[test]
fn the_class_table_lists_scripts() {
    assert_eq!(class_table::write(&[999, 1]), b"\0\0\xe7\x03\0\0\x01\0");
    assert_eq!(
        class_table::read(b"\0\0\xe7\x03\0\0\x01\0\x1a").unwrap(),
        [999, 1]
    );
}

#[test]
fn a_rule_is_twenty_bytes() {
    let phrase = Part::Phrase {
        role: 0x142,
        symbol: 0x130,
    };
    let parts = vec![
        phrase,
        Part::Class(WordClass::NOUN),
        Part::Group(5),
        Part::Implied(6),
    ];
    let rules = [Rule {
        symbol: 0x13c,
        parts,
    }];
    let words: [u16; 9] = [0x13c, 0x142, 0x130, 0x146, 0x100, 0x14d, 5, 0x154, 6];
    let mut bytes = words.map(u16::to_le_bytes).concat();
    bytes.resize(40, 0);
    assert_eq!(grammar::write(&rules).unwrap(), bytes);
    assert_eq!(grammar::read(&bytes).unwrap(), rules);
}

#[test]
fn suffix_classes_are_big_endian() {
    let suffixes = [Suffix {
        typed_ending: b"ily".to_vec(),
        typed_class: WordClass::ADVERB,
        stem_ending: b"y".to_vec(),
        stem_class: WordClass::ADJECTIVE,
    }];
    let bytes = [&b"*ily\0\x04\0*y\0\0\x40\0"[..], &[0xff; 10]].concat();
    assert_eq!(suffixes::write(&suffixes).unwrap(), bytes);
    assert_eq!(suffixes::read(&bytes).unwrap(), suffixes);
}

#[test]
fn word_strings_go_from_text_to_bytes_and_back() {
    let words = sample_words();
    let tokens = said::from_text(" ASK , * [ /bed<!* ] >", &words).unwrap();
    let bytes = b"\x01\x23\xf0\x0f\xff\xf5\xf2\x0a\xbc\xf8\x0f\xfe\xf6\xf9\xff";
    assert_eq!(said::write(&tokens), bytes);
    assert_eq!(said::read(&mut Reader::new(bytes)).unwrap(), tokens);
    assert_eq!(said::to_text(&tokens, &words), "ask,*[/bed<!*]>");
    assert_eq!(said::to_text(&tokens[..1], &Words::new()), "$123");
    assert_eq!(said::from_text("ask/zebra", &words), Err("zebra"));
    assert!(said::read(&mut Reader::new(b"\xfa\xff")).is_err());
}

#[test]
fn words_outside_ascii_have_the_wide_layout() {
    let mut data = vec![0; 510];
    data[2 * usize::from(b'w')..][..2].copy_from_slice(&[0xfe, 1]);
    data[2 * 0xe3..][..2].copy_from_slice(&[6, 2]);
    data.extend(b"\0way\0\x80\0\x01\0\xe3\xec\0\x10\0\x02\x02\xfa\0\x10\0\x03");
    let hebrew = sci_format::code_page::CodePage::new(1255).unwrap();
    let words = Words::read(&data).unwrap().in_code_page(hebrew);
    let groups = Vec::from_iter(words.iter().map(|(spelling, word)| (spelling, word.group)));
    assert_eq!(groups, [("way", 1), ("דל", 2), ("דלת", 3)]);
    assert_eq!(words.write().unwrap(), data);
}
