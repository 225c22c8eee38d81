//! How the compiler's time grows with its diagnostics and its headers.

use std::fs;

use anyhow::Result;

use super::measure::Job;
use super::{Bench, table};

const FACTOR: usize = 10;

type Files = Vec<(String, String)>;

/// What grows, its larger count, the files for a count, and whether they have errors.
type Flood = (&'static str, usize, fn(usize) -> Files, bool);

const FLOODS: [Flood; 3] = [
    ("unknown names", 9000, unknown_names, true),
    ("includes", 5000, includes, false),
    ("warnings on one line", 20_000, warnings, false),
];

pub fn measure(bench: &Bench) -> Result<()> {
    for (name, many, write, fails) in FLOODS {
        let (few, job) = (many / FACTOR, |count| job(bench, write(count), fails));
        let [large, small] = bench.compare([job(many)?, job(few)?])?;
        let (work, reference) = (format!("{many} {name}"), format!("{few} {name}"));
        table::compare(&work, large, &reference, small, Some(FACTOR as f64));
    }
    Ok(())
}

fn job(bench: &Bench, files: Files, fails: bool) -> Result<Job> {
    let folder = bench.folder()?;
    for (name, text) in files {
        fs::write(folder.join(name), text)?;
    }
    let mut sc = bench.ours.command("sc");
    // JSON has every diagnostic, with its column.
    sc.current_dir(&folder)
        .args(["*.sc", "--check", "--message-format", "json"]);
    Ok(if fails {
        Job::new(sc).failing()
    } else {
        Job::new(sc)
    })
}

/// A hundred to a script, among defines that grow with them and are spelt much alike.
fn unknown_names(count: usize) -> Files {
    let defines = (0..count / 4).map(|n| format!("(define KNOWN_{n:05} {n})\n"));
    let script = |number| {
        let names: String = (0..100)
            .map(|n| format!("KNOWS_{:05}\n", number * 100 + n))
            .collect();
        (
            format!("s{number}.sc"),
            format!("(script# {number}) (include game.sh) (procedure (P)\n{names})"),
        )
    };
    (0..count / 100)
        .map(script)
        .chain([("game.sh".into(), defines.collect())])
        .collect()
}

fn includes(count: usize) -> Files {
    let forms: String = (0..count).map(|n| format!("(include H{n}.sh)\n")).collect();
    let headers = (0..count).map(|n| (format!("h{n}.sh"), format!("(define D{n} {n})")));
    headers
        .chain([("main.sc".into(), format!("(script# 0)\n{forms}"))])
        .collect()
}

fn warnings(count: usize) -> Files {
    vec![(
        "main.sc".into(),
        format!("(script# 0) (procedure (P n) {})", "(n) ".repeat(count)),
    )]
}
