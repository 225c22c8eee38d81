//! One test for each program under `programs/`, in every generation that it suits.

use libtest_mimic::{Arguments, Trial};

fn main() -> anyhow::Result<()> {
    let trials = conformance::program::all()?.into_iter().map(|program| {
        let name = program.name.clone();
        Trial::test(name, move || {
            let checked = program.check().and_then(|()| program.check_other_targets());
            checked.map_err(|error| format!("{error:#}").into())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit()
}
