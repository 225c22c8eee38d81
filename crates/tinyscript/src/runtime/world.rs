//! What a running program can reach outside itself.

use crate::Diagnostic;
use std::io::{BufRead, Write};

/// The surroundings that the caller gives to a run.
pub struct Host<'a> {
    pub input: &'a mut dyn BufRead,
    /// Flushed before a warning, a wait, a shell command and the end of the run.
    pub output: &'a mut dyn Write,
    pub warn: &'a mut dyn FnMut(Diagnostic),
    /// Fixes the random numbers.
    pub seed: Option<u64>,
}

/// What library functions work on.
pub struct World<'a> {
    pub host: Host<'a>,
    pub random: fastrand::Rng,
}

impl<'a> World<'a> {
    pub fn new(host: Host<'a>) -> Self {
        let random = host
            .seed
            .map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed);
        World { host, random }
    }
}
