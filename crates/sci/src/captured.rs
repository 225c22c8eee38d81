//! Running a program with no window and no disk, to see what it prints and writes.

use sci_format::debug_info::DebugInfo;
use sci_format::resource::Resources;

use crate::host::{Capture, Console, HeadlessHost, MemoryFiles};
use crate::{Fault, Machine, Options};

/// What to run. All but the resources may be left at their defaults.
#[derive(Default)]
pub struct Run {
    pub resources: Resources,
    /// By script number, for backtraces, if the scripts come from no folder.
    pub debug_info: Vec<(u16, DebugInfo)>,
    /// Standard input.
    pub input: Vec<u8>,
    /// The save directory as the program finds it.
    pub files: MemoryFiles,
    pub options: Options,
    /// See [`Machine::limit_steps`].
    pub step_limit: Option<u64>,
}

pub struct Outcome {
    pub output: String,
    /// What the program itself wrote to standard error.
    pub errors: String,
    /// The save directory as the program left it.
    pub files: MemoryFiles,
    pub fault: Option<Fault>,
}

/// Runs a program to its end on the headless host.
pub fn run(run: Run) -> Outcome {
    let (output, errors) = (Capture::default(), Capture::default());
    let console = Console::captured(&run.input, &output, &errors);
    let host = Box::new(HeadlessHost::new(console, run.files.clone()));
    let result = Machine::new(run.resources, host, run.options).and_then(|mut machine| {
        machine.keep_code_out_of_heap();
        for (script, info) in run.debug_info {
            machine.add_debug_info(script, info);
        }
        if let Some(steps) = run.step_limit {
            machine.limit_steps(steps);
        }
        machine.run()
    });
    Outcome {
        output: output.text(),
        errors: errors.text(),
        files: run.files,
        fault: result.err(),
    }
}
