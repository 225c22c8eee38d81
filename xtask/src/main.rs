//! Development tasks: demo, benchmarks and checks that need outside tools.

fn main() {}
