//! A build over an output folder whose record is any bytes. The fuzzer uses this too.

pub const SAMPLE: &[u8] = include_bytes!("fixtures/v1/sc-files.json");

/// Whatever the record says, a build changes nothing outside its output folder.
pub fn build_over(record: &[u8]) {
    let files = sc::MemoryFiles::from_iter([
        ("p/Main.sc", &b"(script# 0)"[..]),
        ("out/sc-files.json", record),
        ("out/text.001", b"\x83\0Gone\0"),
    ]);
    let built = sc::project::build(&sc::project::Job::new(["p"], "out"), &files);
    let Some(changes) = built.changes else {
        return assert!(built.diagnostics.iter().any(sc::Diagnostic::is_error));
    };
    let written = changes.writes.iter().map(|(name, _)| name);
    assert!((written.chain(&changes.removals)).all(|name| !name.contains(['/', '\\'])));
}
