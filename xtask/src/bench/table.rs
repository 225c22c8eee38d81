//! Prints the results as a Markdown table, a row at a time.

use super::measure::Timing;

const MEGABYTE: f64 = 1e6;
const MOST_OF_OTHER_BUILD: f64 = 1.05;

pub fn heading() {
    print([
        "Work",
        "Ours",
        "Reference",
        "Ratio",
        "CPU ratio",
        "Peak MB",
        "Target",
    ]);
    print(["---"; 7]);
}

pub fn print(cells: [&str; 7]) {
    let [work, ours, reference, ratio, cpu_ratio, peak, target] = cells;
    println!(
        "| {work:<32} | {ours:>10} | {reference:<26} | {ratio:>6} | {cpu_ratio:>9} | {peak:>12} | {target:<17} |"
    );
}

/// A row for two timings. The target is the `most` that their ratio may be.
pub fn compare(work: &str, ours: Timing, name: &str, reference: Timing, most: Option<f64>) {
    let target = most.map(|most| verdict(ours.seconds / reference.seconds, most));
    row(work, ours, name, reference, &target.unwrap_or_default());
}

/// A row for two builds. Its target is for CPU time, which other work on the machine changes least.
pub fn contest(work: &str, ours: Timing, theirs: Timing) {
    let verdict = verdict(ours.cpu_seconds / theirs.cpu_seconds, MOST_OF_OTHER_BUILD);
    row(work, ours, "other build", theirs, &format!("CPU {verdict}"));
}

fn row(work: &str, ours: Timing, name: &str, reference: Timing, target: &str) {
    let ratio = ours.seconds / reference.seconds;
    print([
        work,
        &milliseconds(ours),
        &format!("{name}, {}", milliseconds(reference)),
        &format!("{ratio:.3}"),
        &format!("{:.3}", ours.cpu_seconds / reference.cpu_seconds),
        &format!("{:.1} / {:.1}", megabytes(ours), megabytes(reference)),
        target,
    ]);
}

pub fn verdict(figure: f64, most: f64) -> String {
    format!(
        "<= {most}: {}",
        if figure <= most { "met" } else { "MISSED" }
    )
}

pub fn megabytes(timing: Timing) -> f64 {
    timing.peak_bytes as f64 / MEGABYTE
}

fn milliseconds(timing: Timing) -> String {
    format!("{:.1} ms", timing.seconds * 1000.0)
}
