//! The SCI0 sound sequencer and its synthesisers.
