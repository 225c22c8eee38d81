//! The samples and the speech of a game, which lie in volumes of their own.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::audio_map::{self, SAMPLE_MAP, SAMPLE_VOLUME_NAME, SPEECH_VOLUME_NAME};
use super::audio_map::{SamplePlace, SpeechPlace};
use super::folder::{Folder, Form};
use super::set::Entry;
use super::{LoadError, Origin, ResourceKey, ResourceType, Resources, Speech, SpeechKey, loose};

type Result<T> = std::result::Result<T, LoadError>;

fn language_map_name(language: u16) -> String {
    format!("audio{language:03}.map")
}

fn first_language(folder: &Folder) -> Option<u16> {
    let language = |name: &str| {
        name.strip_prefix("audio")?
            .strip_suffix(".map")?
            .parse()
            .ok()
    };
    folder.names().find_map(language)
}

fn in_volume(folder: &Arc<Folder>, path: Arc<Path>, offset: u32, form: Form) -> Entry {
    Entry {
        origin: Origin::Volume { path, offset },
        form,
        folder: Some(folder.clone()),
    }
}

type Samples = Vec<(ResourceKey, Entry)>;

fn sample(folder: &Arc<Folder>, path: Arc<Path>, place: &SamplePlace) -> (ResourceKey, Entry) {
    let form = place.size.map_or(Form::Sample, Form::Raw);
    let key = ResourceType::Audio.key(place.number);
    (key, in_volume(folder, path, place.offset, form))
}

/// SCI1 has a map and volumes for each language.
fn samples_in_language(folder: &Arc<Folder>, language: u16) -> Result<Samples> {
    let Some(path) = folder.file(&language_map_name(language)) else {
        return Ok(Vec::new());
    };
    let places = audio_map::read_sci1(&folder.read_file(path)?).map_err(LoadError::in_map(path))?;
    let volume = |number: u8| folder.expected_file(&format!("audio{language:03}.{number:03}"));
    let samples = places
        .iter()
        .map(|it| sample(folder, volume(it.volume), it));
    Ok(samples.collect())
}

impl Resources {
    /// A game can be played without its samples, so damage is reported when one is missed.
    pub(super) fn add_samples_of_top_folder(&mut self) {
        if let Some(top) = self.folders.last().cloned() {
            let samples = self.samples_of(&top).unwrap_or_default();
            self.add_samples(&top, samples);
        }
    }

    fn add_samples(&mut self, folder: &Arc<Folder>, samples: Samples) {
        let level =
            |folder: &Arc<Folder>| self.folders.iter().position(|it| Arc::ptr_eq(it, folder));
        let is_overridden = |key: &ResourceKey| {
            self.entries
                .get(key)
                .is_some_and(|entry| match (&entry.folder, entry.form) {
                    (Some(home), Form::Whole | Form::Packed(_)) => level(home) >= level(folder),
                    (Some(home), _) => level(home) > level(folder),
                    (None, _) => false,
                })
        };
        let samples: Samples = samples
            .into_iter()
            .filter(|it| !is_overridden(&it.0))
            .collect();
        self.entries.extend(samples);
    }

    /// Those that the folder's own maps list.
    fn samples_of(&self, folder: &Arc<Folder>) -> Result<Samples> {
        if let Some(language) = first_language(folder) {
            return samples_in_language(folder, language);
        }
        let is_own = |number| {
            let entry = self.entries.get(&ResourceType::AudioMap.key(number));
            entry.is_some_and(|it| it.folder.as_ref().is_some_and(|it| Arc::ptr_eq(it, folder)))
        };
        let places = if is_own(SAMPLE_MAP) {
            self.load_as(
                ResourceType::AudioMap.key(SAMPLE_MAP),
                audio_map::read_samples,
            )?
        } else if is_own(0) {
            let read = |map: &[u8]| audio_map::read_first_samples(map).transpose();
            self.load_as(ResourceType::AudioMap.key(0), read)?
                .unwrap_or_default()
        } else {
            return Ok(Vec::new());
        };
        let (folder, path) = self.audio_volume(folder, &[SAMPLE_VOLUME_NAME, SPEECH_VOLUME_NAME]);
        Ok(places
            .iter()
            .map(|it| sample(&folder, path.clone(), it))
            .collect())
    }

    /// The volume that a map in `home` speaks of: there, or else in the nearest folder below.
    fn audio_volume(&self, home: &Arc<Folder>, names: &[&str]) -> (Arc<Folder>, Arc<Path>) {
        let mut below = self
            .folders
            .iter()
            .rev()
            .skip_while(|it| !Arc::ptr_eq(it, home));
        let found = below.find_map(|folder| {
            let path = names.iter().find_map(|name| folder.file(name))?;
            Some((folder.clone(), path.into()))
        });
        found.unwrap_or_else(|| (home.clone(), home.expected_file(names[0])))
    }

