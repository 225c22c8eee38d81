//! The compiler as its users meet it: messages, files and listings. What compiled programs do is
//! tested by running them, in the workspace's `tests` crate.

mod causes;
mod code_pages;
mod command_line;
mod damaged_script;
mod decompile;
mod encodings;
mod errors;
mod format;
mod in_memory;
mod limits;
mod listing;
mod modding;
mod optimiser;
mod output_folder;
mod packing;
mod projects;
mod record_reader;
mod resources;
mod separate;
mod sierra;
mod studio;
mod support;
mod warnings;
