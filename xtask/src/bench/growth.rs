//! How the compiler's time grows with the size of a single script.

use super::measure::Job;
use super::{Bench, Build, table};
use anyhow::Result;
use std::fs;

const FACTOR: usize = 10;

/// One script compiles in less time than the process takes to start, which would hide its growth.
const COPIES: usize = 50;

/// What grows, its smaller count, and the procedures for a count. `FACTOR` times the count must
/// still fit a script's 64 KB.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 3] = [
    ("procedures", 100, procedures),
    ("cases", 200, cases),
    ("branches", 150, branches),
];

pub fn measure(bench: &Bench) -> Result<()> {
    for (name, count, write) in SHAPES {
        let many = count * FACTOR;
        let work = format!("Scripts of {many} {name}");
        if let Some(other) = &bench.against {
            bench.contest(&work, other, |build| job(bench, build, &write(many)))?;
            continue;
        }
        let ours = |count| job(bench, &bench.ours, &write(count));
        let [large, small] = bench.compare([ours(many)?, ours(count)?])?;
        let reference = format!("{count} {name}");
        table::compare(&work, large, &reference, small, Some(FACTOR as f64));
    }
    super::floods::measure(bench)
}

fn job(bench: &Bench, build: &Build, procedures: &str) -> Result<Job> {
    let folder = bench.folder()?;
    let mut sc = build.command("sc");
    sc.current_dir(&folder).args(["-o", "out"]);
    for number in 1..=COPIES {
        let name = format!("copy{number}.sc");
        let entry =
            format!("(public Entry{number} 0)\n(procedure (Entry{number} a) (return (Work a 1)))");
        fs::write(
            folder.join(&name),
            format!("(script# {number})\n{entry}\n{procedures}"),
        )?;
        sc.arg(name);
    }
    Ok(Job::new(sc).cleaning(folder.join("out")))
}

/// Each calls the one before it, so that none is dead code.
fn procedures(count: usize) -> String {
    let procedure = |n| {
        format!(
            "(procedure (Step{n} a b) (return (+ (Step{} b a) (* a {n}))))\n",
            n - 1
        )
    };
    let steps: String = (1..count).map(procedure).collect();
    let work = format!("(procedure (Work a b) (return (Step{} a b)))", count - 1);
    format!("(procedure (Step0 a b) (return (- a b)))\n{steps}{work}\n")
}

fn cases(count: usize) -> String {
    let cases: String = (0..count)
        .map(|n| format!("\t\t({n} (+= b {}))\n", n * 7 + 3))
        .collect();
    format!("(procedure (Work a b)\n\t(switch a\n{cases}\t)\n\t(return b)\n)\n")
}

/// Short forward branches, mixed with branches to both ends of one long loop.
fn branches(count: usize) -> String {
    let branch = |n| match n % 4 {
        0 => format!("\t\t(breakif (== b {n}))\n"),
        1 => format!("\t\t(contif (== a {n}))\n"),
        _ => format!("\t\t(if (< a {n}) (+= b {n}) else (-= b a))\n"),
    };
    let branches: String = (0..count).map(branch).collect();
    format!("(procedure (Work a b)\n\t(while (-- a)\n{branches}\t)\n\t(return b)\n)\n")
}
