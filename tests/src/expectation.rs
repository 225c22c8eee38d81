//! What the comments of a test program say about it.

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow, bail};
use sci_format::profile::Target;

#[derive(Debug, Default)]
pub struct Expectation {
    pub output: String,
    pub input: String,
    /// Each as `file:line: error: text` or `file:line: warning: text`, the text a pattern.
    pub diagnostics: Vec<String>,
    /// Patterns for the cause, then for each line of the backtrace.
    pub fault: Vec<String>,
    pub options: sc::Options,
    /// The sources of each run of the compiler, if one run does not build them all.
    pub builds: Vec<Vec<String>>,
    /// The first generation for which ScummVM cannot run it.
    pub sci_only_from: Option<Target>,
    pub is_not_for_dos: bool,
    /// The generations for which the program is written, if not all.
    pub targets: Option<RangeInclusive<Target>>,
}

impl Expectation {
    pub fn read(&mut self, file: &str, source: &str) -> Result<()> {
        for (index, line) in source.lines().enumerate() {
            let comments = line.match_indices("; ").map(|(at, _)| &line[at + 2..]);
            let mut directives =
                comments.map(|comment| comment.split_once(' ').unwrap_or((comment, "")));
            let Some((name, text)) = directives.find(|it| is_directive(it.0)) else {
                continue;
            };
            match name {
                "=>" => self.output += &format!("{text}\n"),
                "input:" => self.input += &format!("{text}\n"),
                "fault:" => self.fault.push(text.to_owned()),
                "options:" => self.read_options(text)?,
                "build:" => self
                    .builds
                    .push(text.split(' ').map(String::from).collect()),
                "targets:" => self.targets = Some(targets(text)?),
                "not-in-dos:" => self.is_not_for_dos = true,
                "sci-only:" => self.sci_only_from = Some(first_target(text)?),
                _ => (self.diagnostics).push(format!("{file}:{}: {name} ... {text}", index + 1)),
            }
        }
        Ok(())
    }

    fn read_options(&mut self, text: &str) -> Result<()> {
        let mut words = text.split_whitespace();
        while let Some(option) = words.next() {
            let value = if matches!(option, "-I" | "-D") {
                words.next()
            } else {
                None
            };
            match (option, value) {
                ("--sierra", _) => self.options.sierra = true,
                ("-n", _) => self.options.auto_name = false,
                ("-I", Some(folder)) => self.options.include_folders.push(folder.into()),
                ("-D", Some(define)) => {
                    let (name, value) = define.split_once('=').unwrap_or((define, "1"));
                    self.options.defines.push((name.into(), value.into()));
                }
                _ => bail!("a test cannot take the option {option}"),
            }
        }
        Ok(())
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics
            .iter()
            .any(|it| it.contains(": error: ... "))
    }

    pub fn check_output(&self, output: &str) -> Result<()> {
        same_output(&self.output, output)
    }
}

/// From `FIRST to LAST`, which a reason may follow after a comma.
fn targets(text: &str) -> Result<RangeInclusive<Target>> {
    let range = text.split(',').next().unwrap_or(text);
    let (first, last) = range.split_once(" to ").unwrap_or((range, range));
    let target = |name: &str| name.parse().map_err(|it: String| anyhow!(it));
    Ok(target(first)?..=target(last)?)
}

/// From `from TARGET, reason`. A reason alone holds for all.
fn first_target(text: &str) -> Result<Target> {
    let range = text.strip_prefix("from ").map(targets).transpose()?;
    Ok(range.map_or(Target::ALL[0], |it| *it.start()))
}

fn is_directive(word: &str) -> bool {
    let names = [
        "=>",
        "input:",
        "error:",
        "warning:",
        "fault:",
        "options:",
        "build:",
        "sci-only:",
        "not-in-dos:",
        "targets:",
    ];
    names.contains(&word)
}

pub fn same_output(expected: &str, actual: &str) -> Result<()> {
    let [mut expected, mut actual] = [expected, actual].map(|text| text.split_inclusive('\n'));
    for line in 1.. {
        match (expected.next(), actual.next()) {
            (None, None) => break,
            (Some(wanted), Some(found)) if wanted == found => {}
            (wanted, found) => {
                let show =
                    |line: Option<&str>| line.map_or("nothing".into(), |it| format!("{it:?}"));
                bail!(
                    "output line {line}: expected {}, found {}",
                    show(wanted),
                    show(found)
                );
            }
        }
    }
    Ok(())
}

/// Each line must contain its pattern, in which ` ... ` stands for any text.
pub fn match_lines(patterns: &[String], lines: &[String]) -> Result<()> {
    let matches = |(pattern, line): (&String, &String)| {
        let mut parts = pattern.split(" ... ");
        let rest = parts.try_fold(line.as_str(), |rest, part| Some(rest.split_once(part)?.1));
        rest.is_some()
    };
    if patterns.len() != lines.len() || !patterns.iter().zip(lines).all(matches) {
        bail!(
            "expected:\n  {}\nfound:\n  {}",
            patterns.join("\n  "),
            lines.join("\n  ")
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_extra_and_unended_lines_fail() {
        assert!(same_output("1\n2\n", "1\n2\n").is_ok());
        for actual in ["1\n", "1\n2\n3\n", "1\n2", "1\n3\n"] {
            assert!(same_output("1\n2\n", actual).is_err(), "{actual:?}");
        }
    }

    #[test]
    fn the_parts_of_a_pattern_match_in_order() {
        let pattern = ["one ... two".to_owned()];
        assert!(match_lines(&pattern, &["one and two".into()]).is_ok());
        assert!(match_lines(&pattern, &["two and one".into()]).is_err());
        assert!(match_lines(&pattern, &["one two".into(), "extra".into()]).is_err());
    }
}
