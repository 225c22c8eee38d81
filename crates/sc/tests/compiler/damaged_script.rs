//! Decompiles a game whose script 0 is any bytes. The fuzzer uses this too.

use sci_format::resource::{ResourceType, Resources};

const SOURCE: &str = "(script# 0) (public Main 0) (local total [row 3] = [1 2 3])
    (class Lamp (properties fuel 2) (method (burn hours) (if (< 0 hours fuel) (-= fuel hours))))
    (instance torch of Lamp (method (burn) (super burn: &rest)))
    (procedure (Main &tmp i)
        (for ((= i 0)) (< i 3) ((++ i))
            (switch [row i] (1 (continue)) (2 (torch burn: i)) (else (breakif (or total i))))
            (+= total (StrLen {text}))))";

fn game() -> Resources {
    let request = sc::Request {
        sources: vec!["main.sc".into()],
        ..Default::default()
    };
    sc::compile(&request, &sc::MemoryFiles::from_iter([("main.sc", SOURCE)])).resources()
}

pub fn sample() -> Vec<u8> {
    game().load(ResourceType::Script.key(0)).unwrap()
}

/// Whether it comes back as source. If it does not, a reason is given.
pub fn decompiles(script: &[u8]) -> bool {
    let mut game = game();
    game.put(ResourceType::Script.key(0), script);
    sc::decompile::game(&game, None).is_ok_and(|done| {
        assert_eq!(done.scripts + done.left.len(), 1);
        assert!((done.left.iter().chain(&done.assembly)).all(|(_, reason)| !reason.is_empty()));
        done.scripts == 1
    })
}
