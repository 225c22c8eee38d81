//! The flat 64 KB that a program sees: unused addresses, then the stack, then the heap.

pub const SIZE: usize = 0x1_0000;
/// Kernel calls take a value below this for the number of a text resource.
pub const FIRST_POINTER: u16 = 1000;
/// The string that `GetSaveDir` hands out, which games write to.
pub const SAVE_DIRECTORY: u16 = FIRST_POINTER;
/// Low, as in Sierra's interpreter, so that pointers to temporaries are positive numbers.
pub const STACK_START: u16 = 0x480;
/// Where the stack, four times Sierra's, would end if it were in one piece.
pub const STACK_END: u16 = STACK_START + 0x4000;
/// The end of the stack's own part, which is as large as Sierra's. The heap lends it the rest.
pub const SMALLEST_STACK_END: u16 = STACK_START + 0x1000;
/// $ffff is no address: it stands for "none".
pub const HEAP_END: u16 = 0xfffe;

/// This many bytes from any address on are in bounds without a check.
pub(super) const SLACK: usize = 16;
pub(super) const FEW_WORDS: usize = SLACK / 2;
pub type Bytes = [u8; SIZE + SLACK];

#[inline(always)]
pub fn word(bytes: &Bytes, address: u16) -> u16 {
    let at = usize::from(address);
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

#[inline(always)]
pub fn set_word(bytes: &mut Bytes, address: u16, value: u16) {
    let at = usize::from(address);
    bytes[at..at + 2].copy_from_slice(&value.to_le_bytes());
}

/// The address of element `index` of an array of words.
#[inline(always)]
pub fn element(array: u16, index: u16) -> u16 {
    array.wrapping_add(index.wrapping_mul(2))
}

/// A zeroed array, built on the heap.
pub fn zeroed<T: Clone + Default, const N: usize>() -> Box<[T; N]> {
    let array = vec![T::default(); N].into_boxed_slice().try_into();
    array.unwrap_or_else(|_| unreachable!("the length is N"))
}

/// Every address is valid, and whatever would reach past the end is cut short.
pub struct Memory {
    pub(super) bytes: Box<Bytes>,
    /// By word, the stack variables that were never written. Empty unless they are tracked.
    unset: Vec<bool>,
}

impl Memory {
    pub(super) fn new(track_unset: bool) -> Self {
        Self {
            bytes: zeroed(),
            unset: vec![false; if track_unset { SIZE / 2 } else { 0 }],
        }
    }

    #[inline]
    pub fn word(&self, address: u16) -> u16 {
        word(&self.bytes, address)
    }

    #[inline]
    pub fn set_word(&mut self, address: u16, value: u16) {
        set_word(&mut self.bytes, address, value);
        self.mark(address, 2, false);
    }

    /// The words from an address on, in one load.
    #[inline]
    pub(super) fn few_words(&self, address: u16) -> [u16; FEW_WORDS] {
        let (pairs, _) = self.bytes[address.into()..][..SLACK].as_chunks();
        std::array::from_fn(|index| u16::from_le_bytes(pairs[index]))
    }

    pub fn byte(&self, address: u16) -> u8 {
        self.bytes[usize::from(address)]
    }

    pub fn set_byte(&mut self, address: u16, value: u8) {
        self.set_bytes(address, &[value]);
    }

    pub fn bytes(&self, address: u16, length: usize) -> &[u8] {
        let rest = &self.bytes[address.into()..SIZE];
        &rest[..length.min(rest.len())]
    }

    pub fn set_bytes(&mut self, address: u16, bytes: &[u8]) {
        let target = self.bytes_mut(address, bytes.len());
        let length = target.len();
        target.copy_from_slice(&bytes[..length]);
    }

    fn bytes_mut(&mut self, address: u16, length: usize) -> &mut [u8] {
        self.mark(address, length, false);
        let rest = &mut self.bytes[address.into()..SIZE];
        let length = length.min(rest.len());
        &mut rest[..length]
    }

    /// The bytes up to the next NUL. A null pointer is the empty string.
    pub fn string(&self, address: u16) -> &[u8] {
        let rest = self.bytes(address, if address == 0 { 0 } else { SIZE });
        std::ffi::CStr::from_bytes_until_nul(rest).map_or(rest, std::ffi::CStr::to_bytes)
    }

    /// Writes `text` and a NUL.
    pub fn set_string(&mut self, address: u16, text: &[u8]) {
        let target = self.bytes_mut(address, text.len() + 1);
        let length = target.len() - 1;
        target[..length].copy_from_slice(&text[..length]);
        target[length] = 0;
    }

    /// The two ranges may overlap.
    pub fn copy(&mut self, from: u16, to: u16, length: usize) {
        let start = usize::from(from);
        let length = length.min(SIZE - usize::from(from.max(to)));
        self.bytes.copy_within(start..start + length, to.into());
        self.mark(to, length, false);
    }

    pub fn clear(&mut self, address: u16, length: usize) {
        self.bytes_mut(address, length).fill(0);
    }

    /// Clears variables that the program has yet to set.
    pub(super) fn reserve(&mut self, address: u16, length: usize) {
        self.clear(address, length);
        self.mark(address, length, true);
    }

    pub(super) fn is_unset(&self, address: u16) -> bool {
        self.unset.get(usize::from(address / 2)) == Some(&true)
    }

    #[inline]
    fn mark(&mut self, address: u16, length: usize, unset: bool) {
        let first = usize::from(address / 2);
        if first < self.unset.len() {
            let end = (usize::from(address) + length).div_ceil(2);
            let end = end.min(self.unset.len());
            self.unset[first..end].fill(unset);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accesses_at_the_end_are_cut_short() {
        let mut memory = Memory::new(true);
        memory.set_string(0xfffd, b"abcdef");
        assert_eq!(memory.string(0xfffd), b"ab");
        memory.set_bytes(0xfffe, b"xyz");
        assert_eq!(memory.string(0xfffd), b"axy");
        memory.copy(0xfffd, 0xffff, 100);
        assert_eq!(memory.bytes(0xfffd, 100), b"axa");
    }
}