    pub(super) fn why_missing(&self, key: ResourceKey) -> LoadError {
        let mut folders = self
            .folders
            .iter()
            .filter(|_| key.kind == ResourceType::Audio);
        let damage = folders.find_map(|folder| self.samples_of(folder).err());
        damage.unwrap_or(LoadError::Missing(key))
    }

    /// Takes the samples from `audioNNN.map`; at first they are those of the lowest number.
    /// False if the game has no such map.
    pub fn choose_audio_language(&mut self, language: u16) -> Result<bool> {
        let has_map = |folder: &&Arc<Folder>| folder.file(&language_map_name(language)).is_some();
        let Some(folder) = self.folders.iter().rfind(has_map).cloned() else {
            return Ok(false);
        };
        let samples = samples_in_language(&folder, language)?;
        self.entries
            .retain(|_, entry| !matches!(entry.form, Form::Raw(_)));
        self.add_samples(&folder, samples);
        Ok(true)
    }

    fn speech_places(&self, module: u16) -> Result<Vec<SpeechPlace>> {
        let read = |map: &[u8]| match module {
            SAMPLE_MAP => Ok(Vec::new()),
            0 if audio_map::read_first_samples(map).is_some() => Ok(Vec::new()),
            _ => audio_map::read_speech(map),
        };
        let places = self.load_optional(ResourceType::AudioMap.key(module), read)?;
        Ok(places.unwrap_or_default())
    }

    /// Every spoken line, in order.
    pub fn speech_keys(&self) -> Result<Vec<SpeechKey>> {
        let loose = self
            .loose_speech
            .keys()
            .filter(|it| it.1 == ResourceType::Audio);
        let mut keys: BTreeSet<SpeechKey> = loose.map(|it| it.0).collect();
        for module in self.numbers_of(ResourceType::AudioMap) {
            let places = self.speech_places(module)?.into_iter();
            keys.extend(places.map(|SpeechPlace { id, .. }| SpeechKey { module, id }));
        }
        Ok(keys.into_iter().collect())
    }

    /// None if the line is not spoken.
    pub fn load_speech(&self, key: SpeechKey) -> Result<Option<Speech>> {
        let (mut sample, mut sync) = self.packed_speech(key)?;
        for (entry, kind) in [
            (&mut sample, ResourceType::Audio),
            (&mut sync, ResourceType::Sync),
        ] {
            *entry = self
                .loose_speech
                .get(&(key, kind))
                .cloned()
                .or(entry.take());
        }
        let Some(sample) = sample else {
            return Ok(None);
        };
        Ok(Some(Speech {
            sample: read_part(key, ResourceType::Audio, &sample)?,
            sync: (sync.map(|sync| read_part(key, ResourceType::Sync, &sync))).transpose()?,
        }))
    }

    /// The sample and the sync.
    fn packed_speech(&self, key: SpeechKey) -> Result<(Option<Entry>, Option<Entry>)> {
        let place = self
            .speech_places(key.module)?
            .into_iter()
            .find(|it| it.id == key.id);
        let map = self.entries.get(&ResourceType::AudioMap.key(key.module));
        let home = map
            .and_then(|map| map.folder.as_ref())
            .or(self.folders.last());
        let (Some(place), Some(home)) = (place, home) else {
            return Ok((None, None));
        };
        let (folder, path) = self.audio_volume(home, &[SPEECH_VOLUME_NAME]);
        let entry = |offset, form| in_volume(&folder, path.clone(), offset, form);
        let sync =
            (place.sync_size > 0).then(|| entry(place.offset, Form::Raw(place.sync_size.into())));
        Ok((Some(entry(place.sample_offset, Form::Sample)), sync))
    }
}

fn read_part(speech: SpeechKey, kind: ResourceType, entry: &Entry) -> Result<Vec<u8>> {
    let key = kind.key(speech.module);
    let mut data = entry.read(key)?;
    if matches!(entry.form, Form::Raw(_)) {
        data = data.and_then(|file| Ok(loose::data_of(kind, &file)?.to_vec()));
    }
    data.map_err(|cause| {
        let place = match &entry.origin {
            Origin::Loose(path) => path.display().to_string(),
            Origin::Volume { path, .. } => format!("{speech} in {}", path.display()),
            Origin::Memory(_) => speech.to_string(),
        };
        LoadError::Damaged { key, place, cause }
    })
}
