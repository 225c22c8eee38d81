//! Views, pics, palettes, cursors, messages, sounds and samples, against bytes written out by field.

use sci_format::art::{Cursor, Loop, Palette, Pic, Step, View, WHITE, even_bands};
use sci_format::message::{Message, Messages};
use sci_format::pic::{Command, Pen};
use sci_format::profile::Art;
use sci_format::recording::{Recording, SyncCue, read_sync};
use sci_format::resource::Resources;
use sci_format::song::{Song, device};
use sci_format::vocab::{ParserTables, Word, WordClass, Words};

use crate::samples::{self, cel, palette};

#[test]
fn an_sci1_view_has_its_colours_among_its_runs() {
    let view = View::new(samples::view().loops);
    let header = b"\x02\x80\x02\0\0\0\0\0\x0c\0\x0c\0\x01\0\0\0\x12\0";
    let data = [
        &header[..],
        b"\x05\0\x01\0\xff\x02\x03\0\x02\x07\x08\xc1\x82\x09",
    ]
    .concat();
    assert_eq!(view.write(Art::Vga).unwrap(), data);
    assert_eq!(View::read(&data, Art::Ega).unwrap(), view);
    let mut without_runs = [&data[..26], &cel().pixels].concat();
    without_runs[1] = 0xc0;
    assert_eq!(View::read(&without_runs, Art::Vga).unwrap(), view);
}

#[test]
fn an_sci11_view_has_two_streams() {
    let mut view = View::new(samples::view().loops);
    view.has_fixed_size = true;
    let data = [
        &b"\x10\0\x02\x01\x01\0\x01\0\0\0\0\0\x10\x24\0\0\0\0"[..],
        b"\xff\0\x01\xff\xff\xff\xff\x03\0\0\0\0\x32\0\0\0",
        b"\0\x01\x01\xff\xff\xff\xff\x03\0\0\0\0\x56\0\0\0",
        b"\x05\0\x01\0\xff\xff\x02\0\x03\x0a\0\0\x06\0\0\0\x03\0\0\0\0\0\0\0\x56\0\0\0\x59\0\0\0\0\0\0\0",
        b"\x02\xc1\x82\x07\x08\x09",
    ]
    .concat();
    assert_eq!(view.write(Art::Vga11).unwrap(), data);
    assert_eq!(View::read(&data, Art::Vga).unwrap(), view);
    let mut circular = data;
    circular[18] = 1;
    assert!(
        View::read(&circular, Art::Vga11)
            .unwrap_err()
            .cause
            .contains("mirrors no loop")
    );
}

#[test]
fn a_mirrored_loop_that_the_format_cannot_hold_is_stored_flipped() {
    let view = View::new(vec![
        Loop {
            mirrored: true,
            cels: vec![cel()]
        };
        17
    ]);
    for art in [Art::Vga, Art::Vga11] {
        let read = View::read(&view.write(art).unwrap(), art).unwrap();
        assert_eq!(read.loops[16].shown_cels(), [cel().flipped()]);
    }
}

#[test]
fn each_view_keeps_what_its_format_holds() {
    let view = samples::view();
    for (art, has_palette) in [(Art::Ega, false), (Art::Vga, true), (Art::Vga11, true)] {
        let read = View::read(&view.write(art).unwrap(), art).unwrap();
        assert_eq!(read.palette, has_palette.then(palette));
        assert_eq!(read.mappings, view.mappings.filter(|_| !has_palette));
    }
}

#[test]
fn an_sci11_palette_holds_a_range_with_or_without_usages() {
    let data = palette().write(Art::Vga11);
    assert_eq!(
        (data[25], data[29], &data[37..]),
        (7, 3, &[1, 1, 2, 3, 0, 0, 0, 0, 3, 4, 5, 6][..])
    );
    let mut without = data[..46].to_vec();
    without[32] = 1;
    let colours = Palette::read(&without).unwrap().colours;
    assert_eq!(colours[7].rgb, [1, 1, 2]);
    assert_eq!(
        [6, 7, 9, 10].map(|slot| colours[slot].is_used()),
        [false, true, true, false]
    );
    without[25] = 254;
    assert!(
        Palette::read(&without)
            .unwrap_err()
            .cause
            .contains("past 255")
    );
}

#[test]
fn a_pic_is_kept_by_sci1_and_sorted_by_sci11() {
    let pic = samples::pic();
    assert_eq!(
        Pic::read(&pic.write(Art::Vga).unwrap(), Art::Vga11).unwrap(),
        pic
    );
    let steps = Pic::read(&pic.write(Art::Vga11).unwrap(), Art::Vga)
        .unwrap()
        .steps;
    assert!(matches!(&steps[1], Step::Bitmap { cel, .. } if cel.pixels == [7, 8, WHITE, 9, 9]));
    assert_eq!(steps[2..4], pic.steps[2..4]);
    let bands = [
        42, 53, 64, 74, 85, 95, 106, 116, 127, 138, 148, 159, 169, 180,
    ];
    assert_eq!(even_bands(42, 190), bands);
    assert_eq!(steps[4], Step::Draw(Command::PriorityTable(bands)));
    let with_pen = Pic {
        steps: vec![Step::Draw(Command::Pen(Pen::default()))],
    };
    assert_eq!(
        with_pen.write(Art::Vga11).unwrap_err().cause,
        "an SCI1.1 pic has no pen"
    );
}

