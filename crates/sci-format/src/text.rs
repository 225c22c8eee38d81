//! Text resources: NUL-terminated strings, one after another, in the game's code page.

use crate::{FormatError, Result};

/// The strings in order. A last string without its NUL still counts, as it did for Sierra's engine.
pub fn strings(data: &[u8]) -> impl Iterator<Item = &[u8]> {
    let terminated = data.split_inclusive(|&byte| byte == 0);
    terminated.map(|string| string.strip_suffix(&[0]).unwrap_or(string))
}

pub fn string(data: &[u8], index: usize) -> Option<&[u8]> {
    strings(data).nth(index)
}

pub fn write<S: AsRef<[u8]>>(strings: impl IntoIterator<Item = S>) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    for (index, string) in strings.into_iter().enumerate() {
        if string.as_ref().contains(&0) {
            let cause = format!("string {index} contains a NUL, which would end it");
            return Err(FormatError::new(data.len(), cause));
        }
        data.extend_from_slice(string.as_ref());
        data.push(0);
    }
    Ok(data)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn empty_strings_keep_their_places() {
        let data = write(["one", "", "three"]).unwrap();
        assert_eq!(data, b"one\0\0three\0");
        assert_eq!(strings(&data).count(), 3);
        assert_eq!(string(&data, 2), Some(&b"three"[..]));
        assert_eq!(string(&data, 3), None);
    }

    #[test]
    fn the_last_nul_may_be_absent() {
        assert_eq!(string(b"a\0b", 1), Some(&b"b"[..]));
        assert_eq!(strings(b"").count(), 0);
    }

    #[test]
    fn a_nul_inside_a_string_is_refused() {
        assert!(write(["a\0b"]).is_err());
    }
}
