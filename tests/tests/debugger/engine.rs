//! The engine with no prompt, driven as an editor would drive it.

use std::sync::Arc;

use sci::debugger::{Debugger, Event, Location, Motion, Reason, Shape, Subject};
use sci::debugger::{Traced, Trigger, Unit, Value};
use sci::host::{Capture, HeadlessHost};
use sci::{Cause, Machine, Options, Pause};
use sci_format::files::{Disk, MemoryFiles, SharedFiles};
use sci_format::opcode::VariableKind;
use sci_format::resource::Resources;

use crate::support::Game;

fn attach(resources: Resources, files: SharedFiles) -> (Debugger, Capture) {
    let (host, output) = HeadlessHost::captured();
    let machine = Machine::new(resources, Box::new(host), Options::default()).unwrap();
    (Debugger::new(machine, files), output)
}

/// It will not stop at its entry.
fn launch(game: &Game) -> (Debugger, Capture) {
    let mut attached = attach(game.resources(), Arc::new(Disk));
    attached.0.aim(Motion::Continue).unwrap();
    attached
}

fn program(code: &str) -> Game {
    let text = format!("(script# 0) (include kernel.sh) (public Main 0)\n{code}");
    Game::of(vec![("main.sc".into(), text)])
}

fn break_at(debugger: &mut Debugger, at: &str, set: impl FnOnce(&mut Trigger)) -> u32 {
    let mut trigger = Trigger::default();
    set(&mut trigger);
    let point = debugger.add_breakpoint(0, &at.parse().unwrap(), trigger);
    point.unwrap().number
}

fn stop(debugger: &mut Debugger) -> Reason {
    match debugger.run().unwrap() {
        Event::Stopped(mut reasons) if reasons.len() == 1 => reasons.remove(0),
        event => panic!("{event:?}"),
    }
}

fn run_to(debugger: &mut Debugger, at: &str) {
    let number = break_at(debugger, at, |it| it.once = true);
    assert!(matches!(stop(debugger), Reason::Breakpoint { point, .. } if point == number));
}

fn line(debugger: &Debugger) -> u32 {
    debugger.frame(0).unwrap().position.line.unwrap().number
}

fn texts(values: &[Value]) -> Vec<String> {
    let text = |it: &Value| format!("{}={}", it.name, it.text);
    values.iter().map(text).collect()
}

#[test]
fn a_breakpoint_is_set_by_path_before_the_start_and_moves_to_code() {
    let game = Game::build("game");
    let (mut debugger, output) = launch(&game);
    assert_eq!(
        debugger.frame(0).unwrap_err(),
        "The program is not stopped."
    );
    let file = Some(game.path("main.sc").display().to_string());
    let mut trigger = Trigger::default();
    trigger.condition = Some("i == 2".into());
    let point = debugger.add_breakpoint(0, &Location::Line { file, number: 39 }, trigger);
    let placed = point.unwrap().positions.remove(0).line.unwrap();
    assert_eq!(
        (placed.number, placed.file.path),
        (40, Some(game.path("main.sc")))
    );

    assert!(matches!(
        stop(&mut debugger),
        Reason::Breakpoint { point: 1, .. }
    ));
    let frames = (0..debugger.frame_count()).map(|it| debugger.frame(it).unwrap().routine);
    assert_eq!(Vec::from_iter(frames), ["Fill", "Main"]);
    let variables = |kind| texts(&debugger.variables(0, kind).unwrap());
    assert_eq!(variables(VariableKind::Parameter), ["count=4"]);
    assert_eq!(variables(VariableKind::Temporary), ["i=2"]);
    let at = debugger.frame(0).unwrap().position;
    let code = debugger.disassemble(at.script, at.address).unwrap();
    let next = code.instructions.iter().find(|it| it.address == at.address);
    assert_eq!(next.unwrap().line, at.line);

    assert_eq!(debugger.run(), Ok(Event::Ended));
    assert_eq!((debugger.points()[0].hits, debugger.frame_count()), (1, 0));
    assert_eq!(output.text(), "score 12\n");
}

#[test]
fn a_game_in_memory_is_stepped_through_with_its_source() {
    let (game, mut files) = (Game::build("game"), MemoryFiles::default());
    for name in ["main.sc", "out/script.000", "out/debug.0xx"] {
        files.insert(
            std::path::PathBuf::from(name),
            &std::fs::read(game.path(name)).unwrap()[..],
        );
    }
    let resources = Resources::open_from(&files, ["out"]).unwrap();
    drop(game);
    let (mut debugger, _) = attach(resources, Arc::new(files));
    assert_eq!(stop(&mut debugger), Reason::Entry);
    run_to(&mut debugger, "main.sc:54");
    let (unit, count, frame) = (Unit::Line, 1, 0);
    debugger.aim(Motion::Step { unit, count }).unwrap();
    assert_eq!((stop(&mut debugger), line(&debugger)), (Reason::Step, 34));
    let source = debugger.source(&debugger.source_file(0, None).unwrap());
    assert_eq!(source.line(34), Some("\t(return (+ first second))"));
    debugger.aim(Motion::Finish { frame }).unwrap();
    assert!(matches!(stop(&mut debugger), Reason::Finished(Some(value)) if value.word == 3));
    run_to(&mut debugger, "59");
    debugger.aim(Motion::Next { unit, count, frame }).unwrap();
    assert_eq!((stop(&mut debugger), line(&debugger)), (Reason::Step, 60));
}