#[test]
fn a_cursor_has_any_hot_spot() {
    let hot_spot = |header: [u8; 4]| {
        Cursor::read(&[&header[..], &[0; 64]].concat())
            .unwrap()
            .hot_spot
    };
    assert_eq!([[4, 0, 3, 0], [0, 0, 0, 1]].map(hot_spot), [(4, 3), (8, 8)]);
}

#[test]
fn messages_have_three_versions() {
    let plain = Message {
        id: [1, 2, 0, 1].into(),
        text: b"Hi".to_vec(),
        ..Message::default()
    };
    let spoken = Message {
        id: [1, 2, 3, 4].into(),
        talker: 99,
        ..plain.clone()
    };
    let referring = Message {
        reference: Some([5, 6, 7, 1].into()),
        ..spoken.clone()
    };
    for (version, message, data) in [
        (2101, &plain, &b"\x35\x08\0\0\x01\0\x01\x02\x0a\0Hi\0"[..]),
        (
            3411,
            &spoken,
            b"\x53\x0d\0\0\x0f\0\x01\0\x01\x02\x03\x04\x63\x12\0\0\0\0Hi\0",
        ),
        (
            4000,
            &referring,
            b"\xa0\x0f\0\0\x12\0\x01\0\x01\0\x01\x02\x03\x04\x63\x15\0\x05\x06\x07\x01Hi\0",
        ),
    ] {
        let messages = Messages {
            version,
            messages: vec![message.clone()],
        };
        assert_eq!(messages.write().unwrap(), data);
        assert_eq!(
            Messages::read(data).unwrap().find(message.id),
            Some(message)
        );
    }
    for (version, message) in [(2101, spoken), (3411, referring)] {
        let messages = vec![message];
        assert!(
            Messages { version, messages }
                .write()
                .unwrap_err()
                .cause
                .contains("came with")
        );
    }
}

#[test]
fn a_song_gives_each_device_its_channels() {
    let data = samples::song().write().unwrap();
    assert_eq!(data[..15], *b"\xf0\x32\0\0\0\0\0\xff\0\0\0\x25\0\x08\0");
    assert_eq!(data[0x25..0x2d], *b"\x21\x13\xf8\x3c\xc1\x05\x01\xfc");
    let song = Song::read(&data).unwrap();
    assert_eq!(song, samples::song());
    let adlib = song.for_device(device::ADLIB).unwrap();
    assert_eq!(
        Vec::from_iter(adlib.events.iter().map(|it| it.channel)),
        [2, 1]
    );
    assert_eq!(
        (adlib.length, adlib.sample.unwrap().data),
        (301, vec![2, 3])
    );
    assert_eq!(song.for_device(device::SPEAKER).unwrap().events.len(), 1);
    assert_eq!(song.for_device(device::MT32), None);
}

#[test]
fn samples_are_decoded_in_every_form() {
    let sol = |flags: u8, data: &[u8]| {
        [
            b"\x8d\x0bSOL\0\x11\x2b",
            &[flags, data.len() as u8, 0, 0, 0][..],
            data,
        ]
        .concat()
    };
    for (data, levels) in [
        (vec![0x80, 0x81, 0], &[0, 256, -32768][..]),
        (sol(0, &[0x7f, 0xff]), &[-256, 0x7f00]),
        (sol(0x0c, &[1, 2]), &[0x201]),
        (sol(1, &[0x74, 0x8e]), &[21 << 8, 27 << 8, 6 << 8, 5 << 8]),
        (
            sol(5, &[1, 0x21, 0xe1, 0x79, 0x7f, 0x7f, 0xff]),
            &[8, 0x208, -0x1f8, 0xe08, 0x4e08, 0x7fff, 0x3fff],
        ),
        (b"\x8d\x07SOL\0\x11\x2b\0\x81".to_vec(), &[256]),
        (samples::WAVE.to_vec(), &[15, -2]),
    ] {
        assert_eq!(
            Recording::read(&data).unwrap().levels,
            levels,
            "{data:02x?}"
        );
    }
    assert_eq!(Recording::read(&[0; 22050]).unwrap().ticks(), 120);
    assert_eq!(
        read_sync(b"\x09\0\x02\0\xff\xff..").unwrap(),
        [SyncCue { tick: 9, cue: 2 }]
    );
}

#[test]
fn later_games_keep_their_words_in_vocab_900() {
    let mut words = Words::new();
    words.insert(
        "look",
        Word {
            class: WordClass::NOUN,
            group: 1,
        },
    );
    let mut game = Resources::new();
    game.put(ParserTables::LATER.words, words.write_wide().unwrap());
    assert_eq!(ParserTables::of(&game), ParserTables::LATER);
    assert_eq!(Words::of_game(&game).unwrap(), words);
    game.put(ParserTables::SCI0.words, words.write().unwrap());
    assert_eq!(ParserTables::of(&game), ParserTables::SCI0);
}
