//! Each reader, with a sound sample of its input. The fuzzer uses this table too.
//!
//! What is read is then used, and where it can be written, it must read back the same.

use std::fmt::Debug;

use sci_format::Result;
use sci_format::bytes::{self, WriteWords};
use sci_format::cursor::Cursor;
use sci_format::debug_info::{
    self, DebugInfo, Import, Line, Piece, Routine, SourceFile, Spot, Turn, Variable,
};
use sci_format::font::{Font, Glyph};
use sci_format::listing::{Listing, Names};
use sci_format::opcode::{Instruction, Op};
use sci_format::patch::Bank;
use sci_format::pic::{self, Command, Pen, Pic, Point, Stamp};
use sci_format::resource::{Generation, Kind, ResourceId, loose, volume};
use sci_format::script::{self, BlockKind, Method, Object, Script};
use sci_format::sound::{Event, Message, Sample, Sound};
use sci_format::text;
use sci_format::view::{Cel, Loop, View};
use sci_format::vocab::{Word, WordClass, Words, class_table, grammar, names, said, suffixes};

pub struct Reader {
    pub name: &'static str,
    pub sample: fn() -> Vec<u8>,
    pub read: fn(&[u8]) -> Result<()>,
}

const MAIN: ResourceId = ResourceId::new(Kind::Script, 0);

pub const READERS: &[Reader] = &[
    Reader {
        name: "loose",
        sample: || b"\x82\x02..data".to_vec(),
        read: |data| loose::read(Kind::Script, data).map(drop),
    },
    Reader {
        name: "map",
        sample: || {
            volume::pack([(MAIN, b"a"), (ResourceId::new(Kind::Font, 4), b"b")])
                .unwrap()
                .map
        },
        read: |data| {
            Generation::of_map(data, |name| name == "resource.001");
            volume::read_map(data).map(drop)
        },
    },
    Reader {
        name: "lzw",
        sample: || b"\0\x10\x09\0\x06\0\x01\0\x61\x04\x0e\x0c\x08".to_vec(),
        read: volume_entry,
    },
    Reader {
        name: "huffman",
        sample: || b"\0\x10\x11\0\x04\0\x02\0\x04a\0\x12a\0\0\x10b\0\x5b\xd3\x61".to_vec(),
        read: volume_entry,
    },
    Reader {
        name: "text",
        sample: || b"one\0\0three\0".to_vec(),
        read: |data| {
            let written = text::write(text::strings(data))?;
            assert!(text::strings(&written).eq(text::strings(data)));
            Ok(())
        },
    },
    Reader {
        name: "words",
        sample: || words().write().unwrap(),
        read: |data| round_trip(data, Words::read, Words::write),
    },
    Reader {
        name: "wide-words",
        sample: || {
            let mut words = words();
            words.insert("montaña", words.get("door").unwrap());
            words.write().unwrap()
        },
        read: |data| round_trip(data, Words::read, Words::write),
    },
    Reader {
        name: "code-page",
        sample: || sci_format::code_page::write(Default::default()),
        read: |data| sci_format::code_page::read(data).map(drop),
    },
    Reader {
        name: "grammar",
        sample: || {
            [[0x13f, 0x141, 0x130], [0x130, 0x146, 0x100]]
                .map(rule)
                .concat()
        },
        read: |data| round_trip(data, grammar::read, |rules| grammar::write(rules)),
    },
    Reader {
        name: "suffixes",
        sample: || b"*ies\0\x01\0*y\0\x01\0*s\0\x01\0*\0\x01\0\0\xff\xff".to_vec(),
        read: |data| round_trip(data, suffixes::read, |all| suffixes::write(all)),
    },
    Reader {
        name: "classes",
        sample: || class_table::write(&[999, 0, 4]),
        read: |data| round_trip(data, class_table::read, |all| Ok(class_table::write(all))),
    },
    Reader {
        name: "selectors",
        sample: || names::write_selectors(&["x", "", "doit"]).unwrap(),
        read: |data| {
            round_trip(data, names::read_selectors, |all| {
                names::write_selectors(all)
            })
        },
    },
    Reader {
        name: "kernel-names",
        sample: || names::write_kernel_names(&["Load", "Said"]).unwrap(),
        read: |data| {
            round_trip(data, names::read_kernel_names, |all| {
                names::write_kernel_names(all)
            })
        },
    },
    Reader {
        name: "word-string",
        sample: word_string,
        read: |data| {
            let tokens = said::read(&mut bytes::Reader::new(data))?;
            assert!(data.starts_with(&said::write(&tokens)));
            assert!(said::to_text(&tokens, &words()).len() >= tokens.len());
            Ok(())
        },
    },
    Reader {
        name: "script",
        sample: script,
        read: read_script,
    },
    Reader {
        name: "listing",
        sample: script,
        read: |data| list(data, None).and_then(|()| list(data, Some(&debug_info()))),
    },
    Reader {
        name: "debug-info",
        sample: || debug_info().write(),
        read: read_debug_info,
    },
    Reader {
        name: "debug-file",
        sample: || debug_info::file::write(&[(0, &debug_info().write()[..]), (7, &[])].into()),
        read: |data| {
            let entries = debug_info::file::read(data)?;
            assert_eq!(
                debug_info::file::read(&debug_info::file::write(&entries))?,
                entries
            );
            debug_info::file::find(data, 0).map(drop)
        },
    },
    Reader {
        name: "view",
        sample: view,
        read: |data| {
            for cel in View::read(data)?.loops.iter().flat_map(Loop::shown_cels) {
                assert_eq!(cel.rows().flatten().count(), cel.pixels.len());
            }
            round_trip(data, View::read, View::write)
        },
    },
    Reader {
        name: "pic",
        sample: pic,
        read: |data| round_trip(data, Pic::read, Pic::write),
    },
    Reader {
        name: "font",
        sample: font,
        read: |data| round_trip(data, Font::read, Font::write),
    },
    Reader {
        name: "cursor",
        sample: || (0..68).collect(),
        read: |data| round_trip(data, Cursor::read, |cursor| Ok(cursor.write())),
    },
    Reader {
        name: "sound",
        sample: sound,
        read: |data| round_trip(data, Sound::read, Sound::write),
    },
    Reader {
        name: "patch",
        sample: || (0..2690).map(|n| n as u8).collect(),
        read: |data| {
            let bank = Bank::read(data)?;
            assert!(
                Bank::read(&bank.write()?)?
                    .instruments
                    .starts_with(&bank.instruments)
            );
            Ok(())
        },
    },
];

