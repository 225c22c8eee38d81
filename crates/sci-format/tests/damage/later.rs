//! The readers of the formats that came after SCI0, each with a sound sample of its input.

use sci_format::art::{Cel, Colour, Cursor, Loop, Palette, Pic, Step, View};
use sci_format::files::MemoryFiles;
use sci_format::message::{Message, Messages};
use sci_format::pic::{Command, Point};
use sci_format::profile::{Art, Target};
use sci_format::recording::{self, Recording};
use sci_format::resource::{LoadError, Packer, ResourceType, Resources, Speech, SpeechKey, loose};
use sci_format::song::{Channel, Part, Song, Track, device};
use sci_format::sound::{self, Event, Sample};
use sci_format::{FormatError, Result};

use crate::readers::Reader;

macro_rules! readers {
    ($($name:literal: $sample:expr => $read:expr,)*) => {
        pub const READERS: &[Reader] = &[$(Reader { name: $name, sample: || $sample, read: $read }),*];
    };
}

readers! {
    "middle-map": file(Target::Sci1Middle, MAP) => |data| load_with(Target::Sci1Middle, MAP, data),
    "late-map": file(Target::Sci1Late, MAP) => |data| load_with(Target::Sci1Late, MAP, data),
    "sci11-map": file(Target::Sci11, MAP) => |data| load_with(Target::Sci11, MAP, data),
    "late-volume": file(Target::Sci1Late, VOLUME) => |data| load_with(Target::Sci1Late, VOLUME, data),
    "sci11-volume": file(Target::Sci11, VOLUME) => |data| load_with(Target::Sci11, VOLUME, data),
    "language-map": file(Target::Sci1Late, LANGUAGE) => |data| load_with(Target::Sci1Late, LANGUAGE, data),
    "speech-volume": file(Target::Sci11, SPEECH) => |data| load_with(Target::Sci11, SPEECH, data),
    "first-sample-map": [&b"\x90\0\x07\0\xff\xff\0\0\0\0"[..], &[0xff; 8]].concat()
        => |data| load_with(Target::Sci11, "0.map", data),
    "later-loose": loose::file_of(Target::Sci11.profile().storage, ResourceType::Pic, b"\x26\0")
        => |data| loose::data_of(ResourceType::Pic, data).map(drop),
    "implode": IMPLODED.to_vec() => |data| expand(18, 13, data).map(drop),
    "later-lzw": spelled_in_lzw(b"abc") => |data| expand(2, 3, data).map(drop),
    "rearranged-view": view_parts() => |data| expand(3, 1400, &spelled_in_lzw(data)).map(drop),
    "rearranged-pic": pic_parts() => |data| expand(4, 1310, &spelled_in_lzw(data)).map(drop),
    "mapped-view": view().write(Art::Ega).unwrap() => |data| read_view(data, Art::Ega),
    "sci1-view": view().write(Art::Vga).unwrap() => |data| read_view(data, Art::Vga),
    "sci11-view": view().write(Art::Vga11).unwrap() => |data| read_view(data, Art::Vga11),
    "sci1-pic": pic().write(Art::Vga).unwrap() => |data| read_pic(data, Art::Vga),
    "sci11-pic": pic().write(Art::Vga11).unwrap() => |data| read_pic(data, Art::Vga11),
    "sci1-palette": palette().write(Art::Vga) => read_palette,
    "sci11-palette": palette().write(Art::Vga11) => read_palette,
    "later-cursor": (0..68).collect() => |data| round_trip(data, Cursor::read, |it| Ok(it.write())),
    "messages-2": messages(2101) => |data| round_trip(data, Messages::read, Messages::write),
    "messages-3": messages(3411) => |data| round_trip(data, Messages::read, Messages::write),
    "messages-4": messages(4000) => |data| round_trip(data, Messages::read, Messages::write),
    "song": song().write().unwrap() => |data| {
        Song::read(data)?.for_device(device::ADLIB);
        round_trip(data, Song::read, Song::write)
    },
    "sol": b"\x8d\x0bSOL\0\x11\x2b\x05\x03\0\0\0\x01\x7f\x83".to_vec() => read_recording,
    "wav": WAVE.to_vec() => read_recording,
    "sync": b"\0\0\x01\0\x09\0\x02\0\xff\xff".to_vec()
        => |data| round_trip(data, recording::read_sync, |cues| recording::write_sync(cues)),
}

