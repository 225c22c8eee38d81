//! What the debugger tells of a running program.

use super::{Position, Value};
use crate::{Fault, Pause};

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The program can be looked at and changed, until it is resumed. There is at least one reason.
    Stopped(Vec<Reason>),
    /// A disabled watchpoint has been removed, and the program goes on.
    Passed(Reason),
    /// A point with a [message](super::Trigger::message) was hit.
    Logged {
        point: u32,
        text: String,
    },
    Traced(Traced),
    /// Why a script that has begun to run has no source. Each is given once.
    Warning(String),
    /// The machine has paused for its host.
    Paused(Pause),
    Ended,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The program's first instruction is next.
    Entry,
    Step,
    /// The frame that was to be finished is gone. It has no value if it was abandoned.
    Finished(Option<Value>),
    #[non_exhaustive]
    Breakpoint {
        point: u32,
        /// At a kernel call: that, with its arguments.
        call: Option<String>,
    },
    #[non_exhaustive]
    Watchpoint {
        point: u32,
        changes: Vec<Change>,
        /// The instruction that made them. `None` is a restart or a restore.
        by: Option<Position>,
    },
    /// What was watched is gone, and so the point is removed.
    #[non_exhaustive]
    WatchEnded {
        point: u32,
        why: &'static str,
        was_enabled: bool,
    },
    /// A condition that cannot be worked out counts as met, so that the user learns of it.
    #[non_exhaustive]
    ConditionFailed {
        condition: String,
        message: String,
    },
    /// The program has called `SetDebug`.
    SetDebug,
    Interrupt,
    /// However it is resumed, the run ends with this.
    Fault(Fault),
}

/// Of one watched word.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    pub name: String,
    pub from: String,
    pub to: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Traced {
    /// `depth` is the number of running calls.
    #[non_exhaustive]
    Send { depth: usize, text: String },
    #[non_exhaustive]
    Kernel { depth: usize, text: String },
    /// The player's line, and what it was understood as.
    #[non_exhaustive]
    Parse {
        line: String,
        sentence: Option<String>,
    },
    #[non_exhaustive]
    Said {
        word_string: String,
        at: Position,
        matches: bool,
        claims: bool,
    },
}