fn round_trip<T: PartialEq + Debug>(
    data: &[u8],
    read: fn(&[u8]) -> Result<T>,
    write: fn(&T) -> Result<Vec<u8>>,
) -> Result<()> {
    let value = read(data)?;
    assert_eq!(read(&write(&value)?), Ok(value));
    Ok(())
}

fn volume_entry(data: &[u8]) -> Result<()> {
    let size = volume::read_entry(MAIN, data)?.len();
    assert_eq!(size, usize::from(volume::Header::read(data)?.size));
    Ok(())
}

fn words() -> Words {
    let mut words = Words::new();
    for (spelling, group) in [("look", 1), ("lock", 2), ("door", 3)] {
        words.insert(
            spelling,
            Word {
                class: WordClass::NOUN,
                group,
            },
        );
    }
    words
}

fn rule(words: [u16; 3]) -> Vec<u8> {
    [words.map(u16::to_le_bytes).concat(), vec![0; 14]].concat()
}

fn word_string() -> Vec<u8> {
    said::write(&said::from_text("look,(lock<*)[/door]>", &words()).unwrap())
}

fn script() -> Vec<u8> {
    let mut data = Vec::new();
    let block = |data: &mut Vec<u8>, kind, words: &[u16]| {
        script::write_block(data, kind, |data| {
            words.iter().for_each(|&word| data.push_u16(word))
        });
    };
    block(&mut data, BlockKind::Exports, &[1, 22]);
    script::write_block(&mut data, BlockKind::Strings, |data| data.extend(b"Door\0"));
    script::write_block(&mut data, BlockKind::Code, |code| {
        for op in Op::all() {
            Instruction::shortest(op, [2, 1, 0]).encode(code);
        }
    });
    for is_class in [true, false] {
        let object = Object {
            address: 0,
            is_class,
            values: vec![0, script::NO_CLASS, 0, 12],
            selectors: if is_class {
                vec![0, 1, 2, 23]
            } else {
                Vec::new()
            },
            methods: vec![Method {
                selector: 60,
                address: 24,
            }],
        };
        script::write_object(&mut data, &object);
    }
    script::write_block(&mut data, BlockKind::Saids, |data| {
        data.extend(word_string())
    });
    block(&mut data, BlockKind::Synonyms, &[2, 1]);
    let first_local = data.len() as u16 + 4;
    block(&mut data, BlockKind::Locals, &[12, 7]);
    block(&mut data, BlockKind::Relocations, &[1, first_local]);
    data.push_u16(0);
    data
}

fn read_script(data: &[u8]) -> Result<()> {
    let script = Script::read(data)?;
    assert!(script.size <= data.len());
    for object in &script.objects {
        script.object_name(data, object);
        assert!(script.block_at(object.address).is_some());
    }
    for code in script.blocks_of(BlockKind::Code) {
        let mut address = code.start;
        while let Ok(instruction) = Instruction::decode(&data[..code.end], address) {
            instruction.target(address as u16);
            address += instruction.size();
        }
    }
    Ok(())
}

