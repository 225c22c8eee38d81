//! Files in SCI Studio's syntax, which the compiler reads in translation.

use std::ops::Range;
use std::sync::Arc;

use super::SourceFile;
use crate::studio::{self, Fault};

#[derive(Debug)]
pub(crate) enum Studio {
    /// The file's text is the translation.
    Translated {
        written: Arc<SourceFile>,
        origins: Vec<(usize, Range<usize>)>,
    },
    /// The file's text is as it was written.
    Faulty(Vec<Fault>),
}

impl SourceFile {
    pub(super) fn in_sierras_syntax(self, used: studio::Used) -> Self {
        if self.is_bundled() {
            return self;
        }
        match studio::translate(&self.path, &self.text, used) {
            None => self,
            Some(Err(faults)) => Self {
                studio: Some(Studio::Faulty(faults)),
                ..self
            },
            Some(Ok(translation)) => Self {
                legacy: self.legacy,
                path: self.path.clone(),
                studio: Some(Studio::Translated {
                    written: Arc::new(self),
                    origins: translation.origins,
                }),
                ..Self::new("", translation.text)
            },
        }
    }

    /// The file as its author sees it.
    pub(crate) fn written(self: &Arc<Self>) -> &Arc<Self> {
        match &self.studio {
            Some(Studio::Translated { written, .. }) => written,
            _ => self,
        }
    }

    /// In a translation, where the token at `offset` was written.
    pub(crate) fn origin(&self, offset: usize) -> Option<Range<usize>> {
        let Some(Studio::Translated { written, origins }) = &self.studio else {
            return None;
        };
        let after = origins.partition_point(|origin| origin.0 <= offset);
        let span = after
            .checked_sub(1)
            .map_or(0..0, |index| origins[index].1.clone());
        let first_line = written.text[span.clone()].lines().next();
        Some(span.start..span.start + first_line.map_or(0, str::len))
    }

    pub(crate) fn studio_faults(&self) -> &[Fault] {
        match &self.studio {
            Some(Studio::Faulty(faults)) => faults,
            _ => &[],
        }
    }
}