const MAP: &str = "resource.map";
const VOLUME: &str = "resource.000";
const LANGUAGE: &str = "audio001.map";
const SPEECH: &str = "resource.aud";

/// The example in PKWARE's description of the method: `AIAIAIAIAIAIA`.
pub const IMPLODED: &[u8] = b"\0\x04\x82\x24\x25\x8f\x80\x7f";
/// Two frames of two channels of 16 bits.
pub const WAVE: &[u8] =
    b"RIFF\x2c\0\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0\x40\x1f\0\0\0\x7d\0\0\x04\0\x10\0\
    data\x08\0\0\0\x0a\0\x14\0\xff\xff\xfd\xff";

fn round_trip<T: PartialEq + std::fmt::Debug>(
    data: &[u8],
    read: impl Fn(&[u8]) -> Result<T>,
    write: impl Fn(&T) -> Result<Vec<u8>>,
) -> Result<()> {
    let value = read(data)?;
    assert_eq!(read(&write(&value)?), Ok(value));
    Ok(())
}

fn read_view(data: &[u8], art: Art) -> Result<()> {
    let (view, art) = (View::read(data, art)?, View::format_of(data, art));
    let shown = |view: &View| Vec::from_iter(view.loops.iter().map(Loop::shown_cels));
    assert_eq!(shown(&View::read(&view.write(art)?, art)?), shown(&view));
    Ok(())
}

/// Writing moves what SCI1.1 keeps in its header, so only the second round changes nothing.
fn read_pic(data: &[u8], art: Art) -> Result<()> {
    let format = Pic::format_of(data, art);
    let written = Pic::read(data, art)?.write(format)?;
    round_trip(
        &written,
        |data| Pic::read(data, art),
        |pic| pic.write(format),
    )
}

fn read_palette(data: &[u8]) -> Result<()> {
    round_trip(data, Palette::read, |it| Ok(it.write(Art::Vga)))?;
    round_trip(data, Palette::read, |it| Ok(it.write(Art::Vga11)))
}

fn read_recording(data: &[u8]) -> Result<()> {
    round_trip(data, Recording::read, Recording::write)
}

pub fn sol(levels: &[i16]) -> Vec<u8> {
    let recording = Recording {
        rate: 11025,
        has_16_bits: true,
        levels: levels.to_vec(),
    };
    recording.write().unwrap()
}

fn game(target: Target) -> Vec<(String, Vec<u8>)> {
    let mut packer = Packer::new(target.profile().storage);
    for key in [
        ResourceType::View.key(0),
        ResourceType::Script.key(0),
        ResourceType::Audio.key(1),
    ] {
        packer.add(key, sol(&[1]));
    }
    for sequence in (1..3).filter(|_| target == Target::Sci11) {
        let key = SpeechKey {
            module: 10,
            id: [1, 2, 3, sequence].into(),
        };
        let sync = (sequence == 1).then(|| vec![0xff; 4]);
        packer.add_speech(
            key,
            Speech {
                sample: sol(&[2]),
                sync,
            },
        );
    }
    packer.finish().unwrap()
}

fn file(target: Target, name: &str) -> Vec<u8> {
    game(target)
        .into_iter()
        .find(|file| file.0 == name)
        .unwrap()
        .1
}

fn as_damage(error: LoadError) -> FormatError {
    FormatError::new(0, error.to_string())
}

/// Loads all of a game in which one file has these contents.
fn load_with(target: Target, name: &str, contents: &[u8]) -> Result<()> {
    let mut files = MemoryFiles::default();
    for (name, contents) in game(target) {
        files.insert(name, contents);
    }
    files.insert(name, contents);
    let game = Resources::open_from(&files, [""]).map_err(as_damage)?;
    Packer::new(target.profile().storage)
        .add_all(&game)
        .map_err(as_damage)
}

/// What an entry of a late SCI1 volume gives.
pub fn expand(method: u16, size: u16, stored: &[u8]) -> Result<Vec<u8>> {
    let mut files = MemoryFiles::default();
    let stored_size = stored.len().min(0xfff0) as u16 + 4;
    let fields = [0, stored_size, size, method]
        .map(u16::to_le_bytes)
        .concat();
    // Methods 18 to 20 come with SCI1.1's header, which counts 4 bytes less.
    files.insert(VOLUME, [&[0x80], &fields[..], stored, &[0; 4]].concat());
    files.insert(MAP, b"\x80\x06\0\xff\x0c\0\0\0\0\0\0\0");
    let game = Resources::open_from(&files, [""]).map_err(as_damage)?;
    game.load(ResourceType::View.key(0)).map_err(as_damage)
}

