//! Development tasks: demo, benchmarks and checks that need outside tools.

mod assets;
mod bench;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure speed, memory and code size against gzip, Lua and a game's own build
    Bench(bench::Options),
    /// Unpack a built game's assets, build them again, and compare pixels, words and notes
    Assets(assets::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(options),
        Task::Assets(options) => assets::run(&options),
    }
}
