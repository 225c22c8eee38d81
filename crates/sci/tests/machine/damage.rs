//! Whatever is in a script, running it ends in a result or a fault.

use sci::machine::Random;
use sci::{Execution, Options, Run};
use sci_format::resource::{Kind, ResourceId};

use crate::agreement::{generate, seeds};

#[test]
fn damaged_scripts_never_panic() {
    let mut faults = 0;
    for seed in seeds(0..150) {
        let (mut resources, mut random) = (generate(seed), Random::new(seed));
        let id = ResourceId::new(Kind::Script, random.below(4) as u16 / 3);
        let mut data = resources.read(id).unwrap();
        for _ in 0..1 << random.below(6) {
            let at = random.below(data.len() as u32) as usize;
            data[at] = random.below(256) as u8;
        }
        resources.insert(id, data);
        for (execution, strict) in [(Execution::Fast, false), (Execution::Plain, seed % 2 == 0)] {
            let outcome = sci::run(Run {
                resources: resources.clone(),
                options: Options {
                    execution,
                    strict,
                    seed,
                },
                step_limit: Some(0),
                ..Run::default()
            });
            faults += usize::from(outcome.fault.is_some());
        }
    }
    assert!(faults > 0);
}
