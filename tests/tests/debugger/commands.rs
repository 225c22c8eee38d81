//! Every command of the debugger.

use std::fs;
use std::time::{Duration, SystemTime};

use insta::assert_snapshot;
use sci::observe::{Interrupt, Tools};

use crate::support::{Game, without_addresses, without_large_numbers};

fn debug(commands: &str) -> String {
    Game::build("game").debug(commands)
}

#[test]
fn a_line_stops_once_each_time_it_is_reached() {
    assert_snapshot!(debug(
        "break main.sc:38 ; break 39 ; break MAIN:42 ; break 46 ; break 53 ; break room.sc:12
         break room.sc:19 ; break 33 ; c ; c ; c ; c ; c ; c ; c ; c ; c ; c ; c ; c ; i b ; c"
    ));
}

#[test]
fn breakpoints_by_name_with_conditions() {
    assert_snapshot!(debug(
        "break Sum if first == 3 ; break Thing::grow if (and (== self stone) (> amount 2))
         break door::grow ; break NewNode if arg1 == 7 ; tbreak script.005 ; break Clone if nothing
         continue ; continue ; continue ; continue ; continue ; continue
         disable 3 ; info breakpoints ; enable 3 ; delete 1 2 ; continue ; delete ; i b ; continue"
    ));
}

#[test]
fn stepping() {
    assert_snapshot!(debug(
        "step ; step ; next ; next ; next 8 ; finish ; n ; s ; s ; s ; n ; n
         step ; step ; step ; finish ; next ; step ; finish ; next ; quit ; step"
    ));
}

#[test]
fn frames_and_source() {
    assert_snapshot!(debug(
        "break Thing::grow if self == feather ; continue ; backtrace ; print amount ; frame 1
         print amount ; list ; up ; up ; info locals ; down 2 ; bt 1 ; frame ; list room.sc:3 ; list ; list
         list ; list Sum ; list 6,8 ; frame 2 ; next"
    ));
}

#[test]
fn printing_and_setting() {
    assert_snapshot!(debug(
        "break FPuts ; tbreak 68 ; continue ; info locals ; info globals ; info globals TAB
         p score ; p [table 2] ; p table[1 + 2] * -2 ; p/x table ; p/u -1 ; p/c 65 ; p/d (< 1 score 20)
         p greeting ; p/s greeting + 1 ; p stone ; p (pebble weight?) ; p stone.owner.weight ; p #name
         p global0 ; p argc ; p door ; p Thing
         set score = score * 2 ; set [table 0] 5 ; set (= (stone weight?) 9) ; set stone.owner = pebble
         p stone ; p table ; continue ; p buffer ; p/s buffer ; p visits ; set buffer[0] = $6373 - 32 ; continue"
    ));
}

#[test]
fn setting_a_variable_that_the_accumulator_holds_gets_a_note() {
    assert_snapshot!(debug(
        "tbreak 61 ; continue ; set pebble = feather ; set acc = feather ; next ; print feather.weight"
    ));
}

#[test]
fn watching() {
    assert_snapshot!(debug(
        "watch table ; watch score ; watch stone.weight if weight > 3 ; watch door.weight
         tbreak 43 ; c ; set [table 5] = 1 ; c ; c ; c ; watch i ; c ; disable 6 ; c ; c
         tbreak 61 ; c ; watch pebble.weight ; c ; c ; c ; i b ; c ; c"
    ));
}

#[test]
fn objects_scripts_and_heap() {
    assert_snapshot!(without_large_numbers(&debug(
        "break Visit ; continue ; info objects ; info objects STO ; info scripts ; info heap ; i o zzz"
    )));
}

#[test]
fn tracing_sends_and_kernel_calls() {
    assert_snapshot!(debug(
        "trace sends ; trace kernel Clone DisposeScript ; break Visit ; continue ; trace sends stone
         continue ; trace sends off ; trace kernel ; tbreak main.sc:71 ; continue ; trace off ; continue"
    ));
}

#[test]
fn a_program_shares_the_input_and_word_strings_are_traced() {
    assert_snapshot!(Game::build("parser").debug(
        "trace said ; continue ; open the door ; take key ; take xyzzy ; backtrace ; frame 1 ; print line
         frame 0 ; print/s word ; backtrace 1 ; finish ; continue ; take door"
    ));
}

#[test]
fn assembly() {
    let game = Game::build("game");
    let listing = game.read("out/main.sl");
    let mut rows = listing.lines().skip_while(|it| !it.starts_with("Sum "));
    let address = &rows.find(|it| it.contains("; second")).unwrap().trim()[..4];
    assert_snapshot!(game.debug_exactly(&format!(
        "disassemble Sum ; break script.000 ${address} ; break 0:{address} ; continue ; disassemble
         info registers ; stepi ; stepi ; nexti 2 ; break 0:1"
    )));
}

#[test]
fn without_debug_information_it_works_on_assembly() {
    let game = Game::build("game");
    game.edit_debug_info(|entries| _ = entries.remove(&0));
    assert_snapshot!(game.debug_exactly(
        "break Thing::grow ; break 18 ; continue ; list ; step ; next ; info locals ; info globals 7
         print weight ; print param1 ; print global0 ; delete ; break proc5_0 ; continue ; backtrace"
    ));
}

