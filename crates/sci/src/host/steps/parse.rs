//! Reads steps. All of them are checked before the game starts.

use chrono::NaiveDateTime;
use sci_format::code_page::CodePage;
use sci_format::text_file;

use super::{CLOCK_FORMAT, FORMAT, Step, Steps, parse_device, single_spaced};
use crate::host::keys::parse_modifiers;
use crate::host::{Action, Button, HEIGHT, InputKind, Keystroke, Point, TICKS_PER_SECOND, WIDTH};

/// With the time that each key takes to settle, a brisk typist's eight characters a second.
const TYPING_PAUSE: u64 = 4;
/// The pointer rests for 0.3 seconds before a click, so that the game can notice where it is.
const AIMING_PAUSE: u64 = 18;
/// A day. A longer wait is a slip, and would look like a hang.
const MAX_WAIT_SECONDS: f64 = 86_400.0;

impl Steps {
    /// Reads a file of steps, in any encoding. `name` is for messages.
    pub fn from_file(name: &str, bytes: Vec<u8>) -> Result<Self, String> {
        Self::decode(name, bytes, CodePage::default())
    }

    fn decode(path: &str, bytes: Vec<u8>, code_page: CodePage) -> Result<Self, String> {
        let decoded = text_file::decode_in(bytes.clone(), code_page);
        let decoded = decoded.map_err(|cause| format!("cannot read {path}: {cause}"))?;
        let steps = Self::parse(&decoded.text, Some(path))?;
        // A walkthrough that has lost its contents must not pass.
        if decoded.text.lines().all(|line| split_line(line).is_empty()) {
            return Err(format!("{path} has no steps"));
        }
        Ok(Self {
            eight_bit: decoded.legacy.then(|| (path.to_owned(), bytes)),
            ..steps
        })
    }

    /// The steps as they are for a game in `code_page`, if it has all that they type.
    pub(super) fn in_code_page(mut self, code_page: CodePage) -> Result<Self, String> {
        if let Some((path, bytes)) = self.eight_bit.take() {
            self = Self::decode(&path, bytes, code_page)?;
        }
        let is_missing = |(letter, _): &&(char, String)| code_page.encode_char(*letter).is_none();
        if let Some((letter, place)) = self.letters.iter().find(is_missing) {
            let advice = CodePage::advice_for(*letter).unwrap_or_default();
            return Err(format!(
                "{place}: {letter:?} is not in code page {code_page}; {advice}"
            ));
        }
        Ok(self)
    }

    /// Messages name the line of `file`, or else the number of the step.
    pub fn parse(text: &str, file: Option<&str>) -> Result<Self, String> {
        let mut steps = Self::default();
        // Text that was pasted from a page has no-break spaces.
        let text = text.replace("\r\n", "\n").replace('\u{a0}', " ");
        let lines = text.split(['\n', '\r']).zip(1..);
        let all = lines
            .flat_map(|(text, line)| split_line(text).into_iter().map(move |step| (step, line)));
        for ((step, line), number) in all.zip(1..) {
            let place =
                file.map_or_else(|| format!("step {number}"), |file| format!("{file}:{line}"));
            let (verb, rest) = step.split_once(char::is_whitespace).unwrap_or((&step, ""));
            let earlier = steps.steps.len();
            steps
                .add(verb, rest, &place)
                .map_err(|cause| format!("{place}: {cause}"))?;
            steps.note_letters(earlier, &place);
        }
        Ok(steps)
    }

    fn note_letters(&mut self, from: usize, place: &str) {
        for step in &self.steps[from..] {
            if let Step::Act(Action::Press(stroke)) = step
                && let Some(letter) = stroke.letter()
                && self.letters.iter().all(|known| known.0 != letter)
            {
                self.letters.push((letter, place.into()));
            }
        }
    }

    fn add(&mut self, verb: &str, text: &str, place: &str) -> Result<(), String> {
        let rest = text.trim_start();
        let steps = &mut self.steps;
        match verb {
            "format" | "seed" | "clock" | "sound" => return self.set(verb, rest),
            "key" | "press" | "type" | "shot" | "expect" if rest.is_empty() => {
                return Err(format!("`{verb}` needs something after it"));
            }
            "wait" => steps.push(Step::Wait(parse_seconds(rest)?)),
            "key" => steps.extend(press_and_settle(rest.parse()?)),
            "type" => {
                for character in text.chars() {
                    let stroke = Keystroke::typing_any(character, 0);
                    let stroke =
                        stroke.ok_or_else(|| format!("{character:?} is not on a DOS keyboard"))?;
                    steps.extend(press_and_settle(stroke));
                    steps.push(Step::Wait(TYPING_PAUSE));
                }
            }
            "click" => {
                let (point, button) = parse_point(rest)?;
                let button = parse_button(&button)?;
                steps.extend([Step::Act(Action::Move(point)), Step::Wait(AIMING_PAUSE)]);
                steps.extend([Action::Down(button), Action::Up(button)].map(Step::Act));
                steps.push(Step::Settle(InputKind::MouseDown));
            }
            "shot" => steps.push(Step::Shot(rest.into())),
            "expect" => steps.push(Step::Expect {
                text: single_spaced(rest),
                place: place.into(),
            }),
            _ => steps.push(Step::Act(parse_action(verb, rest)?)),
        }
        Ok(())
    }

