//! Every reader survives damaged data.

mod later;
mod readers;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{RngSeed, TestRunner};

#[derive(Debug, Clone)]
enum Damage {
    Byte(u8),
    /// Counts and offsets fail at their extremes.
    Word(u16),
    Insert(Vec<u8>),
    Remove,
    Cut,
}

fn all_readers() -> impl Iterator<Item = &'static readers::Reader> {
    readers::READERS.iter().chain(later::READERS)
}

fn damage() -> impl Strategy<Value = Damage> {
    let extremes = vec![0, 1, 0xff, 0x100, 0x7fff, 0x8000, 0xfffe, 0xffff];
    prop_oneof![
        6 => any::<u8>().prop_map(Damage::Byte),
        4 => prop::sample::select(extremes).prop_map(Damage::Word),
        1 => vec(any::<u8>(), 1..9).prop_map(Damage::Insert),
        1 => Just(Damage::Remove),
        1 => Just(Damage::Cut),
    ]
}

fn apply(data: &mut Vec<u8>, place: Index, damage: Damage) {
    let at = place.index(data.len() + 1);
    let (removed, added) = match damage {
        Damage::Byte(byte) => (1, vec![byte]),
        Damage::Word(word) => (2, word.to_le_bytes().to_vec()),
        Damage::Insert(bytes) => (0, bytes),
        Damage::Remove => (1, Vec::new()),
        Damage::Cut => (data.len(), Vec::new()),
    };
    data.splice(at..data.len().min(at + removed), added);
}

#[test]
fn every_sample_is_read() {
    for reader in all_readers() {
        assert_eq!((reader.read)(&(reader.sample)()), Ok(()), "{}", reader.name);
    }
}

#[test]
fn no_reader_panics_on_a_sample_cut_short() {
    for reader in all_readers() {
        let sample = (reader.sample)();
        for length in 0..sample.len() {
            if let Err(error) = (reader.read)(&sample[..length]) {
                assert!(!error.cause.is_empty(), "{}", reader.name);
            }
        }
    }
}

#[test]
fn no_reader_panics_on_a_damaged_sample() {
    // The later formats are slower to read, for their palettes.
    let earlier = readers::READERS.iter().map(|reader| (reader, 1000));
    for (reader, cases) in earlier.chain(later::READERS.iter().map(|reader| (reader, 400))) {
        let mut runner = TestRunner::new(ProptestConfig {
            cases,
            rng_seed: RngSeed::Fixed(1988),
            failure_persistence: None,
            ..ProptestConfig::default()
        });
        let sample = (reader.sample)();
        let result = runner.run(&vec((any::<Index>(), damage()), 1..5), |damages| {
            let mut data = sample.clone();
            for (place, damage) in damages {
                apply(&mut data, place, damage);
            }
            if let Err(error) = (reader.read)(&data) {
                prop_assert!(!error.cause.is_empty());
            }
            Ok(())
        });
        result.unwrap_or_else(|failure| panic!("{}: {failure}", reader.name));
    }
}
