//! `cargo xtask demo`: builds the tools, compiles the console example and runs it.

use std::path::Path;

use anyhow::Result;

use crate::cargo;

const SOURCE: &str = "examples/console/hanoi.sc";
const OUTPUT: &str = "target/demo";

pub fn run() -> Result<()> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for (tool, arguments) in [
        ("sc", [SOURCE, "-l", "-v", "-o", OUTPUT].as_slice()),
        ("sci", [OUTPUT].as_slice()),
    ] {
        println!("$ {tool} {}", arguments.join(" "));
        let mut command = cargo::run_binary(tool, "dev");
        cargo::finish(command.args(arguments).current_dir(&workspace))?;
    }
    Ok(())
}
