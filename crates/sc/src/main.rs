//! The `sc` command.

// A build is many small allocations on several threads, which system allocators do slowly.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    sc::cli::main()
}
