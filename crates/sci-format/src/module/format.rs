//! The ways in which generations lay out a script. Each field varies by itself.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScriptFormat {
    pub layout: Layout,
    pub lofs: Lofs,
    /// Each export takes four bytes.
    pub wide_exports: bool,
    /// Code and objects hold twice each selector's number in `vocab.997`.
    pub doubled_selectors: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A count of variables, which all start as 0, then blocks.
    CountAndBlocks,
    /// Code and data in one list of typed blocks.
    Blocks,
    /// The code in a script resource, and the data in a heap resource.
    Split,
}

/// What the operand of `lofsa` and `lofss` is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lofs {
    /// The distance from the next instruction.
    Relative,
    /// A data address.
    Absolute,
}

/// Where an object keeps what the interpreter needs of it, as indexes of properties.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ObjectFields {
    /// The bytes that belong to an object before its address.
    pub header_size: usize,
    pub class_number: usize,
    pub superclass: usize,
    pub info: usize,
    pub name: usize,
}

impl ScriptFormat {
    pub const SCI0: Self = Self {
        layout: Layout::Blocks,
        lofs: Lofs::Relative,
        wide_exports: false,
        doubled_selectors: false,
    };

    pub const fn object_fields(self) -> ObjectFields {
        let (header_size, class_number) = match self.layout {
            Layout::Split => (0, 5),
            _ => (crate::script::OBJECT_HEADER_SIZE, 0),
        };
        ObjectFields {
            header_size,
            class_number,
            superclass: class_number + 1,
            info: class_number + 2,
            name: class_number + 3,
        }
    }

    /// The word that stands for a selector in code and objects.
    pub const fn stored_selector(self, number: u16) -> u16 {
        number << self.doubled_selectors as u16
    }

    /// The inverse of [`stored_selector`](Self::stored_selector).
    pub const fn selector_number(self, stored: u16) -> u16 {
        stored >> self.doubled_selectors as u16
    }
}
