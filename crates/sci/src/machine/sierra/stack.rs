//! The two stacks that Sierra's interpreter would have: the scripts', and its own, on which it
//! nests for each call.

/// Of the scripts' stack.
pub(crate) const STACK_SIZE: usize = 4096;
/// Of the interpreter's own.
pub(crate) const NATIVE_STACK_SIZE: usize = 5120;
const NATIVE_BYTES_AT_START: usize = 78;
const NATIVE_BYTES_OF_CALL: usize = 10;
const NATIVE_BYTES_OF_SEND: usize = 26;

#[derive(Clone, Copy, Default)]
struct Level {
    /// Where the operands start.
    floor: usize,
    /// The top after the last push, which is where a callee's temporaries start.
    top: usize,
    native: usize,
}

pub(crate) struct SierraStack {
    /// By depth.
    levels: Vec<Level>,
    peak: usize,
    native_peak: usize,
}

impl SierraStack {
    pub fn new() -> Self {
        let outermost = Level {
            native: NATIVE_BYTES_AT_START,
            ..Level::default()
        };
        Self {
            levels: vec![outermost],
            peak: 0,
            native_peak: 0,
        }
    }

    /// A frame starts with so many bytes of its own.
    pub(super) fn enter(&mut self, depth: usize, bytes: usize, entry: Entry) {
        self.levels.resize(depth, Level::default());
        let caller = self.levels[depth - 1];
        let native = caller.native
            + match entry {
                Entry::Call => NATIVE_BYTES_OF_CALL,
                Entry::Send => NATIVE_BYTES_OF_SEND,
                Entry::Kernel => 0,
            };
        let floor = caller.top + bytes;
        self.levels.push(Level {
            floor,
            top: floor,
            native,
        });
        self.peak = self.peak.max(floor);
        self.native_peak = self.native_peak.max(native);
    }

    pub(super) fn push(&mut self, depth: usize, operand_bytes: usize) {
        if let Some(level) = self.levels.get_mut(depth) {
            level.top = level.floor + operand_bytes;
            self.peak = self.peak.max(level.top);
        }
    }

    pub fn peak(&self) -> usize {
        self.peak
    }

    pub(super) fn native_peak(&self) -> usize {
        self.native_peak
    }
}

/// How a frame came about.
#[derive(Clone, Copy)]
pub(in crate::machine) enum Entry {
    Call,
    Send,
    /// It holds a message from the kernel.
    Kernel,
}
