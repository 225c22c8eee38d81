//! Programs in each language, with what they must print or complain of.

mod atto;
mod attoscript;
mod command;
mod pyscript;
mod python_expressions;
mod schiza;

use tinyscript::{Diagnostic, Host, Language, RunError, Source};

/// Errors and warnings are written `line:column: message`.
#[derive(Debug, Default)]
struct Run {
    output: String,
    warnings: Vec<String>,
    error: Option<String>,
}

fn run_with_input(language: Language, program: &str, input: &str) -> Run {
    let source = Source::decode("test", program.as_bytes()).unwrap();
    let describe = |diagnostic: Diagnostic| {
        let (line, column) = source.position(diagnostic.span);
        format!("{line}:{column}: {}", diagnostic.message)
    };
    let (mut output, mut warnings) = (Vec::new(), Vec::new());
    let host = Host {
        input: &mut input.as_bytes(),
        output: &mut output,
        warn: &mut |warning| warnings.push(describe(warning)),
        seed: Some(1),
    };
    let error = match language.compile(&source).map(|program| program.run(host)) {
        Ok(Ok(())) => None,
        Err(error) | Ok(Err(RunError::Program(error))) => Some(describe(error)),
        Ok(Err(RunError::Io(error))) => panic!("{error}"),
    };
    Run {
        output: String::from_utf8_lossy(&output).into(),
        warnings,
        error,
    }
}

fn run(language: Language, program: &str) -> Run {
    run_with_input(language, program, "")
}

#[track_caller]
fn prints(language: Language, program: &str, expected: &str) {
    let run = run(language, program);
    assert_eq!(
        (&*run.output, run.error, run.warnings),
        (expected, None, vec![]),
        "{program}"
    );
}

/// Checks that the error's place and message start with `expected`.
#[track_caller]
fn fails(language: Language, program: &str, expected: &str) {
    let error = run(language, program).error;
    assert!(
        error
            .as_ref()
            .is_some_and(|error| error.starts_with(expected)),
        "{error:?}"
    );
}

/// The different lines of an output, sorted and joined by spaces.
fn distinct(output: &str) -> String {
    let lines: std::collections::BTreeSet<_> = output.lines().collect();
    Vec::from_iter(lines).join(" ")
}
