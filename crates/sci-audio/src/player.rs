//! The driver. Of SCI0's sounds one plays at a time: the one of highest priority.

use std::collections::BTreeMap;

use sci_format::bytes::{Reader, WriteWords};
use sci_format::patch::Bank;
use sci_format::sound::Sound;

use crate::SAMPLES_PER_TICK;
use crate::device::Device;
use crate::instruments::Instruments;
use crate::midi::SoundFont;
use crate::piece::Piece;
use crate::playback::{Playback, SAMPLE_LEVEL};
use crate::programs::Programs;
use crate::synth::Synth;
use crate::track::{END_SIGNAL, State, Track};

const FULL_VOLUME: u16 = 15;
/// How much of the loudness that a fade took away comes back each tick. Notes that were released
/// when the fade ended have died down before they could be heard again.
const RECOVERY_PER_TICK: f32 = 0.002;

/// What has happened to a sound since the game was last told.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Report {
    pub id: u16,
    pub state: Option<State>,
    /// How many more times it plays.
    pub loops: Option<u16>,
    pub signal: Option<u16>,
}

/// Sounds are known by an id of the caller's choice. Calls for an unknown id do nothing.
pub struct Player {
    pub(crate) instruments: Instruments,
    pub(crate) pieces: BTreeMap<u16, Piece>,
    playback: Playback,
    synth: Box<dyn Synth>,
    /// In the order in which they were last started.
    tracks: Vec<Track>,
    paused: bool,
    audible: bool,
    volume: u16,
    fade_level: f32,
    now: u64,
}

impl Player {
    pub fn new(device: Device) -> Self {
        let instruments = Instruments::of(device);
        Self {
            synth: instruments.for_sci0(),
            instruments,
            pieces: BTreeMap::new(),
            playback: Playback::default(),
            tracks: Vec::new(),
            paused: false,
            audible: true,
            volume: FULL_VOLUME,
            fade_level: 1.0,
            now: 0,
        }
    }

    pub fn device(&self) -> Device {
        self.instruments.device
    }

    /// Replaces the built-in AdLib instruments.
    pub fn set_bank(&mut self, bank: Bank) {
        self.instruments.bank = Some(bank);
        self.renew_synth();
    }

    /// As [`Self::set_bank`], from `patch.003` of any generation.
    pub fn read_bank(&mut self, patch: &[u8]) -> sci_format::Result<()> {
        self.instruments
            .read_bank(patch)
            .map(|()| self.renew_synth())
    }

    /// Plays the scores for General MIDI and the MT-32 in place of the device's. To be called before
    /// any sound is loaded. What a game is told of the device stays the same.
    pub fn set_soundfont(&mut self, font: SoundFont) {
        self.instruments.font = Some(font);
        self.renew_synth();
    }

    /// The game's `patch.001` and `patch.004`, which say what the programs of its scores are.
    pub fn set_midi_patches(&mut self, mt32: Option<&[u8]>, general_midi: Option<&[u8]>) {
        self.instruments.mt32 = mt32.map(Programs::from_mt32_setup);
        self.instruments.table = general_midi.and_then(Programs::from_table);
        self.renew_synth();
    }

    pub fn playback(&mut self) -> &mut Playback {
        &mut self.playback
    }

    fn adapted(&self, mut track: Track) -> Track {
        if self.instruments.font.is_some() {
            track.take_mt32_channels();
        }
        track
    }

    fn renew_synth(&mut self) {
        self.synth = self.instruments.for_sci0();
        if let Some(index) = self.playing() {
            self.activate(index);
        }
    }

    pub fn audible(&self) -> bool {
        self.audible
    }

    /// Sounds that are not audible still run, and give their cues.
    pub fn set_audible(&mut self, audible: bool) {
        self.audible = audible;
    }

    /// From 0 to 15.
    pub fn volume(&self) -> u16 {
        self.volume
    }

    pub fn set_volume(&mut self, volume: u16) {
        self.volume = volume.min(FULL_VOLUME);
    }

