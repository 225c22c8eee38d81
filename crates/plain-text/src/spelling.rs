//! Finds the name that a misspelt word was meant to be.

use std::borrow::Cow;

/// Nobody types a longer name by hand, and comparing takes quadratic time.
const LONGEST_COMPARED: usize = 64;

/// What counts as a misspelling. A slip is a character added, dropped or changed, or two swapped.
#[derive(Clone, Copy)]
pub struct Spelling {
    ignores_case: bool,
    most_slips: fn(&str, &str) -> usize,
}

impl Default for Spelling {
    /// One slip in three characters, of which a change of case is one.
    fn default() -> Self {
        Self {
            ignores_case: false,
            most_slips: |written, _| written.len() / 3,
        }
    }
}

impl Spelling {
    pub fn ignoring_case(self) -> Self {
        Self {
            ignores_case: true,
            ..self
        }
    }

    /// `most_slips` is given what was written, and a candidate.
    pub fn allowing(self, most_slips: fn(&str, &str) -> usize) -> Self {
        Self { most_slips, ..self }
    }

    /// The candidate with the fewest slips, if it is close enough. Of equals, the first in the alphabet.
    pub fn closest<T: AsRef<str>>(
        self,
        written: &str,
        candidates: impl IntoIterator<Item = T>,
    ) -> Option<T> {
        if written.len() > LONGEST_COMPARED {
            return None;
        }
        let (folded, length) = (self.fold(written), written.chars().count());
        let scored = |candidate: T| {
            let text = candidate.as_ref();
            let most = (self.most_slips)(written, text);
            if text == written || text.chars().count().abs_diff(length) > most {
                return None;
            }
            let slips = strsim::osa_distance(&folded, &self.fold(text));
            (slips <= most).then_some((slips, candidate))
        };
        let close = candidates.into_iter().filter_map(scored);
        let best = close.min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())));
        best.map(|(_, candidate)| candidate)
    }

    fn fold(self, text: &str) -> Cow<'_, str> {
        match self.ignores_case {
            true => text.to_lowercase().into(),
            false => text.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Spelling;

    #[test]
    fn the_nearest_within_a_slip_in_three() {
        let closest =
            |written| Spelling::default().closest(written, ["lantern", "lamp", "damp", "of"]);
        assert_eq!(closest("latnern"), Some("lantern"));
        assert_eq!(closest("camp"), Some("damp"));
        assert_eq!(closest("lamp"), Some("damp"));
        assert_eq!([closest("on"), closest("LAMP"), closest("")], [None; 3]);
    }

    #[test]
    fn case_and_slips_can_be_forgiven() {
        let spelling = Spelling::default();
        assert_eq!(
            spelling.ignoring_case().closest("LAMP", ["lamp"]),
            Some("lamp")
        );
        assert_eq!(
            spelling.allowing(|_, _| 1).closest("on", ["of"]),
            Some("of")
        );
        assert_eq!(spelling.closest(&"a".repeat(65), ["a".repeat(64)]), None);
    }
}
