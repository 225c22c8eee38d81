//! Breaking text into lines, and the codes by which it changes its font and colour.

use std::sync::Arc;

use sci_format::font::Font;

use crate::text::{self, DEFAULT_WIDTH};

/// A code lies between two of these.
const CODE_MARK: u8 = b'|';

/// How one game's interpreter sets text. The default is SCI0's.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Typography {
    pub(crate) has_codes: bool,
    pub(crate) cuts_before_edge: bool,
    /// What `|f0|` and the next choose. A font that the game lacks changes nothing.
    pub fonts: Vec<Option<Arc<Font>>>,
    /// What `|c0|` and the next choose.
    pub colours: Vec<u8>,
}

pub(crate) static PLAIN: Typography = Typography {
    has_codes: false,
    cuts_before_edge: false,
    fonts: Vec::new(),
    colours: Vec::new(),
};

/// What the codes have chosen so far. `None` is the text's own.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Choice<'a> {
    pub font: Option<&'a Font>,
    pub colour: Option<u8>,
}

pub(crate) struct Line<'a, 't> {
    /// With its codes.
    pub text: &'t [u8],
    pub start: Choice<'a>,
    pub width: i32,
    pub height: i32,
}

impl Typography {
    /// The stretches between the codes, each with its place in `text`. Brings `choice` up to date.
    pub(crate) fn runs<'a, 't>(
        &'a self,
        text: &'t [u8],
        choice: &mut Choice<'a>,
    ) -> impl Iterator<Item = (&'t [u8], Choice<'a>)> {
        let parts = text.split(|&byte| self.has_codes && byte == CODE_MARK);
        parts.enumerate().filter_map(move |(index, part)| {
            if index % 2 == 0 {
                return Some((part, *choice));
            }
            self.obey(part, choice);
            None
        })
    }

    fn obey<'a>(&'a self, code: &[u8], choice: &mut Choice<'a>) {
        let digits = code.iter().skip(1).take_while(|byte| byte.is_ascii_digit());
        let digits = digits.map(|digit| usize::from(digit - b'0'));
        let number = digits.reduce(|sum, digit| sum.saturating_mul(10).saturating_add(digit));
        match (code.first(), number) {
            (Some(b'c'), None) => choice.colour = None,
            (Some(b'f'), None) => choice.font = None,
            (Some(b'c'), Some(n)) => choice.colour = self.colours.get(n).copied().or(choice.colour),
            (Some(b'f'), Some(n)) => {
                choice.font = self.fonts.get(n).and_then(Option::as_deref).or(choice.font);
            }
            _ => {}
        }
    }

    /// What the player reads.
    pub fn without_codes(&self, text: &[u8]) -> Vec<u8> {
        let choice = &mut Choice::default();
        self.runs(text, choice)
            .flat_map(|run| run.0)
            .copied()
            .collect()
    }

    /// On one line.
    fn extent<'a>(&'a self, font: &Font, text: &[u8], choice: &mut Choice<'a>) -> (i32, i32) {
        let runs = self.runs(text, choice).filter(|run| !run.0.is_empty());
        runs.fold((0, 0), |(width, height), (run, choice)| {
            let font = choice.font.unwrap_or(font);
            (
                width + text::width(font, run),
                height.max(text::line_height(font)),
            )
        })
    }

    /// As [`text::measure`].
    pub fn measure(&self, font: &Font, text: &[u8], limit: i32) -> (i32, i32) {
        if limit < 0 {
            return self.extent(font, text, &mut Choice::default());
        }
        let room = if limit == 0 { DEFAULT_WIDTH } else { limit };
        let (widest, height) = (self.lines(font, text, room))
            .fold((0, 0), |(widest, height), line| {
                (line.width.max(widest), height + line.height)
            });
        (if limit == 0 { widest.min(room) } else { limit }, height)
    }

    pub(crate) fn lines<'a, 't>(
        &'a self,
        font: &Font,
        mut text: &'t [u8],
        limit: i32,
    ) -> impl Iterator<Item = Line<'a, 't>> {
        let mut choice = Choice::default();
        std::iter::from_fn(move || {
            let start = choice;
            let (line, rest) = (!text.is_empty()).then(|| self.split(font, text, limit, start))?;
            let (width, _) = self.extent(font, line, &mut { start });
            // The line end counts, so that an empty line has a height.
            let (_, height) = self.extent(font, &text[..text.len() - rest.len()], &mut choice);
            text = rest;
            Some(Line {
                text: line,
                start,
                width,
                height,
            })
        })
    }

    /// The first line, which is not empty unless it is ended, and the rest.
    fn split<'a, 't>(
        &'a self,
        font: &Font,
        text: &'t [u8],
        limit: i32,
        mut choice: Choice<'a>,
    ) -> (&'t [u8], &'t [u8]) {
        let (mut used, mut last_space, mut code_start) = (0, None, None);
        for (index, &byte) in text.iter().enumerate() {
            if self.has_codes && byte == CODE_MARK {
                match code_start.take() {
                    Some(start) => self.obey(&text[start..index], &mut choice),
                    None => code_start = Some(index + 1),
                }
                continue;
            }
            match &text[index..] {
                _ if code_start.is_some() => continue,
                [b'\r', b'\n', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
                    return (&text[..index], rest);
                }
                [b' ', ..] if index > 0 => last_space = Some(index),
                _ => {}
            }
            used += text::width(choice.font.unwrap_or(font), &[byte]);
            match last_space {
                Some(space) if used > limit => {
                    let gap = text[space..].iter().take_while(|&&c| c == b' ').count();
                    return (&text[..space], &text[space + gap..]);
                }
                // A word too long for the line is cut at the letter that reaches the edge.
                None if self.cuts_before_edge && used > limit => {
                    return text.split_at(index.max(1));
                }
                None if !self.cuts_before_edge && used >= limit => return text.split_at(index + 1),
                _ => {}
            }
        }
        (text, &[])
    }
}
