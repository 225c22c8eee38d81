//! How a game keeps its resources in files.

use super::{ResourceKey, ResourceType};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Storage {
    pub map: MapLayout,
    pub headers: Headers,
    pub methods: Methods,
    pub file_names: FileNames,
}

/// The layout of `resource.map`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapLayout {
    /// One list, with 6 bits for the volume.
    Flat,
    /// One list, with 4 bits for the volume.
    FlatWithFewVolumes,
    /// A list for each type, with entries of 6 bytes.
    Directories,
    /// A list for each type, with entries of 5 bytes, and one volume.
    DirectoriesOfOneVolume,
}

/// What stands before each resource in a volume.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Headers {
    /// 8 bytes: the type and the number share a word.
    Short,
    /// 9 bytes: the type has a byte of its own.
    Long,
    /// SCI1.1's: the same, but the stored size does not count the 4 bytes after it. Loose views,
    /// pics and palettes have longer headers too, and samples have volumes of their own.
    LongWithExactSize,
}

/// What the numbers of the compression methods mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Methods {
    /// 1 is LZW and 2 is Huffman.
    LzwFirst,
    /// 1 is Huffman, 2 to 4 are a second LZW, and 18 to 20 are PKWARE's implode.
    HuffmanFirst,
}

/// What a resource in a file of its own is called.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileNames {
    /// `script.004`
    TypeFirst,
    /// `4.scr`
    NumberFirst,
}

impl Storage {
    pub const SCI0: Self = Self {
        map: MapLayout::Flat,
        headers: Headers::Short,
        methods: Methods::LzwFirst,
        file_names: FileNames::TypeFirst,
    };

    pub(super) const SCI1_LATE: Self = Self {
        map: MapLayout::Directories,
        headers: Headers::Long,
        methods: Methods::HuffmanFirst,
        file_names: FileNames::NumberFirst,
    };

    pub(super) const SCI11: Self = Self {
        map: MapLayout::DirectoriesOfOneVolume,
        headers: Headers::LongWithExactSize,
        ..Self::SCI1_LATE
    };
}

impl FileNames {
    pub fn of(self, key: impl Into<ResourceKey>) -> String {
        let key = key.into();
        match self {
            Self::TypeFirst => key.to_string(),
            Self::NumberFirst => format!("{}.{}", key.number, key.kind.extension()),
        }
    }

    /// The resource that a file is named for, in any letter case, and the style of that name.
    pub fn recognise(name: &str) -> Option<(ResourceKey, Self)> {
        let name = name.to_ascii_lowercase();
        let (stem, extension) = name.split_once('.')?;
        if let Some(kind) = ResourceType::from_name(stem) {
            let key = kind.key(extension.parse().ok()?);
            return (key.to_string() == name).then_some((key, Self::TypeFirst));
        }
        let number: u16 = stem.parse().ok()?;
        let kind = match extension {
            "v16" => ResourceType::View,
            "p16" => ResourceType::Pic,
            _ => *(ResourceType::ALL.iter()).find(|kind| kind.extension() == extension)?,
        };
        (number.to_string() == stem).then_some((kind.key(number), Self::NumberFirst))
    }
}
