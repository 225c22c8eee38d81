//! Checks the compiler and the machine against what programs should print: the written ones of
//! `programs/`, and generated ones. `docs/testing.md` describes both.

pub mod dos;
mod expectation;
pub mod interpreter;
pub mod kernel_use;
mod launcher;
pub mod net;
pub mod parser;
pub mod program;
pub mod scummvm;
pub mod scummvm_check;
mod stand_ins;
pub mod toolchain;
pub mod workers;
