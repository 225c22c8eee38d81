//! Development tasks: demo, benchmarks and checks that need outside tools.

mod assets;
mod bench;
mod cargo;
mod corpus;
mod decompile;
mod demo;
mod monkey;
mod release;
mod screens;
mod syntax;

use clap::{Args, Parser};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure speed, memory and code size against gzip, Lua and a game's own build
    Bench(bench::Options),
    /// Unpack a built game's assets, build them again, and compare pixels, words and notes
    Assets(assets::Options),
    /// Compile every project under a folder, and print a table
    Corpus(corpus::Options),
    /// Decompile games, build them again, and compare how they play
    Decompile(decompile::Options),
    /// Check the syntax tree or the formatter on every source file under some folders
    Syntax(syntax::Options),
    /// Play a game with random input, and report crashes, hangs and faults
    Monkey(monkey::Options),
    /// Play the same steps in sci and in ScummVM, and compare the shots
    Screens(screens::Options),
    /// Draw every pic and cel of a game, and compare them with ScummVM's
    Gallery(screens::gallery::Options),
    /// Build the tools, compile the console example and run it
    Demo,
    /// Compare sci with Sierra's interpreter, which runs in DOSBox
    Dos(Forwarded),
    /// List the kernel calls that source uses, and say which sci lacks
    Kernel(Forwarded),
    /// Check generated programs against an evaluator of the language
    Net(Forwarded),
    /// Compare the sentence parser with ScummVM's
    Parser(Forwarded),
    /// Run the test programs in ScummVM
    Scummvm(Forwarded),
}

/// Arguments for the `conformance` package, which links the compiler and the machine.
#[derive(Args)]
#[command(disable_help_flag = true)]
struct Forwarded {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<String>,
}

impl Forwarded {
    fn run(self, task: &str, profile: &str) -> anyhow::Result<()> {
        let mut command = cargo::run_binary("conformance", profile);
        cargo::finish(command.arg(task).args(self.arguments))
    }
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(options),
        Task::Screens(options) => screens::run(&options),
        Task::Gallery(options) => screens::gallery::run(&options),
        Task::Demo => demo::run(),
        Task::Dos(arguments) => arguments.run("dos", "dev"),
        Task::Kernel(arguments) => arguments.run("kernel", "dev"),
        Task::Net(arguments) => arguments.run("net", "release"),
        Task::Parser(arguments) => arguments.run("parser", "dev"),
        Task::Scummvm(arguments) => arguments.run("scummvm", "dev"),
        Task::Corpus(options) => corpus::run(&options),
        Task::Decompile(options) => decompile::run(&options),
        Task::Syntax(options) => syntax::run(&options),
        Task::Monkey(options) => monkey::run(&options),
        Task::Assets(options) => assets::run(&options),
    }
}