#[test]
fn a_listing_shows_only_the_lines_that_were_compiled() {
    let source = "(script# 0) (public Main 0)\n(procedure (Main) (return 4711))\n";
    let game = Game::of(vec![("main.sc".into(), source.into())]);
    let save = |text: &str, seconds_from_now: i64| {
        let (now, step) = (
            SystemTime::now(),
            Duration::from_secs(seconds_from_now.unsigned_abs()),
        );
        fs::write(game.path("main.sc"), text).unwrap();
        let file = fs::File::options().write(true).open(game.path("main.sc"));
        let time = if seconds_from_now < 0 {
            now - step
        } else {
            now + step
        };
        file.unwrap().set_modified(time).unwrap();
        let (listing, warnings) = sci::observe::disassemble(game.resources(), 0).unwrap();
        (listing.contains("(return "), warnings)
    };
    assert_eq!(
        save(&source.replace('\n', "\r\n"), 60),
        (true, String::new())
    );
    let changed = "warning: main.sc has changed since the build, so its lines may not fit\n";
    assert_eq!(
        save(&source.replace("4711", "5"), -60),
        (false, changed.into())
    );

    // Debug information without checksums leaves only the time to go by.
    game.edit_debug_info(|entries| {
        let entry = entries[&0];
        entries.insert(0, &entry[..entry.len() - 4]);
    });
    assert_eq!(save(source, -60), (true, String::new()));
    let (shown, warnings) = save(source, 60);
    assert!(
        !shown && warnings.contains("newer than its script"),
        "{warnings}"
    );
}

#[test]
fn stale_debug_information_and_changed_sources_are_noticed() {
    let game = Game::build("game");
    game.edit_debug_info(|entries| entries.extend([(5, entries[&6]), (6, &b"cut"[..])]));
    fs::write(game.path("main.sc"), game.read("main.sc") + "; edited\n").unwrap();
    assert_snapshot!(without_large_numbers(&game.debug(
        "break room.sc:12 ; break DisposeScript ; continue ; info scripts"
    )));
}

#[test]
fn a_fault_can_be_inspected() {
    assert_snapshot!(Game::build("faults").debug(
        "set mode = 1 ; continue ; backtrace ; info locals ; frame 3 ; print depth ; continue ; help"
    ));
}

#[test]
fn points_outlast_a_restart() {
    assert_snapshot!(
        Game::build("faults")
            .debug("set mode = 2 ; watch mode ; break Main ; continue ; continue ; backtrace")
    );
}

#[test]
fn an_interrupt_enters_the_debugger_or_ends_the_run() {
    let run = |tools| {
        let interrupt = Interrupt::default();
        interrupt.raise();
        Game::build("game").run(tools, "print score\n", interrupt)
    };
    let (debug, heap) = (true, true);
    let debugged = run(Tools {
        debug,
        ..Tools::default()
    });
    assert!(debugged.starts_with("\nInterrupted.\n#0 Main") && debugged.ends_with("score = 0\n"));
    assert!(
        run(Tools {
            heap,
            ..Tools::default()
        })
        .starts_with("Peak heap use")
    );
}

#[test]
fn help() {
    assert_snapshot!(debug("help ; help break ; h p"));
}

#[test]
fn mistakes_are_explained() {
    assert_snapshot!(debug(
        "brake ; dis ; # a comment ; continue 3 ; break Fil ; break stone::shrink ; break mian.sc:3
         break 999 ; break 9:0010 ; break 0:xyz ; break Sum if ; list Clone ; list 4294967295 ; delete 7
         print ; print scroe ; print door ; print stone.wieght ; print score.weight ; print (stone grow: 1)
         print 1 / 0 ; print/z 1 ; print 70000 ; set 1 = 2 ; set score ; set greeting = \"x\" ; watch 5
         step 0 ; frame 4 ; down ; finish ; info ; trace everything ; trace kernel Clown ; help me"
    ));
}

/// The page's first block is the program, and its second the dialogue.
#[test]
fn the_manual_shows_what_happens() {
    let page = include_str!("../../../docs/debugging.md").replace('\r', "");
    let section = page.split_once("## Finding a bug").unwrap().1;
    let section = section.split_once("\n## ").unwrap().0;
    let blocks = Vec::from_iter(section.split("```\n").skip(1).step_by(2));
    let game = Game::of(vec![("shop.sc".into(), blocks[0].into())]);
    let dialogue = blocks[1..].concat();
    let shown = dialogue.lines().filter(|line| !line.starts_with("$ "));
    let shown: String = shown.map(|line| format!("{line}\n")).collect();
    let commands = shown.lines().filter_map(|line| line.strip_prefix("(sci) "));
    let plain_run = game.run(Tools::default(), "", Interrupt::default());
    let debugged = game.debug(&Vec::from_iter(commands).join("\n"));
    assert_eq!(plain_run + &debugged, without_addresses(&shown));
}
