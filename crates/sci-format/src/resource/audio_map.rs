//! The maps that say where samples and speech lie in their volumes.
//!
//! Each ends with an entry of `$ff` bytes, whose length tells the forms apart.

use crate::bytes::{Reader, WriteWords};
use crate::message::MessageId;
use crate::{FormatError, Result};

/// The number of the map of the samples that belong to no message.
pub const SAMPLE_MAP: u16 = 65535;
pub const SAMPLE_VOLUME_NAME: &str = "resource.sfx";
/// Holds the samples too, where there is no other volume.
pub const SPEECH_VOLUME_NAME: &str = "resource.aud";

/// Enough to tell a sample's size.
pub const SAMPLE_HEADER_SIZE: usize = 13;

/// In the late form of a map of speech, bits of the sequence say which sizes follow.
const HAS_SYNC: u8 = 0x80;
const HAS_PORTRAIT_SYNC: u8 = 0x40;
pub const MAX_SEQUENCE: u8 = 0x3f;
const LATE_SPEECH_END: [u8; 11] = [0xff; 11];

pub struct SamplePlace {
    pub number: u16,
    /// Only in SCI1.
    pub volume: u8,
    pub offset: u32,
    /// None if the sample's header has it.
    pub size: Option<u32>,
}

/// The sync comes first, with a loose file's header.
#[derive(Clone, Copy)]
pub struct SpeechPlace {
    pub id: MessageId,
    pub offset: u32,
    pub sync_size: u16,
    pub sample_offset: u32,
}

fn end_length(map: &[u8]) -> usize {
    map.iter().rev().take_while(|&&byte| byte == 0xff).count()
}

/// With the header.
pub fn sample_size(header: &[u8]) -> Result<usize> {
    let (size_at, header_size) = match header {
        [b'R', b'I', b'F', b'F', ..] => (4, 8),
        [_, length @ 11..=255, b'S', b'O', b'L', 0, ..] => (9, 2 + usize::from(*length)),
        _ => return Err(FormatError::new(0, "no SOL or WAV sample starts here")),
    };
    Ok((Reader::at(header, size_at).u32()? as usize).saturating_add(header_size))
}

/// `rest` reads what follows an entry's first word.
fn read_numbered(
    map: &[u8],
    mut rest: impl FnMut(u16, &mut Reader) -> Result<SamplePlace>,
) -> Result<Vec<SamplePlace>> {
    let mut reader = Reader::new(map);
    let mut places = Vec::new();
    while reader.remaining() > 0 {
        match reader.u16()? {
            u16::MAX => break,
            word => places.push(rest(word, &mut reader)?),
        }
    }
    Ok(places)
}

fn in_only_volume(number: u16, offset: u32, size: Option<u32>) -> Result<SamplePlace> {
    Ok(SamplePlace {
        number,
        volume: 0,
        offset,
        size,
    })
}

/// An entry is a number and an offset, or in the later form the distance from the last offset.
pub fn read_samples(map: &[u8]) -> Result<Vec<SamplePlace>> {
    let has_offsets = end_length(map) == 6 && map.len().is_multiple_of(6);
    let mut offset = 0u32;
    read_numbered(map, |number, reader| {
        offset = if has_offsets {
            reader.u32()?
        } else {
            offset.saturating_add(reader.u24()?)
        };
        in_only_volume(number, offset, None)
    })
}

/// The first SCI1.1 games list their samples in map 0. None if that is a map of speech.
pub fn read_first_samples(map: &[u8]) -> Option<Result<Vec<SamplePlace>>> {
    match (end_length(map), map) {
        (8, [_, _, 0xff, 0xff, ..]) => Some(read_numbered(map, |number, reader| {
            reader.u16()?;
            in_only_volume(number, reader.u32()?, None)
        })),
        (10, [_, _, _, 0, ..]) => Some(read_numbered(map, |number, reader| {
            in_only_volume(number.swap_bytes(), reader.u32()?, Some(reader.u32()?))
        })),
        _ => None,
    }
}

