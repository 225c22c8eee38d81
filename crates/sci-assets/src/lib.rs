//! SCI0 resources to and from text, PNG and MIDI files.

pub mod vocabulary;
