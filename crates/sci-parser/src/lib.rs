//! The SCI0 sentence parser and word-string matcher.