    /// The resource number under which a sound was loaded.
    pub fn number(&self, id: u16) -> Option<u16> {
        self.find(id).map(|index| self.tracks[index].number)
    }

    pub fn is_playing(&self) -> bool {
        self.playing().is_some()
            || self.playback.position().is_some()
            || self.pieces.values().any(Piece::is_playing)
    }

    pub fn state(&self, id: u16) -> Option<State> {
        self.find(id).map(|index| self.tracks[index].state)
    }

    /// Whether all the notes of a sound are on channels for other devices.
    pub fn is_mute(&self, id: u16) -> bool {
        (self.find(id)).is_some_and(|index| self.tracks[index].is_mute_on(self.instruments.device))
    }

    fn find(&self, id: u16) -> Option<usize> {
        self.tracks.iter().position(|track| track.id == id)
    }

    fn playing(&self) -> Option<usize> {
        self.tracks
            .iter()
            .position(|track| track.state == State::Playing)
    }

    fn activate(&mut self, index: usize) {
        self.tracks[index].state = State::Playing;
        self.tracks[index].take_over(self.instruments.device, &mut *self.synth);
    }

    fn interrupt(&mut self) {
        if let Some(index) = self.playing() {
            self.tracks[index].interrupt();
            self.synth.release_notes();
        }
    }

    /// Lets the first of the blocked sounds of highest priority play, if nothing else does.
    fn promote(&mut self) {
        let blocked = self
            .tracks
            .iter()
            .enumerate()
            .filter(|(_, track)| track.state == State::Blocked);
        let best = blocked.rev().max_by_key(|(_, track)| track.priority);
        if let Some((index, _)) = best.filter(|_| !self.paused && self.playing().is_none()) {
            self.activate(index);
        }
    }

    pub fn load(&mut self, id: u16, number: u16, sound: Sound) {
        self.dispose(id);
        self.tracks
            .push(self.adapted(Track::new(id, number, sound)));
    }

    /// Starts a sound from its beginning. It waits if one of the same or higher priority plays.
    pub fn play(&mut self, id: u16, priority: i16, loops: u16) {
        self.stop(id);
        let Some(index) = self.find(id) else { return };
        let mut track = self.tracks.remove(index);
        track.rewind();
        (track.priority, track.loops, track.state) = (priority, loops, State::Blocked);
        track.reported = None;
        self.tracks.push(track);
        self.paused = false;
        if self
            .playing()
            .is_none_or(|index| self.tracks[index].priority < priority)
        {
            self.interrupt();
            self.activate(self.tracks.len() - 1);
        }
    }

    pub fn update(&mut self, id: u16, priority: i16, loops: u16) {
        if let Some(index) = self.find(id) {
            (self.tracks[index].priority, self.tracks[index].loops) = (priority, loops);
        }
    }

    /// Ends a sound, with the cue that says so. Playing or loading it again withdraws the cue.
    pub fn stop(&mut self, id: u16) {
        let Some(index) = self.find(id) else { return };
        if self.playing() == Some(index) {
            self.synth.release_notes();
        }
        let track = &mut self.tracks[index];
        track.state = State::Stopped;
        track.rewind();
        track.cue(END_SIGNAL, self.now);
    }

    /// Stops a sound with no cue to follow, and lets the next one play at once.
    pub fn cut(&mut self, id: u16) {
        self.stop(id);
        if let Some(index) = self.find(id) {
            self.tracks[index].rewind();
        }
        self.promote();
    }

    pub fn dispose(&mut self, id: u16) {
        self.stop(id);
        self.tracks.retain(|track| track.id != id);
    }

    /// Stops a sound: gradually if it is playing, else at once.
    pub fn fade(&mut self, id: u16) {
        match self.playing().map(|index| &mut self.tracks[index]) {
            Some(track) if track.id == id => track.start_fade(),
            _ => self.stop(id),
        }
    }

