//! `vocab.txt` and the bundled vocabulary.

mod format;
mod sentences;
