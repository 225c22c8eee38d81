//! A machine that is resumed from pause to pause.

use std::collections::VecDeque;
use std::io;

use sci::host::{Capture, Console, Cursor, DateTime, Files, Frame, HeadlessHost, Host, Input};
use sci::host::{Point, Stop, Stream};
use sci::{Cause, Execution, Machine, Options, Pause};
use sci_format::selectors::DOIT;

use crate::assembler::{Script, game};
use crate::kernel::calls;
use crate::script;

/// Answers each request for a line with the next of these. `None` is "not yet".
struct SlowTypist(HeadlessHost, VecDeque<Option<&'static str>>);

macro_rules! as_headless {
    ($(fn $name:ident(&$($access:ident)+ $(, $argument:ident: $type:ty)*) -> $result:ty;)*) => {
        $(as_headless!(@ $name [$($access)+] ($($argument: $type),*) $result);)*
    };
    (@ $name:ident [mut $_:ident] ($($argument:ident: $type:ty),*) $result:ty) => {
        fn $name(&mut self, $($argument: $type),*) -> $result { self.0.$name($($argument),*) }
    };
    (@ $name:ident [$_:ident] () $result:ty) => {
        fn $name(&self) -> $result { self.0.$name() }
    };
}

impl Host for SlowTypist {
    as_headless! {
        fn present(&mut self, frame: &Frame) -> Result<(), Stop>;
        fn set_cursor(&mut self, cursor: Option<Cursor>) -> ();
        fn pointer(&self) -> Point;
        fn move_pointer(&mut self, to: Point) -> ();
        fn modifiers(&self) -> u16;
        fn poll_input(&mut self, mask: u16) -> Result<Option<Input>, Stop>;
        fn ticks(&self) -> u64;
        fn poll_clock(&mut self) -> Result<u64, Stop>;
        fn wait(&mut self, ticks: u64) -> Result<(), Stop>;
        fn date_time(&self) -> DateTime;
        fn heartbeat(&mut self) -> Result<(), Stop>;
        fn sound(&mut self) -> &mut sci_audio::Player;
        fn text_shown(&mut self, text: &str) -> ();
        fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()>;
        fn console(&mut self) -> &mut Console;
        fn files(&mut self) -> &mut dyn Files;
        fn finish(&mut self) -> Result<(), Stop>;
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let line = self.1.pop_front().flatten();
        Ok(line.ok_or(io::ErrorKind::WouldBlock)?.into())
    }
}

/// One for each path, with its output.
fn machines(script: Script) -> [(Machine, Capture); 2] {
    let resources = game(&[script]);
    [Execution::Fast, Execution::Plain].map(|execution| {
        let (host, output) = HeadlessHost::captured();
        let host = SlowTypist(host, [None, None, Some("four\n")].into());
        let options = Options {
            execution,
            ..Options::default()
        };
        let machine = Machine::new(resources.clone(), Box::new(host), options);
        (machine.unwrap(), output)
    })
}

/// Each pause, with its tick and all the output up to it.
#[track_caller]
fn assert_pauses(script: Script, expected: &[(Pause, u64, &str)]) {
    for (mut machine, output) in machines(script) {
        for &(pause, tick, text) in expected {
            let found = (machine.resume().unwrap(), machine.host.ticks());
            assert_eq!((found, &*output.text()), ((pause, tick), text));
        }
    }
}

/// One cycle of a cast of one, which has this method.
fn cast_of_one(doit: &str) -> Script {
    let cycle = calls("NewList > 1; NewNode g2 g2 > 3; AddToEnd g1 g3 g2; Animate g1 1");
    script(&format!("class 0; sag 2; {cycle} ret; doit:; {doit}")).class("A", 0, None, "doit=doit")
}

#[test]
fn a_wait_pauses_once_a_tick_and_the_end_stays() {
    use Pause::{Ended, Tick};
    assert_pauses(
        script(&calls("Abs 7?; Wait 3?")),
        &[
            (Tick, 1, "7 "),
            (Tick, 2, "7 "),
            (Tick, 3, "7 "),
            (Ended, 3, "7 3 "),
            (Ended, 3, "7 3 "),
        ],
    );
}

#[test]
fn a_line_that_is_not_there_yet_is_asked_for_again() {
    use Pause::{Ended, Line};
    let program = || script(&calls("FGets @1 20 0; StrLen @1?"));
    assert_pauses(program(), &[(Line, 0, ""), (Line, 0, ""), (Ended, 0, "4 ")]);
    for (mut machine, _) in machines(program()) {
        let fault = machine.run().unwrap_err().to_string();
        assert!(fault.starts_with("cannot read the input"), "{fault}");
    }
}

#[test]
fn an_endless_loop_pauses_too() {
    let busy = (Pause::Busy, 0, "");
    assert_pauses(script("again:; +ag 1; jmp again"), &[busy, busy]);
}

#[test]
fn a_pause_inside_a_message_from_the_kernel_keeps_every_call() {
    let doit = format!("{} ldi 0; push; div", calls("Wait 1?"));
    for (mut machine, output) in machines(cast_of_one(&doit)) {
        assert_eq!(machine.resume(), Ok(Pause::Tick));
        let calls = Vec::from_iter(machine.backtrace().iter().map(|it| it.to_string()));
        let names = Vec::from_iter(calls.iter().filter_map(|it| it.split(' ').next()));
        assert_eq!(names, ["Wait", "A::doit", "Animate", "proc0_0"]);
        let fault = machine.resume().unwrap_err();
        assert_eq!(fault.cause(), &Cause::DivisionByZero);
        assert_eq!((fault.backtrace().len(), &*output.text()), (3, "1 "));
        assert_eq!(machine.resume(), Ok(Pause::Ended));
    }
}

#[test]
fn a_paused_machine_takes_a_message_and_then_goes_on() {
    let main = format!("class 0; sag 2; {} lag 5; show", calls("Wait 2"));
    let code = format!("{main}; ret; doit:; lap 1; sag 5");
    for (mut machine, output) in machines(script(&code).class("A", 0, None, "doit=doit")) {
        assert_eq!(machine.resume(), Ok(Pause::Tick));
        assert_eq!(machine.send(machine.global(2), DOIT, &[42]), Ok(42));
        machine.run().unwrap();
        assert_eq!((machine.host.ticks(), &*output.text()), (2, "42 "));
    }
}

#[test]
fn a_restart_inside_a_message_from_the_kernel_is_no_pause() {
    let (ask, restart) = (calls("GameIsRestarting"), calls("Wait 1; RestartGame"));
    let doit = format!("{ask} show; {ask} bt over; {restart} over:; ldi 0; push; div");
    for (mut machine, output) in machines(cast_of_one(&doit)) {
        assert_eq!(machine.resume(), Ok(Pause::Tick));
        // Only the second run's calls are left.
        assert_eq!(machine.resume().unwrap_err().backtrace().len(), 3);
        assert_eq!(output.text(), "0 1 ");
    }
}
