//! Fuzzes the reader that the variable `READER` names; without it, lists the readers.

#![no_main]

#[path = "../../crates/sc/tests/compiler/damaged_script.rs"]
mod damaged_script;
#[path = "../../crates/sci-format/tests/damage/later.rs"]
mod later;
#[path = "../../crates/sci-format/tests/damage/readers.rs"]
mod readers;
#[path = "../../crates/sc/tests/compiler/record_reader.rs"]
mod record_reader;
#[path = "../../crates/sc/tests/syntax/laws.rs"]
mod syntax_laws;

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs, process};

use readers::{READERS, Reader};
use sci_assets::BuildOptions;
use sci_assets::vocabulary::Vocabulary;
use sci_format::files::MemoryFiles;
use sci_format::pic::Pic;
use sci_format::profile::Target;
use sci_format::resource::{ResourceType, Resources};
use sci_format::script::Script;
use sci_format::vocab::{self, said};
use sci_format::{Result, bytes};
use sci_graphics::{PicOptions, draw_pic, render_pic};
use sci_parser::{Context, Grammar, Parser, Pattern};

/// What consumes input outside `sci-format`.
const CONSUMERS: &[Reader] = &[
    Reader {
        name: "pic-drawing",
        sample: readers::pic,
        read: draw,
    },
    Reader {
        name: "source",
        sample: || include_bytes!("../../crates/sc/library/system/collections.sc").into(),
        read: compile,
    },
    Reader {
        name: "output-record",
        sample: || record_reader::SAMPLE.into(),
        read: |data| {
            record_reader::build_over(data);
            Ok(())
        },
    },
    Reader {
        name: "decompiler",
        sample: damaged_script::sample,
        read: |data| {
            damaged_script::decompiles(data);
            Ok(())
        },
    },
    Reader {
        name: "studio",
        sample: || include_bytes!("../../crates/sc/tests/compiler/fixtures/studio.sc").into(),
        read: compile,
    },
    Reader {
        name: "syntax",
        sample: || include_bytes!("../../crates/sc/library/system/objects.sc").into(),
        read: |data| {
            syntax_laws::check(data);
            Ok(())
        },
    },
    Reader {
        name: "vocabulary-text",
        sample: || include_bytes!("../../crates/sci-assets/tests/vocabulary/version-1.txt").into(),
        read: compile_vocabulary,
    },
    Reader {
        name: "asset-text",
        sample: || {
            b"noun N 1\nmessage N 2\nline 3 \"a\"\ncolours 9 ff8000\nbarred 1,2 3,4\n".into()
        },
        read: build_assets,
    },
    Reader {
        name: "unpacking",
        sample: || later::pic().write(Target::Sci11.profile().art).unwrap(),
        read: unpack_assets,
    },
    Reader {
        name: "sentence",
        sample: || b"give the old coins to a guard\0\x0f\xff\xf5\xf2\x0f\xff\xf6\xff".into(),
        read: parse_and_match,
    },
    Reader {
        name: "grammar-use",
        sample: || english().read(vocab::GRAMMAR).unwrap(),
        read: parse_with_grammar,
    },
];

static CHOSEN: LazyLock<&Reader> = LazyLock::new(|| {
    let mut all = READERS.iter().chain(later::READERS).chain(CONSUMERS);
    let Ok(name) = env::var("READER") else {
        all.for_each(|reader| println!("{}", reader.name));
        process::exit(0);
    };
    all.find(|reader| reader.name == name)
        .expect("no reader has that name")
});

static ENGLISH: LazyLock<Parser> = LazyLock::new(|| Parser::load(&english()).unwrap());

libfuzzer_sys::fuzz_target!(
    init: {
        let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(CHOSEN.name);
        fs::create_dir_all(&corpus).unwrap();
        fs::write(corpus.join("sample"), (CHOSEN.sample)()).unwrap();
    },
    |data: &[u8]| drop((CHOSEN.read)(data))
);

/// As each kind of description.
fn build_assets(data: &[u8]) -> Result<()> {
    let endings = [
        "view", "pic", "cursor", "sound", "palette", "message", "names", "polygons",
    ];
    let files = endings.map(|ending| (format!("1.{ending}"), data));
    let options = BuildOptions::new(Target::Sci11.profile(), Default::default(), None);
    sci_assets::build_folder_in(&MemoryFiles::from_iter(files), Path::new(""), &options);
    Ok(())
}

/// As each type of resource, and as each of SCI Companion's headers.
fn unpack_assets(data: &[u8]) -> Result<()> {
    let mut game = Resources::new();
    ResourceType::ALL
        .iter()
        .for_each(|kind| game.put(kind.key(1), data));
    let headers = MemoryFiles::from_iter([("msg/1.shm", data), ("poly/1.shp", data)]);
    let project = Some((&headers as _, Path::new("")));
    sci_assets::unpack_game(
        &game,
        &Target::Sci11.profile(),
        &Default::default(),
        project,
    );
    Ok(())
}

fn draw(data: &[u8]) -> Result<()> {
    let pic = Pic::read(data)?;
    let options = PicOptions {
        mirrored: true,
        overlay: true,
        palette: 1,
        ..PicOptions::default()
    };
    draw_pic(&mut render_pic(&pic), &pic, options);
    Ok(())
}

/// Every message must be printable, and every script that comes out readable.
fn compile(data: &[u8]) -> Result<()> {
    let mut files = sc::MemoryFiles::default();
    files.insert("main.sc", data);
    let request = sc::Request {
        sources: vec!["main.sc".into()],
        options: sc::Options {
            listings: true,
            ..Default::default()
        },
        words: Some(ENGLISH.words()),
        ..Default::default()
    };
    let outcome = sc::compile(&request, &files);
    for diagnostic in &outcome.diagnostics {
        assert!(!diagnostic.to_text(false).is_empty() && !diagnostic.to_json().is_empty());
    }
    for script in &outcome.scripts {
        Script::read(&script.data).unwrap();
    }
    Ok(())
}

fn compile_vocabulary(data: &[u8]) -> Result<()> {
    if let Ok(vocabulary) = Vocabulary::from_text(&String::from_utf8_lossy(data), None) {
        assert_eq!(
            Vocabulary::from_text(&vocabulary.to_text(), None),
            Ok(vocabulary)
        );
    }
    Ok(())
}

fn english() -> Resources {
    let vocabulary = Vocabulary::from_text("include english", None).unwrap();
    let mut game = Resources::new();
    for (id, data) in vocabulary.resources().unwrap() {
        game.insert(id, data);
    }
    game
}

/// A line, a NUL, and a word-string.
fn parse_and_match(data: &[u8]) -> Result<()> {
    let mut reader = bytes::Reader::new(data);
    if let Ok(sentence) = ENGLISH.parse(reader.c_string()?, &mut Context::default()) {
        sentence.to_text(ENGLISH.words());
        _ = Pattern::new(&said::read(&mut reader)?).map(|pattern| pattern.matches(&sentence));
    }
    Ok(())
}

fn parse_with_grammar(data: &[u8]) -> Result<()> {
    let grammar = Grammar::read(data)?;
    for line in ["open", "give the old gold coin and it to a guard"] {
        if let Some(sentence) = grammar.parse(&ENGLISH.lexicon.tokenize(line.as_bytes()).unwrap()) {
            sentence.direct_object();
            sentence.to_text(ENGLISH.words());
        }
    }
    Ok(())
}
