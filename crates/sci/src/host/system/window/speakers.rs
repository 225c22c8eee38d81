//! Sound output. It never holds the game up, and without a device there is silence.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use sci_audio::SAMPLES_PER_TICK;

type Block = [i16; SAMPLES_PER_TICK];

/// Ticks of sound that may wait for the device. More would be heard as a delay, so it is dropped.
const MAX_WAITING_BLOCKS: usize = 12;
/// Ticks of silence that go ahead of the sound, so that a late tick leaves no gap.
const HEAD_START: usize = 3;

pub struct Speakers {
    blocks: SyncSender<Block>,
    work: Arc<AtomicBool>,
}

impl Speakers {
    pub fn open() -> Self {
        let (blocks, receiver) = sync_channel(MAX_WAITING_BLOCKS);
        let speakers = Self {
            blocks,
            work: Arc::new(AtomicBool::new(true)),
        };
        (0..HEAD_START).for_each(|_| speakers.play(&[0; SAMPLES_PER_TICK]));
        let work = speakers.work.clone();
        std::thread::spawn(move || {
            play_until_closed(receiver);
            work.store(false, Ordering::Relaxed);
        });
        speakers
    }

    pub fn work(&self) -> bool {
        self.work.load(Ordering::Relaxed)
    }

    pub fn play(&self, block: &Block) {
        let _ = self.blocks.try_send(*block);
    }
}

/// Feeds the first of the system's own players that takes the sound. Linking to a sound library
/// instead would need its development package to build, and the library itself to start.
#[cfg(not(any(windows, target_os = "macos")))]
fn play_until_closed(blocks: Receiver<Block>) {
    use std::io::Write;
    use std::process::{Command, Stdio};

    const PLAYERS: [&str; 3] = [
        "pacat --raw --format=s16le --channels=1 --rate=44100 --latency-msec=60 --client-name=sci",
        "pw-cat --playback --raw --format=s16 --channels=1 --rate=44100 --latency=50ms -",
        "aplay --quiet -t raw -f S16_LE -c 1 -r 44100 --buffer-time=100000",
    ];
    const _: () = assert!(sci_audio::SAMPLE_RATE == 44_100);

    for (program, arguments) in PLAYERS.iter().filter_map(|line| line.split_once(' ')) {
        let mut command = Command::new(program);
        command
            .args(arguments.split(' '))
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let Ok(mut player) = command.spawn() else {
            continue;
        };
        let played_all = player.stdin.take().is_some_and(|mut pipe| {
            blocks.iter().all(|block| {
                pipe.write_all(block.map(i16::to_le_bytes).as_flattened())
                    .is_ok()
            })
        });
        let _ = player.wait();
        if played_all {
            return;
        }
    }
}

#[cfg(any(windows, target_os = "macos"))]
fn play_until_closed(blocks: Receiver<Block>) {
    use std::sync::mpsc::TryRecvError;

    const CHANNELS: usize = 2;
    let parameters = tinyaudio::OutputDeviceParameters {
        sample_rate: sci_audio::SAMPLE_RATE as usize,
        channels_count: CHANNELS,
        channel_sample_count: HEAD_START * SAMPLES_PER_TICK,
    };
    let (ended, end) = sync_channel(1);
    let device = tinyaudio::run_output_device(parameters, move |out| {
        for frames in out.chunks_mut(CHANNELS * SAMPLES_PER_TICK) {
            let block = blocks.try_recv();
            if block == Err(TryRecvError::Disconnected) {
                let _ = ended.try_send(());
            }
            frames.fill(0.0);
            for (frame, &sample) in frames.chunks_mut(CHANNELS).zip(block.iter().flatten()) {
                frame.fill(f32::from(sample) / f32::from(i16::MAX));
            }
        }
    });
    if device.is_ok() {
        let _ = end.recv();
    }
}
