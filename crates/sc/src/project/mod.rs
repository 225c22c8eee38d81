//! Which sources and assets make a game, and what its output folder must hold.
//!
//! [`build`] is all of the `sc` command but its terminal and its disk: it reads through a
//! [`FileSource`](crate::FileSource), and gives the [`Changes`] to the output folder as data.
//!
//! ```
//! use sc::project::{self, Job};
//!
//! let mut files = sc::MemoryFiles::default();
//! files.insert("game/src/Main.sc", "(script# 0) (public Main 0) (procedure (Main) 42)");
//! files.insert("game/assets/1.text", "0 \"Hello\"");
//! let job = Job::new(["game"], "out");
//! let built = project::build(&job, &files);
//! built.changes.expect("it has no errors").apply_to(&mut files, &job.output);
//!
//! let game = sci_format::resource::Resources::open_from(&files, ["out"]).unwrap();
//! assert!(game.has(sci_format::resource::ResourceType::Text.key(1)));
//! ```

mod assets;
mod build;
mod font;
mod game;
mod inputs;
mod job;
pub(crate) mod output;
mod pack;
mod pack_later;
mod positions;
mod scummvm;
mod settings;
mod surroundings;
mod watched;

pub use build::{Built, build};
#[cfg(feature = "cli")]
pub(crate) use build::{FrontEnd, build_for};
pub use job::Job;
pub use output::Changes;
pub use pack::pack_alone;
pub use watched::watched_files;
