//! Packs a game into the map and the volumes of any generation.

use std::collections::BTreeMap;

use super::audio_map::{self, SamplePlace, SpeechPlace};
use super::entry::Header;
use super::map::{self, Place};
use super::{Headers, LoadError, MapLayout, Methods, ResourceKey, ResourceType, Resources};
use super::{Speech, SpeechKey, Storage, compress, loose, volume};
use crate::{FormatError, Result};

/// Names with contents.
type Files = Vec<(String, Vec<u8>)>;

/// Of two resources with one key, the later counts.
#[derive(Debug, Clone)]
pub struct Packer {
    storage: Storage,
    compresses_views: bool,
    resources: BTreeMap<ResourceKey, Vec<u8>>,
    speech: BTreeMap<SpeechKey, Speech>,
}

impl Packer {
    pub fn new(storage: Storage) -> Self {
        Self {
            storage,
            compresses_views: false,
            resources: BTreeMap::new(),
            speech: BTreeMap::new(),
        }
    }

    /// Otherwise nothing is compressed. ScummVM tells SCI01 from SCI1 by views packed with SCI0's LZW.
    pub fn compress_views(&mut self) {
        self.compresses_views = self.storage.methods == Methods::LzwFirst;
    }

    /// Maps of samples and speech are left out, as new ones are written.
    pub fn add(&mut self, key: impl Into<ResourceKey>, data: impl Into<Vec<u8>>) {
        let key = key.into();
        if key.kind != ResourceType::AudioMap {
            self.resources.insert(key, data.into());
        }
    }

    pub fn add_speech(&mut self, key: SpeechKey, speech: Speech) {
        self.speech.insert(key, speech);
    }

    /// All the resources and all the speech of a game.
    pub fn add_all(&mut self, game: &Resources) -> std::result::Result<(), LoadError> {
        for key in game.keys() {
            self.add(key, game.load(key)?);
        }
        for key in game.speech_keys()? {
            self.speech
                .extend(game.load_speech(key)?.map(|speech| (key, speech)));
        }
        Ok(())
    }

    /// The name and the contents of each file: the map, its volume, then any for audio.
    pub fn finish(mut self) -> Result<Files> {
        let mut audio = self.pack_samples()?;
        audio.extend(self.pack_speech()?);
        let mut files = self.pack_resources()?;
        files.extend(audio);
        Ok(files)
    }

    fn pack_resources(&self) -> Result<Files> {
        let Storage {
            map: layout,
            headers,
            ..
        } = self.storage;
        let number = u8::from(layout.is_flat());
        let (mut places, mut out) = (Vec::new(), Vec::new());
        let mut resources = Vec::from_iter(&self.resources);
        if headers != Headers::Short {
            let first = resources
                .iter()
                .position(|(key, data)| !passes_for_short(**key, data));
            resources[..first.map_or(0, |it| it + 1)].rotate_right(first.is_some().into());
        }
        for (&key, data) in resources {
            let offset = out.len();
            let refuse = |why: String| {
                Err(FormatError::new(
                    offset,
                    format!("cannot pack {key}: {why}"),
                ))
            };
            if key.number > layout.max_number() {
                return refuse(format!("numbers end at {}", layout.max_number()));
            }
            let (size, limit) = (data.len(), headers.max_size());
            if size > limit {
                return refuse(format!("it has {size} bytes and the limit is {limit}"));
            }
            if offset >> layout.offset_bits() != 0 {
                return refuse(format!(
                    "the volume is past {} MB",
                    1 << (layout.offset_bits() - 20)
                ));
            }
            places.push(Place {
                key,
                volume: number,
                offset: offset as u32,
            });
            let compressed = (self.compresses_views && key.kind == ResourceType::View)
                .then(|| compress::lzw(data))
                .filter(|stored| stored.len() < size);
            let stored = compressed.as_ref().unwrap_or(data);
            let header = Header {
                key,
                stored_size: stored.len() as u16,
                size: size as u16,
                method: compressed.is_some().into(),
            };
            header.write(headers, &mut out);
            out.extend(stored);
            if layout == MapLayout::DirectoriesOfOneVolume {
                out.resize(out.len().next_multiple_of(2), 0);
            }
        }
        places.sort_by_key(|place| place.key);
        Ok(vec![
            (volume::MAP_NAME.into(), map::write(&places, layout)?),
            (volume::volume_name(number), out),
        ])
    }

