//! SCI0's LZW, the one method that a game may need in order to be recognised.

use std::collections::HashMap;

use super::decompress::{LZW_END, LZW_FIRST_PHRASE, LZW_MAX_WIDTH, LZW_MIN_WIDTH, LZW_RESET};

#[derive(Default)]
struct Codes {
    bytes: Vec<u8>,
    bit_count: usize,
    /// Since the last reset. Each adds a phrase, so this decides the width.
    sent: usize,
}

impl Codes {
    fn put(&mut self, code: usize) {
        let width = ((LZW_END + self.sent).ilog2() + 1).clamp(LZW_MIN_WIDTH, LZW_MAX_WIDTH);
        for place in 0..width {
            self.bytes.resize(self.bit_count / 8 + 1, 0);
            self.bytes[self.bit_count / 8] |=
                (code >> place & 1).to_le_bytes()[0] << (self.bit_count % 8);
            self.bit_count += 1;
        }
        self.sent = if code == LZW_RESET { 0 } else { self.sent + 1 };
    }
}

pub fn lzw(data: &[u8]) -> Vec<u8> {
    let mut codes = Codes::default();
    let mut phrases: HashMap<(usize, u8), usize> = HashMap::new();
    let mut bytes = data.iter().copied();
    if let Some(first) = bytes.next() {
        let mut phrase = usize::from(first);
        for byte in bytes {
            if let Some(&longer) = phrases.get(&(phrase, byte)) {
                phrase = longer;
                continue;
            }
            let next_code = LZW_FIRST_PHRASE + phrases.len();
            phrases.insert((phrase, byte), next_code);
            codes.put(phrase);
            if next_code + 1 == 1 << LZW_MAX_WIDTH {
                codes.put(LZW_RESET);
                phrases.clear();
            }
            phrase = byte.into();
        }
        codes.put(phrase);
    }
    codes.put(LZW_END);
    codes.bytes
}
