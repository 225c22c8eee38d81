//! The `sc` command.

fn main() -> std::process::ExitCode {
    sc::cli::main()
}
