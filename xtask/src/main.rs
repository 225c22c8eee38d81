//! Development tasks: demo, benchmarks and checks that need outside tools.

mod assets;
mod bench;
mod monkey;
mod release;
mod screens;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure speed, memory and code size against gzip, Lua and a game's own build
    Bench(bench::Options),
    /// Unpack a built game's assets, build them again, and compare pixels, words and notes
    Assets(assets::Options),
    /// Play a game with random input, and report crashes, hangs and faults
    Monkey(monkey::Options),
    /// Play the same steps in sci and in ScummVM, and compare the shots
    Screens(screens::Options),
    /// Draw every pic and cel of a game, and compare them with ScummVM's
    Gallery(screens::gallery::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(options),
        Task::Screens(options) => screens::run(&options),
        Task::Gallery(options) => screens::gallery::run(&options),
        Task::Monkey(options) => monkey::run(&options),
        Task::Assets(options) => assets::run(&options),
    }
}