    /// Takes the samples out of the resources, and puts their map in if it is one.
    fn pack_samples(&mut self) -> Result<Files> {
        let is_sci11 = self.storage.headers == Headers::LongWithExactSize;
        let is_sample = |key: &ResourceKey| key.kind == ResourceType::Audio;
        let keys: Vec<ResourceKey> = self.resources.keys().copied().filter(is_sample).collect();
        let (mut places, mut out) = (Vec::new(), Vec::new());
        for key in keys {
            let sample = self.resources.remove(&key).unwrap_or_default();
            if is_sci11 {
                check_sample(&key, &sample)?;
            }
            places.push(SamplePlace {
                number: key.number,
                volume: 1,
                offset: audio_offset(&out)?,
                size: Some(sample.len() as u32),
            });
            out.extend(sample);
        }
        if places.is_empty() {
            return Ok(Vec::new());
        }
        if !is_sci11 {
            let map = audio_map::write_sci1(&places);
            return Ok(vec![
                ("audio001.map".into(), map),
                ("audio001.001".into(), out),
            ]);
        }
        let map_key = ResourceType::AudioMap.key(audio_map::SAMPLE_MAP);
        self.resources
            .insert(map_key, audio_map::write_samples(&places)?);
        Ok(vec![(audio_map::SAMPLE_VOLUME_NAME.into(), out)])
    }

    fn pack_speech(&mut self) -> Result<Files> {
        let mut modules: BTreeMap<u16, Vec<SpeechPlace>> = BTreeMap::new();
        let mut out = Vec::new();
        for (key, speech) in std::mem::take(&mut self.speech) {
            let refuse = |why| FormatError::new(0, format!("cannot pack {key}: {why}"));
            if self.storage.headers != Headers::LongWithExactSize {
                return Err(refuse("speech for messages came with SCI1.1"));
            }
            if key.id.sequence > audio_map::MAX_SEQUENCE || key.module == audio_map::SAMPLE_MAP {
                return Err(refuse("sequences end at 63, and modules at 65534"));
            }
            check_sample(&key, &speech.sample)?;
            let as_file = |sync: Vec<u8>| loose::file_of(self.storage, ResourceType::Sync, &sync);
            let sync = speech.sync.map(as_file).unwrap_or_default();
            let offset = audio_offset(&out)?;
            modules.entry(key.module).or_default().push(SpeechPlace {
                id: key.id,
                offset,
                sync_size: sync
                    .len()
                    .try_into()
                    .map_err(|_| refuse("its sync is past 64 KB"))?,
                sample_offset: offset + sync.len() as u32,
            });
            out.extend(sync);
            out.extend(speech.sample);
        }
        for (&module, places) in &modules {
            let map = audio_map::write_speech(places)?;
            self.resources
                .insert(ResourceType::AudioMap.key(module), map);
        }
        let volume = (audio_map::SPEECH_VOLUME_NAME.to_owned(), out);
        Ok(Vec::from_iter((!modules.is_empty()).then_some(volume)))
    }
}

/// ScummVM takes a volume for SCI0's if its start makes sense so. Read that way, the high byte of
/// the size is the method, and that of the number is what the stored size has more than the size.
fn passes_for_short(key: ResourceKey, data: &[u8]) -> bool {
    matches!((data.len() >> 8, key.number >> 8), (1..=4, _) | (0, 4))
}

/// The map has no sizes, so each sample's header must be true.
fn check_sample(name: &dyn std::fmt::Display, sample: &[u8]) -> Result<()> {
    if audio_map::sample_size(sample).is_ok_and(|size| size <= sample.len()) {
        return Ok(());
    }
    Err(FormatError::new(
        0,
        format!("cannot pack {name}: it is not a whole SOL or WAV sample"),
    ))
}

fn audio_offset(volume: &[u8]) -> Result<u32> {
    let offset = i32::try_from(volume.len());
    let offset = offset.map_err(|_| FormatError::new(0, "cannot pack 2 GB of audio or more"))?;
    Ok(offset as u32)
}
