//! What a compiled script looks like in each generation.

use sci_format::module::{Datum, Export};
use sci_format::opcode::Op;
use sci_format::profile::Target::{self, *};

use crate::{attempt, build, first_module, messages, operands};

const SOURCE: &str = r#"(script# 0) (public game 0 Helper 2)
    (local greeting = "hi")
    (class Base (properties x 7) (method (play) (DeleteKey "inline" game)))
    (instance game of Base (properties x 9))
    (procedure (Helper) 5)"#;

fn word(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

#[test]
fn each_target_has_its_own_numbers() {
    // `x`, `play`, `DeleteKey`, and the words of an object that has one property.
    for (target, x, play, delete_key, words) in [
        (Sci0Early, 8, 84, 0x3f, 5),
        (Sci0, 4, 42, 0x3f, 5),
        (Sci01, 4, 42, 0x3b, 5),
        (Sci1Ega, 4, 42, 0x3b, 5),
        (Sci1Early, 4, 42, 0x3b, 5),
        (Sci1Middle, 4, 42, 0x3b, 5),
        (Sci1Late, 4, 42, 0x3b, 5),
        (Sci11, 1, 39, 0x3b, 10),
    ] {
        let build = build(target, &[("main.sc", SOURCE)]);
        let module = first_module(&build);
        let class = module.object_named(b"Base").unwrap();
        assert_eq!(class.selectors.last(), Some(&x), "{target}");
        assert_eq!(class.methods[0].selector, play, "{target}");
        assert_eq!(operands(&build, Op::Callk), [delete_key], "{target}");
        let game = module.object_named(b"game").unwrap();
        assert_eq!((game.values.len(), game.values[words - 1]), (words, 9));
        assert!(matches!(
            module.exports[..],
            [Export::Data(at), Export::Gap, Export::Routine(_)] if at == game.address
        ));
    }
}

#[test]
fn lofs_is_relative_until_middle_sci1() {
    for &target in Target::ALL {
        let module = first_module(&build(target, &[("main.sc", SOURCE)]));
        let mut loads =
            (module.instructions()).filter(|it| matches!(it.1.op, Op::Lofsa | Op::Lofss));
        let (address, load) = loads.next().unwrap();
        let place = match target >= Sci1Middle {
            true => load.operands[0],
            false => load.target(address).unwrap(),
        };
        assert_eq!(
            module.datum_at(place),
            Some(Datum::String(b"inline")),
            "{target}"
        );
    }
}

#[test]
fn exports_are_wide_in_middle_and_late_sci1() {
    const EXPORTS_BLOCK: u16 = 7;
    for (target, size) in [(Sci1Early, 12), (Sci1Middle, 18), (Sci1Late, 18)] {
        let build = build(target, &[("main.sc", SOURCE)]);
        let (data, mut at) = (&build.outcome.scripts[0].data, 0);
        while word(data, at) != EXPORTS_BLOCK {
            at += usize::from(word(data, at + 2));
        }
        assert_eq!(word(data, at + 2), size, "{target}");
    }
}

#[test]
fn sci11_keeps_its_data_in_a_heap() {
    let build = build(Sci11, &[("main.sc", SOURCE)]);
    let (script, heap) = (&build.outcome.scripts[0].data, &build.heaps[&0]);
    assert_eq!([2, 4, 6].map(|at| word(script, at)), [0, 0, 3]);
    let game = usize::from(word(script, 8));
    // Its mark, size, class number, superclass and -info-.
    let fields = [0, 1, 5, 6, 7].map(|index| word(heap, game + 2 * index));
    assert_eq!(fields, [0x1234, 10, 0xffff, 0, 0]);
    assert_eq!(word(heap, 2), 1);
    assert!(heap[usize::from(word(heap, 4))..].starts_with(b"hi\0"));
    let relocations = |bytes: &[u8]| {
        let table = usize::from(word(bytes, 0));
        let entries = 1..=usize::from(word(bytes, table));
        (entries.map(|index| word(bytes, table + 2 * index))).collect::<Vec<_>>()
    };
    // The exported object and two operands; the local and two names.
    assert!(relocations(script).contains(&8) && relocations(script).len() == 3);
    assert!(relocations(heap).contains(&4) && relocations(heap).len() == 3);
}

#[test]
fn early_sci0_stores_its_initial_values_by_code() {
    let source = "(script# 1) (public Get 0) (local a = 1234 b) (procedure (Get) (return a))";
    let early = build(Sci0Early, &[("a.sc", source)]);
    assert_eq!(word(&early.outcome.scripts[0].data, 0), 3);
    assert_eq!(operands(&early, Op::Ldi), [1234, 1]);
    assert_eq!(operands(&early, Op::Call).len(), 1);

    let plain = build(Sci0Early, &[("a.sc", &source.replace(" = 1234", ""))]);
    assert_eq!(word(&plain.outcome.scripts[0].data, 0), 2);
    assert!(operands(&plain, Op::Call).is_empty());
    let late = build(Sci0, &[("a.sc", source)]);
    assert_eq!(first_module(&late).initial_values(), [1234, 0]);
}

#[test]
fn script_numbers_reach_as_far_as_the_map() {
    for &target in Target::ALL {
        for (number, first) in [(999, Sci0Early), (2047, Sci01), (4561, Sci1Late)] {
            let far = format!("(script# {number}) (public Far 0) (procedure (Far) 1)");
            let main = "(script# 0) (use far) (public Main 0) (procedure (Main) (Far))";
            let build = attempt(target, &[("main.sc", main), ("far.sc", &far)]);
            if target >= first {
                assert_eq!(operands(&build, Op::Calle), [number], "{target}");
            } else {
                assert_eq!(build.outcome.diagnostics.len(), 1);
                assert!(messages(&build).contains(&format!("`--target {first}`")));
            }
        }
    }
}
