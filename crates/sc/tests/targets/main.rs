//! Building for each generation.

mod builds;
mod detection;
mod dialect;
mod layouts;
#[allow(dead_code)]
#[path = "../compiler/support.rs"]
mod support;

use std::path::PathBuf;

use sc::{Build, MemoryFiles, Request, Settings};
use sci_format::module::Module;
use sci_format::opcode::Op;
use sci_format::profile::Target;

const MARK: &str = ";;; Sierra Script 1.0\n";

/// Compiles every `.sc` among the files.
fn attempt(target: Target, files: &[(&str, &str)]) -> Build {
    let memory: MemoryFiles = files.iter().map(|it| (it.0, it.1.as_bytes())).collect();
    let scripts = files.iter().filter(|file| file.0.ends_with(".sc"));
    let request = Request {
        sources: scripts.map(|file| PathBuf::from(file.0)).collect(),
        ..Request::default()
    };
    let mut settings = Settings::default();
    settings.profile = target.profile();
    sc::compile_with(&request, &settings, &memory, &|_| {})
}

fn build(target: Target, files: &[(&str, &str)]) -> Build {
    let build = attempt(target, files);
    assert!(build.outcome.succeeded(), "{target}: {}", messages(&build));
    build
}

fn messages(build: &Build) -> String {
    support::messages(&build.outcome)
}

fn first_module(build: &Build) -> Module {
    build.module(&build.outcome.scripts[0])
}

/// The first operand of each such instruction in the first script.
fn operands(build: &Build, op: Op) -> Vec<u16> {
    let module = first_module(build);
    let found = module.instructions().filter(|it| it.1.op == op);
    found.map(|it| it.1.operands[0]).collect()
}
