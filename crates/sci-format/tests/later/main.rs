//! The formats that came after SCI0.

mod formats;
#[allow(dead_code)]
#[path = "../damage/readers.rs"]
mod readers;
#[allow(dead_code)]
#[path = "../damage/later.rs"]
mod samples;
mod storage;
