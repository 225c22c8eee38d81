//! Plays the example as a web page would: the machine is resumed once a tick, and never blocks.

use anyhow::{Result, anyhow, ensure};
use sci::host::steps::Steps;
use sci::host::{Capture, HeadlessHost};
use sci::{Call, Machine, Options, Pause};
use sci_format::resource::Resources;

use crate::folder::Folder;
use crate::repository;

/// Past the title and its message, then Inventory from the menus, and its dialog.
const STEPS: &str = "wait 1; key Return; wait 1
    expect the light on Gull Rock is still dark
    key Return; wait 1
    key Escape; wait 0.5
    expect Restart
    key Right; wait 0.5
    expect Inventory
    key Return; wait 0.5
    expect carrying
    key Return; wait 0.5
    type look at the gull; key Return
    expect a brass key";

fn machine(game: &Resources) -> Result<(Machine, Capture)> {
    let (host, transcript) = HeadlessHost::captured();
    let steps = Steps::parse(STEPS, None).map_err(|error| anyhow!(error))?;
    let host = Box::new(host.with_steps(steps).with_transcript());
    let machine = Machine::new(game.clone(), host, Options::default())?;
    Ok((machine, transcript))
}

pub fn play() -> Result<()> {
    let folder = Folder::new()?;
    folder.copy_in(&repository("examples/gull-rock"), "game")?;
    folder.run(&["sc", "game", "-o", "out"])?;
    let game = Resources::open([folder.join("out")])?;

    let (mut resumed, transcript) = machine(&game)?;
    let (mut ticks, mut in_menus, mut in_dialogs) = (0, 0, 0);
    while resumed.resume()? == Pause::Tick {
        ticks += 1;
        ensure!(resumed.host.ticks() == ticks, "tick {ticks} had no pause");
        let calls = resumed.backtrace();
        in_menus += u32::from(calls[0] == Call::Kernel("MenuSelect"));
        in_dialogs += u32::from(
            calls
                .iter()
                .any(|it| it.to_string().starts_with("Dialog::")),
        );
    }
    ensure!(resumed.resume()? == Pause::Ended);
    ensure!(in_menus >= 60, "{in_menus} pauses in the menus");
    ensure!(in_dialogs >= 30, "{in_dialogs} pauses in dialogs");

    let (mut blocking, expected) = machine(&game)?;
    blocking.run()?;
    ensure!(
        transcript.text() == expected.text(),
        "{}",
        transcript.text()
    );
    ensure!(resumed.host.ticks() == blocking.host.ticks());
    ensure!(resumed.screen().shown().pixels() == blocking.screen().shown().pixels());
    Ok(())
}