/// `audioNNN.map`: a number, a volume with an offset, and a size. The first form adds the type.
pub fn read_sci1(map: &[u8]) -> Result<Vec<SamplePlace>> {
    let has_types = super::map::key_of_word(Reader::new(map).u16()?)
        .is_some_and(|key| key.kind == super::ResourceType::Audio);
    let (number_mask, offset_bits) = if has_types { (0x7ff, 25) } else { (0xffff, 28) };
    read_numbered(map, |word, reader| {
        let place = reader.u32()?;
        Ok(SamplePlace {
            number: word & number_mask,
            volume: (place >> offset_bits) as u8,
            offset: place & ((1 << offset_bits) - 1),
            size: Some(reader.u32()?),
        })
    })
}

pub fn read_speech(map: &[u8]) -> Result<Vec<SpeechPlace>> {
    let read = |form| read_speech_as(form, map);
    match end_length(map) {
        length if length == map.len() => Ok(Vec::new()),
        // One game sets the portrait's bit and gives no size.
        11.. => read(SpeechForm::LateWithPortraits).or_else(|_| read(SpeechForm::Late)),
        _ => read(SpeechForm::Early),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum SpeechForm {
    /// Each entry has an offset and the size of its sync.
    Early,
    /// After a first offset, each entry has its distance from the last.
    Late,
    LateWithPortraits,
}

fn read_speech_as(form: SpeechForm, map: &[u8]) -> Result<Vec<SpeechPlace>> {
    let mut reader = Reader::new(map);
    let is_early = form == SpeechForm::Early;
    let mut offset = if is_early { 0 } else { reader.u32()? };
    let mut places = Vec::new();
    while reader.remaining() > 0 {
        let mut id = MessageId::from(reader.u32()?.to_le_bytes());
        if id.sequence == 0xff {
            let is_whole = reader.remaining() + 4 == LATE_SPEECH_END.len();
            if form == SpeechForm::LateWithPortraits && !is_whole {
                return Err(reader.error("the end mark is out of step with the entries"));
            }
            break;
        }
        offset = if is_early {
            reader.u32()?
        } else {
            offset.saturating_add(reader.u24()?)
        };
        let mut size_if = |present: bool| if present { reader.u16() } else { Ok(0) };
        let sync_size = size_if(is_early || id.sequence & HAS_SYNC != 0)?;
        let portrait_size =
            size_if(form == SpeechForm::LateWithPortraits && id.sequence & HAS_PORTRAIT_SYNC != 0)?;
        id.sequence &= MAX_SEQUENCE;
        let sample_offset = offset.saturating_add(u32::from(sync_size) + u32::from(portrait_size));
        places.push(SpeechPlace {
            id,
            offset,
            sync_size,
            sample_offset,
        });
    }
    Ok(places)
}

fn write_distance(distance: u32, out: &mut Vec<u8>) -> Result<()> {
    // A last byte of `$ff` would lengthen the end mark.
    let [low, middle, high @ 0..=0xfe, 0] = distance.to_le_bytes() else {
        return Err(FormatError::new(
            out.len(),
            "cannot pack a sample of 16 MB or more",
        ));
    };
    out.extend([low, middle, high]);
    Ok(())
}

/// The writers take places in the order of their offsets, and give the latest form.
pub fn write_samples(places: &[SamplePlace]) -> Result<Vec<u8>> {
    let (mut out, mut last) = (Vec::new(), 0);
    for place in places {
        out.push_u16(place.number);
        write_distance(place.offset - last, &mut out)?;
        last = place.offset;
    }
    out.extend([0xff; 5]);
    Ok(out)
}

pub fn write_sci1(places: &[SamplePlace]) -> Vec<u8> {
    let mut out = Vec::new();
    for place in places {
        out.push_u16(place.number);
        out.push_u32(u32::from(place.volume) << 28 | place.offset);
        out.push_u32(place.size.unwrap_or_default());
    }
    out.extend([0xff; 10]);
    out
}

pub fn write_speech(places: &[SpeechPlace]) -> Result<Vec<u8>> {
    let mut last = places.first().map_or(0, |place| place.offset);
    let mut out = last.to_le_bytes().to_vec();
    for &SpeechPlace {
        mut id,
        offset,
        sync_size,
        ..
    } in places
    {
        id.sequence |= if sync_size == 0 { 0 } else { HAS_SYNC };
        out.extend(<[u8; 4]>::from(id));
        write_distance(offset - last, &mut out)?;
        if sync_size != 0 {
            out.push_u16(sync_size);
        }
        last = offset;
    }
    out.extend(LATE_SPEECH_END);
    Ok(out)
}
