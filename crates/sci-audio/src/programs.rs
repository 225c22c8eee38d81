//! Which General MIDI instrument stands for each program of a score.

/// The most that a score can name.
const PROGRAMS: usize = 128;

/// The nearest General MIDI program to each of the MT-32's own timbres.
#[rustfmt::skip]
const NEAREST_TO_MT32: [u8; PROGRAMS] = [
    0, 0, 1, 4, 4, 5, 5, 3,                 // pianos
    16, 17, 18, 16, 19, 19, 20, 21,         // organs
    6, 6, 6, 7, 7, 7, 8, 8,                 // harpsichords, clavinets, celestas
    62, 63, 62, 63, 38, 39, 38, 39,         // synthetic brass and basses
    88, 89, 52, 92, 97, 99, 98, 14,         // pads
    54, 98, 96, 68, 95, 81, 87, 80,         // effects
    48, 49, 48, 45, 40, 40, 42, 42,         // strings
    43, 46, 46, 24, 25, 26, 27, 104,        // contrabass, harps, guitars, sitar
    32, 32, 33, 34, 36, 37, 35, 35,         // basses
    73, 73, 72, 72, 74, 75, 64, 65,         // flutes, saxophones
    66, 67, 71, 71, 68, 69, 70, 22,         // reeds
    56, 56, 57, 57, 60, 60, 58, 61,         // brass
    61, 11, 11, 12, 112, 9, 14, 13,         // mallets
    12, 107, 111, 77, 78, 78, 76, 76,       // Japanese instruments, whistles
    47, 117, 117, 118, 118, 116, 116, 119,  // drums
    115, 112, 55, 124, 123, 13, 112, 75,    // percussion and noises
];

/// For a game's own timbres, whose names are all that tells what they sound like.
#[rustfmt::skip]
const BY_NAME: [(&str, u8); 32] = [
    ("pian", 0), ("pno", 0), ("harps", 6), ("harp", 46), ("org", 19), ("pizz", 45), ("str", 48),
    ("viol", 40), ("cell", 42), ("bassoon", 70), ("bass", 32), ("guit", 24), ("gtr", 24),
    ("flut", 73), ("clar", 71), ("oboe", 68), ("sax", 65), ("trump", 56), ("tromb", 57),
    ("horn", 60), ("hrn", 60), ("bras", 61), ("chor", 52), ("choir", 52), ("bell", 14),
    ("timp", 47), ("pad", 89), ("fant", 88), ("bird", 123), ("wind", 122), ("gun", 127), ("expl", 127),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Substitute {
    pub program: u8,
    /// In semitones.
    pub shift: i8,
}

/// By the score's program. One with no substitute is not played.
#[derive(Debug, Clone)]
pub(crate) struct Programs {
    pub substitutes: [Option<Substitute>; PROGRAMS],
    /// How far the wheel bends.
    pub bend_semitones: u8,
}

fn unshifted(program: u8) -> Option<Substitute> {
    Some(Substitute { program, shift: 0 })
}

impl Programs {
    pub fn general_midi() -> Self {
        Self {
            substitutes: std::array::from_fn(|program| unshifted(program as u8)),
            bend_semitones: 2,
        }
    }

    /// From `patch.004`, if it is Sierra's table for General MIDI: programs, shifts, more tables,
    /// and counted bytes for the synthesiser.
    pub fn from_table(patch: &[u8]) -> Option<Self> {
        const COUNT_AT: usize = 1153;
        let (count, bytes) = patch.get(COUNT_AT..)?.split_first_chunk()?;
        let substitute = |index: usize| {
            let (program, shift) = (patch[index], patch[PROGRAMS + index] as i8);
            (usize::from(program) < PROGRAMS).then_some(Substitute { program, shift })
        };
        (usize::from(u16::from_le_bytes(*count)) == bytes.len()).then(|| Self {
            substitutes: std::array::from_fn(substitute),
            bend_semitones: 12,
        })
    }

    /// From `patch.001`, which sets up the MT-32: 48 programs, counted timbres, and perhaps a mark
    /// and 48 more programs. What it lacks is as in a new MT-32.
    pub fn from_mt32_setup(patch: &[u8]) -> Self {
        const PROGRAMS_AT: usize = 107;
        const GROUP: usize = 48;
        const RECORD_SIZE: usize = 8;
        const TIMBRES_AT: usize = PROGRAMS_AT + GROUP * RECORD_SIZE + 1;
        const TIMBRE_SIZE: usize = 246;
        const NO_SHIFT: i16 = 24;
        let timbres = usize::from(*patch.get(TIMBRES_AT - 1).unwrap_or(&0));
        let more = patch.get(TIMBRES_AT + timbres * TIMBRE_SIZE..);
        let more = more.and_then(|it| it.strip_prefix(&[0xab, 0xcd]));
        let groups = [patch.get(PROGRAMS_AT..), more].into_iter().flatten();
        let records = groups.flat_map(|it| it.chunks_exact(RECORD_SIZE).take(GROUP));
        let own_timbre = |number: usize| {
            let name = patch.get(TIMBRES_AT + number * TIMBRE_SIZE..)?.get(..10)?;
            let name = String::from_utf8_lossy(name).to_lowercase();
            BY_NAME.iter().find(|it| name.contains(it.0)).map(|it| it.1)
        };
        let mut substitutes = NEAREST_TO_MT32.map(unshifted);
        for (substitute, record) in substitutes.iter_mut().zip(records) {
            let number = usize::from(record[1] & 63);
            let program = match record[0] {
                group @ (0 | 1) => Some(NEAREST_TO_MT32[64 * usize::from(group) + number]),
                2 => own_timbre(number),
                _ => None,
            };
            let shift = (i16::from(record[2]) - NO_SHIFT).min(NO_SHIFT) as i8;
            *substitute = program.map(|program| Substitute { program, shift });
        }
        Self {
            substitutes,
            bend_semitones: 12,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_setup_names_presets_and_timbres_of_its_own() {
        let mut patch = vec![0; 492 + 246];
        patch[107..123].copy_from_slice(&[1, 8, 36, 0, 0, 0, 0, 0, 2, 0, 24, 0, 0, 0, 0, 0]);
        patch[491..502].copy_from_slice(b"\x01FrHorn1MS2");
        let programs = Programs::from_mt32_setup(&patch).substitutes;
        let found = [0, 1, 88].map(|it| programs[it].map(|it| (it.program, it.shift)));
        assert_eq!(found, [Some((73, 12)), Some((60, 0)), Some((56, 0))]);
    }
}
