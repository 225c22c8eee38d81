//! Output, input, time, chance and the shell.

use crate::error::{Outcome, fault};
use crate::runtime::{Value, World};
use std::ffi::OsString;
use std::io::{self, BufRead};
use std::process::{Command, ExitStatus};
use std::time::{Duration, SystemTime};

/// No integer that `input` accepts is this long, so the rest of a longer word need not be kept.
const LONGEST_INPUT_WORD: usize = 64;

/// Writes the arguments with nothing between or after them.
pub fn write(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    for value in arguments {
        match value {
            Value::Bytes(bytes) => world.host.output.write_all(&bytes.data())?,
            other => write!(world.host.output, "{other}")?,
        }
    }
    Ok(Value::Void)
}

/// Writes the byte that the low 8 bits of an integer give.
pub fn write_byte(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    world
        .host
        .output
        .write_all(&[arguments[0].to_i64()? as u8])?;
    Ok(Value::Void)
}

/// The next word of input as a 32-bit integer, or the argument if it is not an integer.
pub fn read_integer(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    world.host.output.flush()?;
    let word = read_word(world.host.input)?;
    let number = str::from_utf8(&word)
        .ok()
        .and_then(|word| word.parse::<i64>().ok());
    Ok(number.map_or_else(
        || arguments[0].clone(),
        |number| Value::Int((number as i32).into()),
    ))
}

fn read_word(input: &mut dyn BufRead) -> io::Result<Vec<u8>> {
    let mut word = Vec::new();
    for byte in io::Read::bytes(input) {
        match byte? {
            blank if blank.is_ascii_whitespace() && word.is_empty() => {}
            blank if blank.is_ascii_whitespace() => break,
            byte if word.len() < LONGEST_INPUT_WORD => word.push(byte),
            _ => {}
        }
    }
    Ok(word)
}

/// A random integer between two bounds, which are included and may come in either order.
pub fn random(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let (a, b) = (arguments[0].to_i64()?, arguments[1].to_i64()?);
    Ok(Value::Int(world.random.i64(a.min(b)..=a.max(b))))
}

/// A random integer from 0 toward a limit that is left out, or 0 if the limit is 0.
pub fn random_below(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let limit = arguments[0].to_i64()?;
    random(world, &[Value::Int(0), Value::Int(limit - limit.signum())])
}

pub fn sleep(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let Ok(duration) = Duration::try_from_secs_f64(arguments[0].to_f64()?) else {
        return fault(format!("cannot sleep for {} seconds", arguments[0]));
    };
    world.host.output.flush()?;
    std::thread::sleep(duration);
    Ok(Value::Void)
}

/// Milliseconds since the start of 1970.
pub fn millis(_: &mut World, _: &[Value]) -> Outcome<Value> {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    Ok(Value::Float(elapsed.as_secs_f64() * 1000.0))
}

/// Runs the joined arguments as a shell command and gives its exit status, or -1 if the shell
/// cannot be started.
pub fn shell(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let mut line = Vec::new();
    for value in arguments {
        match value {
            Value::Bytes(bytes) => line.extend_from_slice(&bytes.data()),
            other => line.extend(other.to_string().bytes()),
        }
    }
    world.host.output.flush()?;
    Ok(Value::Int(
        shell_command(line).status().map_or(-1, exit_code).into(),
    ))
}

#[cfg(unix)]
fn shell_command(line: Vec<u8>) -> Command {
    use std::os::unix::ffi::OsStringExt;
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(OsString::from_vec(line));
    command
}

#[cfg(not(unix))]
fn shell_command(line: Vec<u8>) -> Command {
    let mut command = Command::new("cmd");
    command
        .arg("/C")
        .arg(OsString::from(&*String::from_utf8_lossy(&line)));
    command
}

fn exit_code(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        // As shells report it.
        return 128 + signal;
    }
    status.code().unwrap_or(-1)
}