#[test]
fn arrays_lists_and_objects_open_and_their_parts_are_set_and_watched() {
    let game = Game::build("game");
    let (mut debugger, output) = launch(&game);
    run_to(&mut debugger, "main.sc:65");
    let table = debugger.evaluate(0, "table").unwrap();
    assert_eq!(table.shape, Shape::Array(6));
    assert_eq!(texts(&debugger.parts(&table))[2..4], ["2=4", "3=9"]);
    let list = debugger.evaluate(0, "list").unwrap();
    let members = debugger.parts(&list);
    assert_eq!((members[0].shape, members[1].word), (Shape::Object, 7));
    assert!(debugger.set(&members[1], 8).is_err());
    let mut properties = debugger.parts(&members[0]).into_iter();
    let weight = properties.find(|it| it.name == "weight").unwrap();

    debugger.watch_value(&weight, Trigger::default()).unwrap();
    debugger.set(&weight, 99).unwrap();
    assert_eq!(debugger.evaluate(0, "(pebble weight?)").unwrap().word, 99);
    debugger.assign(0, "score = score + 30").unwrap();
    (debugger.add_watchpoint(0, "door.weight", Trigger::default())).unwrap();
    let Reason::Watchpoint { changes, by, .. } = stop(&mut debugger) else {
        panic!("the door has not grown")
    };
    assert_eq!([&changes[0].from, &changes[0].to], ["40", "41"]);
    assert_eq!(by.unwrap().routine, "Thing::grow");
    assert!(debugger.remove_point(3) && !debugger.remove_point(3));
    assert!(matches!(
        stop(&mut debugger),
        Reason::WatchEnded { point: 2, .. }
    ));
    assert_eq!(debugger.run(), Ok(Event::Ended));
    assert_eq!(output.text(), "score 42\n");
}

#[test]
fn a_message_at_a_stop_hits_no_breakpoint_and_leaves_the_frames() {
    let game = Game::build("game");
    let (mut debugger, output) = launch(&game);
    run_to(&mut debugger, "main.sc:70");
    break_at(&mut debugger, "Thing::grow", |_| {});
    let mut word = |text| debugger.evaluate(0, text).unwrap().word;
    let (stone, grow, before) = (word("stone"), word("#grow"), word("stone.weight"));
    debugger.machine_mut().send(stone, grow, &[5]).unwrap();
    assert_eq!(
        debugger.evaluate(0, "stone.weight").unwrap().word,
        before + 5
    );
    assert_eq!((line(&debugger), debugger.frame_count()), (70, 1));
    assert_eq!(debugger.run(), Ok(Event::Ended));
    assert_eq!(output.text(), "score 12\n");
}

#[test]
fn logs_and_traces_come_in_order_with_the_programs_output() {
    let game = Game::build("game");
    let (mut debugger, output) = launch(&game);
    let point = break_at(&mut debugger, "main.sc:40", |it| {
        (it.skipped, it.message) = (2, Some("{i} of {count}{".into()));
    });
    let calls = vec!["Format".into(), "FPuts".into()];
    debugger.trace(Subject::Kernel, Some(calls)).unwrap();
    for text in ["2 of 4{", "3 of 4{"].map(String::from) {
        assert_eq!(debugger.run(), Ok(Event::Logged { point, text }));
        assert!(!debugger.is_stopped());
    }
    for (call, printed) in [("(Format ", ""), ("(FPuts ", "score 12\n")] {
        let event = debugger.run().unwrap();
        assert!(
            matches!(event, Event::Traced(Traced::Kernel { text, .. }) if text.starts_with(call))
        );
        assert_eq!(output.text(), printed);
    }
    assert_eq!(debugger.run(), Ok(Event::Ended));
}

#[test]
fn a_running_game_gives_its_ticks_and_can_be_interrupted_and_ended() {
    let game = program("(global turns 0) (procedure (Main) (repeat (++ turns) (Wait 1)))");
    let (mut debugger, _) = launch(&game);
    for _ in 0..3 {
        assert_eq!(debugger.resume(), Ok(Event::Paused(Pause::Tick)));
    }
    debugger.interrupt().raise();
    assert_eq!(
        debugger.resume(),
        Ok(Event::Stopped(vec![Reason::Interrupt]))
    );
    assert_eq!(debugger.evaluate(0, "turns").unwrap().word, 3);
    debugger.quit();
    assert_eq!(debugger.resume(), Ok(Event::Ended));
    assert_eq!(debugger.machine().global(0), 3);
}

#[test]
fn a_fault_is_a_stop_and_then_the_end() {
    let game = program("(global none 0) (procedure (Main) (return (/ 7 none)))");
    let (mut debugger, _) = launch(&game);
    let Reason::Fault(fault) = stop(&mut debugger) else {
        panic!("there is no fault")
    };
    assert_eq!(fault.cause(), &Cause::DivisionByZero);
    assert_eq!((line(&debugger), debugger.frame_count()), (2, 1));
    assert_eq!(debugger.run(), Err(fault));
    assert_eq!(debugger.run(), Ok(Event::Ended));
}
