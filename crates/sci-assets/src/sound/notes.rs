//! The notation for tunes: `c4/4 e+g/8. r [ a b ]x2 cue:1`.

use sci_format::sound::{LOOP_POINT, Message};

use super::score::Score;
use super::{CUES, tick};
use crate::description::Word;
use crate::error::Result;

/// A note takes at least six of a sound's 64 KB, so this bounds repeats without refusing a real tune.
const MAX_STEPS: usize = 30_000;
/// More than any device has voices.
const MAX_CHORD: usize = 32;
const BEATS_IN_A_WHOLE_NOTE: f64 = 4.0;

#[derive(Clone)]
enum Step {
    Chord(Chord),
    Send(Message),
    Mark(u8, Word),
}

/// With no notes, a rest.
#[derive(Clone)]
struct Chord {
    notes: Vec<u8>,
    seconds: f64,
    /// Its notes go on sounding in the next chord.
    tied: bool,
    velocity: u8,
    gate: f64,
}

/// What one channel plays.
pub(super) struct Track {
    pub velocity: u8,
    /// The share of its length that a note sounds.
    pub gate: f64,
    steps: Vec<Step>,
    octave: i32,
    /// In whole notes.
    length: f64,
    /// Each `[` that is still open, and the step that it stands before.
    repeats: Vec<(Word, usize)>,
}

impl Default for Track {
    fn default() -> Self {
        Self {
            velocity: 100,
            gate: 0.9,
            steps: Vec::new(),
            octave: 4,
            length: 0.25,
            repeats: Vec::new(),
        }
    }
}

impl Track {
    pub fn send(&mut self, message: Message) {
        self.steps.push(Step::Send(message));
    }

    /// Brackets and bar lines need no space around them.
    pub fn read(&mut self, word: &Word, tempo: f64) -> Result<()> {
        let spaced = word
            .text
            .to_lowercase()
            .replace('[', " [ ")
            .replace(']', " ]")
            .replace('|', " ");
        for token in spaced.split_whitespace() {
            self.token(token, word, tempo)
                .map_err(|message| word.error(message))?;
        }
        Ok(())
    }

    fn token(&mut self, token: &str, word: &Word, tempo: f64) -> std::result::Result<(), String> {
        let step = if token == "[" {
            self.repeats.push((word.clone(), self.steps.len()));
            return Ok(());
        } else if let Some(times) = token.strip_prefix(']') {
            return self.repeat(times);
        } else if let Some(number) = token.strip_prefix("cue:") {
            let cue = number.parse().ok().filter(|cue| CUES.contains(cue));
            Step::Mark(cue.ok_or("cues run from 1 to 126")?, word.clone())
        } else if token == "loop" {
            Step::Mark(LOOP_POINT, word.clone())
        } else {
            Step::Chord(self.chord(token, tempo)?)
        };
        self.steps.push(step);
        Ok(())
    }

    fn repeat(&mut self, times: &str) -> std::result::Result<(), String> {
        let (_, start) = self.repeats.pop().ok_or("this `]` has no `[`")?;
        let times = times
            .strip_prefix('x')
            .and_then(|times| times.parse::<usize>().ok());
        let more = times
            .and_then(|times| times.checked_sub(1))
            .ok_or("a repeat ends with its count, as in `]x2`")?;
        let end = self.steps.len();
        if more
            .saturating_mul((end - start).max(1))
            .saturating_add(end)
            > MAX_STEPS
        {
            return Err("this repeat makes more notes than a sound can hold".into());
        }
        (0..more).for_each(|_| self.steps.extend_from_within(start..end));
        Ok(())
    }

    fn chord(&mut self, token: &str, tempo: f64) -> std::result::Result<Chord, String> {
        let untied = token.strip_suffix('~').unwrap_or(token);
        let (pitches, length) = untied.split_once('/').unzip();
        if let Some(text) = length {
            self.length =
                note_length(text).ok_or(format!("`/{text}` is not a length such as /4 or /8."))?;
        }
        let notes: Vec<u8> = match pitches.unwrap_or(untied) {
            "r" => Vec::new(),
            pitches => pitches
                .split('+')
                .map(|text| self.note(text))
                .collect::<std::result::Result<_, _>>()?,
        };
        if notes.len() > MAX_CHORD {
            return Err(format!("a chord has at most {MAX_CHORD} notes"));
        }
        let seconds = self.length * BEATS_IN_A_WHOLE_NOTE * 60.0 / tempo;
        Ok(Chord {
            notes,
            seconds,
            tied: untied != token,
            velocity: self.velocity,
            gate: self.gate,
        })
    }

    fn note(&mut self, text: &str) -> std::result::Result<u8, String> {
        let wrong = || format!("`{text}` is not a note such as c4, f#3 or bb2");
        let (letter, rest) = text.split_at_checked(1).ok_or_else(wrong)?;
        let semitone = "c d ef g a b".find(letter).ok_or_else(wrong)? as i32;
        let (shift, octave) = match rest.split_at_checked(1) {
            Some(("#", octave)) => (1, octave),
            Some(("b", octave)) => (-1, octave),
            _ => (0, rest),
        };
        let octave = match octave {
            "" => self.octave,
            digits => digits.parse::<i8>().map_err(|_| wrong())?.into(),
        };
        let note @ 0..128 = (octave + 1) * 12 + semitone + shift else {
            return Err(format!("`{text}` is outside MIDI's range, c-1 to g9"));
        };
        self.octave = octave;
        Ok(note as u8)
    }

    pub fn play(self, channel: u8, score: &mut Score) -> Result<()> {
        if let Some((bracket, _)) = self.repeats.last() {
            return Err(bracket.error("this `[` has no `]`"));
        }
        let (mut now, mut held) = (0.0, Vec::new());
        let silence = |note| Message::NoteOn { note, velocity: 0 };
        for step in self.steps {
            match step {
                Step::Send(message) => score.add(tick(now), channel, message),
                Step::Mark(mark, word) => score
                    .mark(tick(now), mark)
                    .map_err(|message| word.error(message))?,
                Step::Chord(Chord {
                    notes,
                    seconds,
                    tied,
                    velocity,
                    gate,
                }) => {
                    let (start, end) = (tick(now), tick(now + seconds));
                    for &note in held.iter().filter(|note| !notes.contains(note)) {
                        score.add(start, channel, silence(note));
                    }
                    for &note in notes.iter().filter(|note| !held.contains(*note)) {
                        score.add(start, channel, Message::NoteOn { note, velocity });
                    }
                    held = notes;
                    if !tied {
                        let release = tick(now + seconds * gate).max(start + 1).min(end);
                        held.drain(..)
                            .for_each(|note| score.add(release, channel, silence(note)));
                    }
                    now += seconds;
                }
            }
        }
        held.into_iter()
            .for_each(|note| score.add(tick(now), channel, silence(note)));
        score.last_until(tick(now));
        Ok(())
    }
}

/// `8.` in whole notes. Each dot adds half of what the one before added.
fn note_length(text: &str) -> Option<f64> {
    let digits = text.trim_end_matches('.');
    let part = digits.parse::<u8>().ok().filter(|&part| part > 0)?;
    let dots = (text.len() - digits.len()) as i32;
    Some((2.0 - 0.5f64.powi(dots)) / f64::from(part))
}