fn list(script: &[u8], debug: Option<&DebugInfo>) -> Result<()> {
    let names = Names {
        words: words(),
        ..Names::default()
    };
    let listing = Listing::new(0, script, &names, debug)?;
    assert_ne!(listing.text(&|_, line| Some(format!("line {line}"))), "");
    Ok(())
}

fn debug_info() -> DebugInfo {
    let variables = |name: &str| {
        vec![Variable {
            name: name.into(),
            index: 1,
            length: 2,
        }]
    };
    DebugInfo {
        script_checksum: debug_info::checksum(&script()),
        source_root: "..".into(),
        files: vec![SourceFile {
            path: "door.sc".into(),
            text: Some("(one)\n(two)\n".into()),
        }],
        routines: vec![Routine {
            name: "Door::doit".into(),
            code: 22..60,
            object: Some(12),
            file: 0,
            line: 1,
            parameters: variables("who"),
            temporaries: variables("spare"),
        }],
        lines: [(22, 1), (30, 2)]
            .map(|(address, line)| Line {
                address,
                file: 0,
                line,
            })
            .to_vec(),
        globals: variables("score"),
        locals: variables("count"),
        objects: vec![(12, "Door".into())],
        imports: vec![Import {
            name: "Print".into(),
            script: 2,
            export: 1,
        }],
        pieces: vec![Piece {
            routine: 0,
            code: 30..60,
            stands_at: 24,
            file: 0,
            line: 2,
        }],
        turns: vec![Turn {
            from: Spot::own(22),
            is_taken: false,
            piece: 1,
        }],
    }
}

fn read_debug_info(data: &[u8]) -> Result<()> {
    let info = DebugInfo::read(data)?;
    for number in [0, 2, 22, 30, 0xffff] {
        info.position(info.step(Spot::own(22), false, number));
        debug_info::variable_name(&info.locals, number);
    }
    list(&script(), Some(&info))?;
    round_trip(data, DebugInfo::read, |info| Ok(info.write()))
}

fn cel() -> Cel {
    let pixels = vec![1, 1, 2, 15, 15, 15];
    Cel {
        width: 3,
        height: 2,
        offset_x: -1,
        offset_y: 2,
        transparent: 15,
        pixels,
    }
}

fn view() -> Vec<u8> {
    let loops = [false, true].map(|mirrored| Loop {
        mirrored,
        cels: vec![cel(), cel().flipped()],
    });
    View {
        loops: loops.to_vec(),
    }
    .write()
    .unwrap()
}

pub fn pic() -> Vec<u8> {
    let points =
        [(10, 10), (12, 13), (90, 40), (310, 180), (10, 10)].map(|(x, y)| Point::new(x, y));
    let commands = vec![
        Command::Palette {
            number: 1,
            entries: pic::DEFAULT_PALETTE,
        },
        Command::PaletteEntries(vec![(3, 0x4c)]),
        Command::Visual(Some(3)),
        Command::Priority(Some(4)),
        Command::Control(Some(5)),
        Command::Lines(points.to_vec()),
        Command::Fill(vec![Point::new(90, 50)]),
        Command::Pen(Pen {
            size: 3,
            rectangle: false,
            textured: true,
        }),
        Command::Stamps(points.map(|at| Stamp { at, texture: 9 }).to_vec()),
        Command::Cel {
            at: Point::new(5, 5),
            cel: cel(),
        },
        Command::PriorityTable([50; pic::PRIORITY_TABLE_SIZE]),
    ];
    Pic { commands }.write().unwrap()
}

fn font() -> Vec<u8> {
    let glyph = |width: u8| Glyph {
        width,
        height: 2,
        pixels: vec![true; 2 * usize::from(width)],
    };
    Font {
        line_height: 8,
        glyphs: vec![glyph(3), glyph(9)],
    }
    .write()
    .unwrap()
}

fn sound() -> Vec<u8> {
    let messages = [
        Message::Program(3),
        Message::NoteOn {
            note: 60,
            velocity: 90,
        },
        Message::NoteOn {
            note: 64,
            velocity: 90,
        },
        Message::Control {
            controller: 7,
            value: 100,
        },
        Message::PitchBend(0x2100),
        Message::SystemExclusive(vec![1, 2]),
        Message::NoteOff {
            note: 60,
            velocity: 0,
        },
    ];
    let event = |(message, step): (Message, u32)| Event {
        tick: step * step * 30,
        channel: 1,
        message,
    };
    let sound = Sound {
        events: messages.into_iter().zip(0..).map(event).collect(),
        length: 1200,
        sample: Some(Sample {
            rate: 8000,
            data: vec![0x80; 8],
        }),
        ..Sound::default()
    };
    sound.write().unwrap()
}
