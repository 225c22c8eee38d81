//! Tells the later formats apart by their first bytes, since games mix them.

/// The size of the header, less this word, is 14 or more; the sizes of two records follow at 12.
pub fn is_sci11_view(data: &[u8]) -> bool {
    let version_is_1 = data.get(4..6) == Some(&[1, 0]);
    let record_sizes = matches!(data.get(12..14), Some([16..=32, 32..=64]));
    matches!(data, [14..=32, 0, ..]) && record_sizes && version_is_1
}

/// The size of the header, where an earlier pic has a drawing command.
pub fn is_sci11_pic(data: &[u8]) -> bool {
    data.starts_with(&[0x26, 0])
}

/// A table that maps each colour to itself; a few games leave it all 0.
pub fn is_sci1_palette(data: &[u8]) -> bool {
    let is_blank = || data[..256].iter().all(|&byte| byte == 0);
    data.len() >= 256 + 4 + 4 * 256 && (data.starts_with(&[0, 1]) || is_blank())
}

/// The count of colours and their form account for the size, to within some padding.
pub fn is_sci11_palette(data: &[u8]) -> bool {
    let Some(&[low, high, _, form @ (0 | 1)]) = data.get(29..33) else {
        return false;
    };
    let count = usize::from(u16::from_le_bytes([low, high]));
    let size = 37 + count * usize::from(4 - form);
    (1..=256).contains(&count) && (size..size + 8).contains(&data.len())
}
