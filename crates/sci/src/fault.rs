//! Why a program stops, and where.

use std::fmt;

use sci_format::printable;
use sci_format::resource::{LoadError, ResourceError};

use crate::host::Stop;

pub type Result<T> = std::result::Result<T, Fault>;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    #[error("division by zero")]
    DivisionByZero,
    #[error("stack overflow")]
    StackOverflow,
    #[error(
        "out of heap: {wanted} bytes are wanted, {free} are free, and the largest free block has {largest}"
    )]
    OutOfHeap {
        wanted: usize,
        free: usize,
        largest: usize,
    },
    #[error("not an object: {value} (${value:04x}) was {used}")]
    NotAnObject { value: u16, used: String },
    #[error("no such selector: {object} does not understand {selector}")]
    NoSuchSelector { object: String, selector: String },
    #[error("script.{script:03} is damaged: {cause}")]
    DamagedScript { script: u16, cause: String },
    #[error("kernel call {0} is not implemented")]
    NoSuchKernelCall(String),
    #[error("the program ran past its limit of steps")]
    StepLimit,
    /// Something that only strict mode stops at.
    #[error("{0} (allowed without --strict)")]
    Lapse(String),
    #[error(transparent)]
    Host(Stop),
    /// Cuts short a [`Machine::send`](crate::Machine::send). A run goes through a restart by itself.
    #[error("the game is restarting")]
    Restart,
    /// As `Restart`.
    #[error("a saved game is being restored")]
    Restore,
    #[error("{0}")]
    Other(String),
}

/// One line of a backtrace.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Call {
    Kernel(&'static str),
    Script {
        /// `Procedure` or `Object::method`.
        routine: String,
        script: u16,
        /// Of the instruction, as the listing shows it.
        address: u16,
        /// File and line, if there is debug information.
        source: Option<(String, u32)>,
    },
}

impl fmt::Display for Call {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Kernel(name) => write!(out, "{name} (kernel)"),
            Self::Script {
                routine,
                script,
                address,
                source,
            } => {
                write!(out, "{routine} (")?;
                if let Some((file, line)) = source {
                    write!(out, "{file}:{line}, ")?;
                }
                write!(out, "script.{script:03} ${address:04x})")
            }
        }
    }
}

/// Boxed, so that a result is cheap to return.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault(Box<(Cause, Vec<Call>)>);

impl Fault {
    /// A fault with no cause of its own. The backtrace is added when the run ends.
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Cause::Other(message.into()).into()
    }

    pub fn cause(&self) -> &Cause {
        &self.0.0
    }

    /// The innermost call first.
    pub fn backtrace(&self) -> &[Call] {
        &self.0.1
    }

    pub(crate) fn with_backtrace(mut self, backtrace: Vec<Call>) -> Self {
        self.0.1 = backtrace;
        self
    }
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new((cause, Vec::new())))
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Cause::Host(stop).into()
    }
}

impl From<LoadError> for Fault {
    fn from(error: LoadError) -> Self {
        Self::new(error.to_string())
    }
}

impl From<ResourceError> for Fault {
    fn from(error: ResourceError) -> Self {
        Self::new(error.to_string())
    }
}

/// A runaway recursion is cut down to this many lines at each end.
const LINES_AT_EACH_END: usize = 20;

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", printable(&self.cause().to_string()))?;
        let runs: Vec<_> = self.backtrace().chunk_by(|a, b| a == b).collect();
        let hidden = LINES_AT_EACH_END..runs.len().saturating_sub(LINES_AT_EACH_END);
        for (index, run) in runs.iter().enumerate() {
            if !hidden.contains(&index) {
                write!(out, "\n  in {}", printable(&run[0].to_string()))?;
                if run.len() > 1 {
                    write!(out, ", {} times", run.len())?;
                }
            } else if index == hidden.start {
                let count: usize = runs[hidden.clone()].iter().map(|run| run.len()).sum();
                write!(out, "\n  ... {count} more calls ...")?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Fault {}