    /// Returns whether sound was paused before. Starting a sound ends a pause.
    pub fn pause(&mut self, paused: bool) -> bool {
        let before = std::mem::replace(&mut self.paused, paused);
        if paused {
            self.interrupt();
        }
        self.promote();
        before
    }

    /// Forgets every sound, as when a game restarts.
    pub fn clear(&mut self) {
        self.tracks.clear();
        self.pieces.clear();
        self.playback.start(None);
        self.paused = false;
        self.synth.reset();
    }

    /// Lets a sixtieth of a second pass.
    pub fn tick(&mut self) {
        self.now += 1;
        self.playback.tick();
        for piece in self.pieces.values_mut() {
            piece.prepare(&self.instruments);
            piece.tick();
        }
        self.promote();
        let Some(index) = self.playing() else {
            self.fade_level = (self.fade_level + RECOVERY_PER_TICK).min(1.0);
            return;
        };
        let track = &mut self.tracks[index];
        if !track.tick(self.now, self.instruments.device, &mut *self.synth) {
            track.state = State::Stopped;
            track.cue(END_SIGNAL, self.now);
            self.synth.release_notes();
        }
        self.fade_level = track.fade_level();
    }

    /// The sound of the tick that passed last.
    pub fn render(&mut self) -> [i16; SAMPLES_PER_TICK] {
        let volume = f32::from(if self.audible { self.volume } else { 0 }) / f32::from(FULL_VOLUME);
        // Squared, since the ear hears equal ratios as equal steps.
        let gain = (volume * self.fade_level).powi(2) * f32::from(i16::MAX);
        let mut later = [0.0; SAMPLES_PER_TICK];
        self.playback.mix(&mut later);
        self.pieces
            .values_mut()
            .for_each(|piece| piece.mix(&mut later));
        let track = self.playing().map(|index| &self.tracks[index]);
        std::array::from_fn(|index| {
            let fraction = index as f64 / SAMPLES_PER_TICK as f64;
            let digital = track.map_or(0.0, |track| {
                track.sample_at(self.instruments.device, fraction)
            });
            ((self.synth.sample() + digital * SAMPLE_LEVEL + later[index]) * gain) as i16
        })
    }

    /// The changes that the game has not heard of. With `cues`, also each sound's oldest cue.
    pub fn reports(&mut self, cues: bool) -> Vec<Report> {
        let report = |track: &mut Track| {
            let before = track.reported.replace((track.state, track.loops));
            let state =
                Some(track.state).filter(|&state| before.is_none_or(|before| before.0 != state));
            let loops =
                Some(track.loops).filter(|&loops| before.is_some_and(|before| before.1 != loops));
            let signal = cues.then(|| track.take_cue(self.now)).flatten();
            (state.is_some() || loops.is_some() || signal.is_some()).then_some(Report {
                id: track.id,
                state,
                loops,
                signal,
            })
        };
        self.tracks.iter_mut().filter_map(report).collect()
    }

    /// Where every sound has got to, for a saved game. The volume is the listener's, and is left out.
    pub fn save(&self) -> Vec<u8> {
        let mut out = vec![self.paused.into()];
        out.push_u32(self.tracks.len() as u32);
        self.tracks.iter().for_each(|track| track.save(&mut out));
        out
    }

    /// Goes on from a [`Self::save`], given the sounds by number. An error changes nothing.
    pub fn restore(
        &mut self,
        saved: &[u8],
        mut load: impl FnMut(u16) -> Sound,
    ) -> sci_format::Result<()> {
        let mut reader = Reader::new(saved);
        let paused = reader.u8()? != 0;
        let tracks = (0..reader.u32()?).map(|_| Track::restore(&mut reader, self.now, &mut load));
        let tracks = tracks
            .map(|it| Ok(self.adapted(it?)))
            .collect::<sci_format::Result<_>>()?;
        self.clear();
        (self.tracks, self.paused) = (tracks, paused);
        if let Some(index) = self.playing() {
            self.activate(index);
        }
        Ok(())
    }
}
