//! Scripted runs of the debugger and the other tools, on optimised code.

mod commands;
mod engine;
mod lines;
mod reports;
mod shared_code;
mod support;
