//! Runs commands in turn and takes their time and peak memory.

use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{Read, Seek};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// Untimed work before each run.
type Preparation = Box<dyn FnMut() -> std::io::Result<()>>;

pub struct Job {
    command: Command,
    status: i32,
    prepare: Preparation,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Timing {
    pub seconds: f64,
    /// User and system time, over all threads.
    pub cpu_seconds: f64,
    pub peak_bytes: u64,
}

impl Job {
    pub fn new(command: Command) -> Job {
        Job {
            command,
            status: 0,
            prepare: Box::new(|| Ok(())),
        }
    }

    pub fn before_each(self, prepare: impl FnMut() -> std::io::Result<()> + 'static) -> Job {
        Job {
            prepare: Box::new(prepare),
            ..self
        }
    }

    /// Makes every run start without the folder `output`.
    pub fn cleaning(self, output: PathBuf) -> Job {
        self.before_each(move || {
            if output.exists() {
                fs::remove_dir_all(&output)
            } else {
                Ok(())
            }
        })
    }

    /// For work whose point is its errors.
    pub fn failing(self) -> Job {
        Job { status: 1, ..self }
    }

    /// Runs once, and returns the standard output too. A failure is an error.
    pub fn run(&mut self) -> Result<(Timing, File)> {
        (self.prepare)()?;
        let program = self.command.get_program().display().to_string();
        let (mut output, mut errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
        self.command
            .stdin(Stdio::null())
            .stdout(output.try_clone()?)
            .stderr(errors.try_clone()?);
        let start = Instant::now();
        let mut child = self
            .command
            .spawn()
            .with_context(|| format!("cannot start {program}"))?;
        let ended = child.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        errors.rewind()?;
        ensure!(
            ended.status.code() == Some(self.status),
            "{program} failed ({}):\n{}",
            ended.status,
            start_of(errors)?
        );
        output.rewind()?;
        let cpu_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
        Ok((
            Timing {
                seconds,
                cpu_seconds,
                peak_bytes: ended.rusage.maxrss,
            },
            output,
        ))
    }

    /// Runs once for what it prints.
    pub fn output(&mut self) -> Result<String> {
        start_of(self.run()?.1)
    }
}

/// Only the start, because on Linux this program's peak memory is the least that a child shows.
pub fn start_of(file: File) -> Result<String> {
    const BYTES: u64 = 4096;
    let mut bytes = Vec::new();
    file.take(BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Runs the jobs in turn, so that a change in the machine's speed affects them all. The first
/// round warms the caches and does not count.
pub fn interleaved<const N: usize>(
    mut jobs: [Job; N],
    repeats: NonZeroUsize,
) -> Result<[Timing; N]> {
    let mut runs = [const { Vec::new() }; N];
    for _ in 0..=repeats.get() {
        for (job, runs) in jobs.iter_mut().zip(&mut runs) {
            runs.push(job.run()?.0);
        }
    }
    Ok(runs.map(|runs| summary(&runs[1..])))
}

/// The median times and the highest peak.
fn summary(runs: &[Timing]) -> Timing {
    let median = |of: fn(&Timing) -> f64| {
        let mut values: Vec<_> = runs.iter().map(of).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2].midpoint(values[(values.len() - 1) / 2])
    };
    Timing {
        seconds: median(|run| run.seconds),
        cpu_seconds: median(|run| run.cpu_seconds),
        peak_bytes: runs
            .iter()
            .map(|run| run.peak_bytes)
            .max()
            .unwrap_or_default(),
    }
}

#[test]
fn a_summary_has_median_times_and_the_highest_peak() {
    let run = |seconds: f64, peak_bytes| Timing {
        seconds,
        cpu_seconds: seconds * 2.0,
        peak_bytes,
    };
    let runs = [run(9.0, 1), run(1.0, 7), run(2.0, 3), run(3.0, 2)];
    assert_eq!(summary(&runs[..3]), run(2.0, 7));
    assert_eq!(summary(&runs), run(2.5, 7));
}