/// SCI1's LZW without any phrases. Frequent resets keep the codes at 9 bits.
pub fn spelled_in_lzw(data: &[u8]) -> Vec<u8> {
    let codes = data
        .chunks(200)
        .flat_map(|part| part.iter().map(|&byte| byte.into()).chain([0x100]));
    let mut out = vec![0; 2 * data.len() + 4];
    for (index, code) in codes.chain([0x101u16]).enumerate() {
        let [high, low] = (code << (7 - index % 8)).to_be_bytes();
        out[9 * index / 8] |= high;
        out[9 * index / 8 + 1] = low;
    }
    out
}

/// The cel of both is 5 by 1: colours 7 and 8, a skip, and twice colour 9.
const CEL_HEADER: [u8; 7] = [5, 0, 1, 0, 0xff, 2, 3];
const CODES: [u8; 3] = [0x02, 0xc1, 0x82];
const COLOURS: [u8; 3] = [7, 8, 9];

fn palette_colours() -> Vec<u8> {
    palette().write(Art::Vga).split_off(260)
}

/// Two loops, of which the second mirrors the first.
pub fn view_parts() -> Vec<u8> {
    let header = [0x12, 0x04, 2, 1, 2, 0, 0, 0, 35, 0, 1, 0, 1];
    [
        &header[..],
        &CEL_HEADER,
        &palette_colours(),
        &[6, 0],
        &CODES,
        &COLOURS,
    ]
    .concat()
}

/// The visual plane is switched off before the cel, and only the end mark follows it.
pub fn pic_parts() -> Vec<u8> {
    let header = [6, 0, 0x07, 0x05, 3, 0];
    [
        &header[..],
        &CEL_HEADER,
        &palette_colours(),
        &[0xf1, 0xf3, 0xff],
        &COLOURS,
        &CODES,
    ]
    .concat()
}

pub fn palette() -> Palette {
    let mut palette = Palette::default();
    palette.colours[7] = Colour::used([1, 2, 3]);
    palette.colours[9] = Colour {
        rgb: [4, 5, 6],
        usage: 3,
    };
    palette
}

pub fn cel() -> Cel {
    Cel {
        width: 5,
        height: 1,
        offset_x: -1,
        offset_y: 2,
        transparent: 3,
        pixels: vec![7, 8, 3, 9, 9],
    }
}

pub fn view() -> View {
    let mut view = View::new(Vec::from([false, true].map(|mirrored| Loop {
        mirrored,
        cels: vec![cel()],
    })));
    view.palette = Some(palette());
    view.mappings = Some([[0x12; 16]; 8]);
    view
}

pub fn pic() -> Pic {
    let steps = vec![
        Step::Palette(palette()),
        Step::Bitmap {
            at: Point::default(),
            cel: cel(),
            priority: None,
        },
        Step::Draw(Command::Priority(Some(4))),
        Step::Draw(Command::Lines(vec![Point::new(1, 1), Point::new(300, 9)])),
        Step::EvenBands {
            top: 42,
            bottom: 190,
        },
    ];
    Pic { steps }
}

fn messages(version: u32) -> Vec<u8> {
    let message = |noun| Message {
        id: [noun, 2, 0, 1].into(),
        text: b"Hi".to_vec(),
        ..Message::default()
    };
    Messages {
        version,
        messages: vec![message(1), message(2)],
    }
    .write()
    .unwrap()
}

pub fn song() -> Song {
    let part = |number, tick| {
        let message = sound::Message::Program(5);
        let events = vec![Event {
            tick,
            channel: number,
            message,
        }];
        Channel::Part(Part {
            number,
            flags: 2,
            voices: 3,
            priority: 1,
            events,
            length: tick + 1,
        })
    };
    let sample = Sample {
        rate: 8000,
        data: vec![1, 2, 3, 4],
    };
    Song {
        priority: Some(50),
        tracks: vec![
            Track {
                device: device::ADLIB,
                channels: vec![0, 1, 2],
            },
            Track {
                device: device::SPEAKER,
                channels: vec![1],
            },
        ],
        channels: vec![
            part(1, 300),
            part(2, 4),
            Channel::Sample {
                sample,
                start: 1,
                end: 3,
            },
        ],
    }
}
