//! The machine, on assembled bytecode. Every program runs on both paths.

mod agreement;
mod assembler;
mod command;
mod damage;
mod execution;
mod kernel;
mod outputs;
mod pausing;
mod saves;

use sci::host::{Files, MemoryFiles};
use sci::{Execution, Options, Outcome, Run};

use assembler::{Script, game};

/// A script in which the instruction `show` prints the accumulator and a space.
fn script(code: &str) -> Script {
    let code = code.replace("show", "sag 99; push0; call print 0");
    let print = "print:; link 4; pushi 3; lea 4 0; push; lofss number; lsg 99; callk Format 6
                 push2; push1; push; callk FPuts 4; ret";
    Script::new(&format!("{code}; ret; {print}")).string("number", "%d ")
}

fn copy(files: &MemoryFiles) -> MemoryFiles {
    let mut copy = MemoryFiles::default();
    for name in files.list() {
        copy.write(&name, &files.read(&name).unwrap()).unwrap();
    }
    copy
}

fn run_with(scripts: &[Script], input: &str, files: &MemoryFiles) -> Outcome {
    let [fast, plain] = [Execution::Fast, Execution::Plain].map(|execution| {
        sci::run(Run {
            resources: game(scripts),
            input: input.into(),
            files: copy(files),
            options: Options {
                execution,
                ..Options::default()
            },
            step_limit: Some(1 << 20),
            ..Run::default()
        })
    });
    assert_eq!((&fast.output, &fast.errors), (&plain.output, &plain.errors));
    assert_eq!(fast.fault, plain.fault);
    fast
}

fn run(scripts: &[Script]) -> Outcome {
    run_with(scripts, "", &MemoryFiles::default())
}

#[track_caller]
fn output(scripts: &[Script]) -> String {
    let outcome = run(scripts);
    assert_eq!(outcome.fault.map(|fault| fault.to_string()), None);
    outcome.output.trim_end().into()
}

#[track_caller]
fn fault(scripts: &[Script]) -> String {
    run(scripts).fault.expect("a fault").to_string()
}

#[track_caller]
fn strict_cause(scripts: &[Script]) -> Option<String> {
    let outcome = sci::run(Run {
        resources: game(scripts),
        options: Options {
            strict: true,
            ..Options::default()
        },
        ..Run::default()
    });
    outcome.fault.map(|fault| fault.cause().to_string())
}
