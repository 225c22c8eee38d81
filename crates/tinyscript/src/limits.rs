//! What a program may use before it is stopped with an error.

/// Levels of nested expressions and SCHIZA statements. The front ends recurse once a level.
pub const NESTING: usize = 250;

/// Unfinished calls or gosubs. They live on the heap, so this only has to catch endless recursion.
pub const CALL_DEPTH: usize = 200_000;

/// Bytes in one string: beyond any real use, and quick to reach by doubling.
pub const STRING_BYTES: usize = 64 << 20;

/// Bytes in all strings, hashes and call frames together, so that a runaway cannot exhaust memory.
pub const MEMORY_BYTES: usize = 512 << 20;

/// Bits in one unbounded integer. A number of this size still prints within a second.
pub const INTEGER_BITS: u64 = 1 << 20;

/// Digits after the point in a format spec. No float has more than 1,074 that are not zero.
pub const FLOAT_PRECISION: usize = 10_000;

/// Statements that AttoPlus and AttoMinus run before they assume an endless loop, by definition.
pub const ATTO_STATEMENTS: i64 = 1_000_000;
