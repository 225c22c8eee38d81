//! What a build may do to its output folder. All of it reads through a
//! [`FileSource`](crate::FileSource), and writes nothing.

mod adopt;
mod changes;
mod folder;
mod record;
mod scope;
mod view;

pub(crate) use changes::{Changes, Product};
pub(crate) use folder::{CLASSDEF, OutputFolder, is_game};
pub(crate) use record::FILE_NAME as RECORD_NAME;
pub(crate) use scope::Scope;