    fn set(&mut self, verb: &str, value: &str) -> Result<(), String> {
        let not_a_number = |_| format!("`{verb}` needs a whole number, not `{value}`");
        match verb {
            _ if !self.steps.is_empty() => {
                return Err(format!("`{verb}` must come before the steps that play"));
            }
            "format" if value.parse::<u32>().map_err(not_a_number)? > FORMAT => {
                return Err(format!(
                    "these steps have format {value}, and need a newer sci"
                ));
            }
            "seed" => self.seed = Some(value.parse().map_err(not_a_number)?),
            "sound" => self.device = Some(parse_device(value)?),
            "clock" => {
                let clock = NaiveDateTime::parse_from_str(value, CLOCK_FORMAT);
                self.clock =
                    Some(clock.map_err(|_| {
                        format!("`{value}` is not a time like 1990-01-31T09:00:00")
                    })?);
            }
            _ => {}
        }
        Ok(())
    }
}

/// The steps of a line: they end at `;`, for which `\;` stands, and `#` in the place of one
/// starts a comment.
fn split_line(line: &str) -> Vec<String> {
    let mut steps = vec![String::new()];
    let mut characters = line.chars().peekable();
    while let Some(character) = characters.next() {
        let last = steps.len() - 1;
        match character {
            '\\' if characters.next_if_eq(&';').is_some() => steps[last].push(';'),
            '#' if steps[last].trim().is_empty() => break,
            ';' => steps.push(String::new()),
            _ => steps[last].push(character),
        }
    }
    let trimmed = steps.iter().map(|step| step.trim().to_owned());
    trimmed.filter(|step| !step.is_empty()).collect()
}

fn press_and_settle(stroke: Keystroke) -> [Step; 2] {
    [
        Step::Act(Action::Press(stroke)),
        Step::Settle(InputKind::KeyDown),
    ]
}

fn parse_action(verb: &str, rest: &str) -> Result<Action, String> {
    Ok(match verb {
        "press" => Action::Press(rest.parse()?),
        "down" => Action::Down(parse_button(rest)?),
        "up" => Action::Up(parse_button(rest)?),
        "hold" if rest == "none" => Action::Hold(0),
        "hold" => Action::Hold(parse_modifiers(rest)?),
        "move" => match parse_point(rest)? {
            (point, more) if more.is_empty() => Action::Move(point),
            (_, more) => return Err(format!("`{more}` does not belong after the position")),
        },
        _ => {
            return Err(format!(
                "unknown step `{verb}`; the usual ones are wait, key, type, click, shot and expect"
            ));
        }
    })
}

fn parse_seconds(text: &str) -> Result<u64, String> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.0..=MAX_WAIT_SECONDS).contains(seconds));
    let seconds: f64 = seconds
        .ok_or_else(|| format!("`wait` needs 0 to {MAX_WAIT_SECONDS} seconds, not `{text}`"))?;
    Ok((seconds * TICKS_PER_SECOND as f64).round() as u64)
}

/// A position, and the words after it.
fn parse_point(text: &str) -> Result<(Point, String), String> {
    let mut words = text.split_whitespace();
    let mut coordinate = |size: usize| {
        words
            .next()?
            .parse()
            .ok()
            .filter(|n| (0..size as i16).contains(n))
    };
    match (coordinate(WIDTH), coordinate(HEIGHT)) {
        (Some(x), Some(y)) => Ok((Point { x, y }, words.collect::<Vec<_>>().join(" "))),
        _ => Err(format!(
            "a position is X from 0 to 319 and Y from 0 to 199, not `{text}`"
        )),
    }
}

fn parse_button(name: &str) -> Result<Button, String> {
    match name {
        "" | "left" => Ok(Button::Left),
        "right" => Ok(Button::Right),
        "middle" => Ok(Button::Middle),
        _ => Err(format!("`{name}` is not left, right or middle")),
    }
}
