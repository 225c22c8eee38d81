//! Prints the results as a Markdown table, a row at a time.

use super::measure::Timing;

const MEGABYTE: f64 = 1e6;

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
    let ratio = ours.seconds / reference.seconds;
    print([
        work,
        &milliseconds(ours),
        &format!("{name}, {}", milliseconds(reference)),
        &format!("{ratio:.3}"),
        &format!("{:.3}", ours.cpu_seconds / reference.cpu_seconds),
        &format!("{:.1} / {:.1}", megabytes(ours), megabytes(reference)),
        &most.map(|most| verdict(ratio, most)).unwrap_or_default(),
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
