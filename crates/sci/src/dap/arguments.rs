//! The fields of a request, each checked for its type.

use std::path::PathBuf;

use sci::debugger::Answer;
use sci::host::HostOptions;
use sci::host::steps::Steps;
use serde_json::Value as Json;

#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a Json);

impl<'a> Arguments<'a> {
    fn field<T>(
        self,
        name: &str,
        kind: &str,
        read: impl FnOnce(&'a Json) -> Option<T>,
    ) -> Answer<Option<T>> {
        let given = self.0.get(name).filter(|it| !it.is_null());
        let read = |it| read(it).ok_or_else(|| format!("`{name}` must be {kind}."));
        given.map(read).transpose()
    }

    pub fn flag(self, name: &str) -> Answer<Option<bool>> {
        self.field(name, "true or false", Json::as_bool)
    }

    pub fn number<T: TryFrom<i64>>(self, name: &str) -> Answer<Option<T>> {
        let read = |it: &Json| it.as_i64()?.try_into().ok();
        self.field(name, "a whole number in range", read)
    }

    /// A blank text counts as none.
    pub fn text(self, name: &str) -> Answer<Option<&'a str>> {
        let text = self.field(name, "a string", Json::as_str)?;
        Ok(text.filter(|it| !it.trim().is_empty()))
    }

    pub fn list(self, name: &str) -> Answer<&'a [Json]> {
        let list = self.field(name, "a list", Json::as_array)?;
        Ok(list.map_or(&[], Vec::as_slice))
    }

    pub fn needed_text(self, name: &str) -> Answer<&'a str> {
        self.text(name)?.ok_or_else(|| missing(name))
    }

    pub fn needed_number<T: TryFrom<i64>>(self, name: &str) -> Answer<T> {
        self.number(name)?.ok_or_else(|| missing(name))
    }

    /// A frame's id is its number plus one. With none, the innermost is meant.
    pub fn frame(self) -> Answer<usize> {
        let id = self.number::<usize>("frameId")?;
        Ok(id.unwrap_or(1).saturating_sub(1))
    }

    /// The part of a long list that is asked for. A count of 0 is all.
    pub fn page(self, start: &str, count: &str) -> Answer<(usize, usize)> {
        let count = self.number::<usize>(count)?.filter(|&it| it > 0);
        Ok((
            self.number(start)?.unwrap_or(0),
            count.unwrap_or(usize::MAX),
        ))
    }
}

fn missing(name: &str) -> String {
    format!("`{name}` is missing.")
}

/// What a launch configuration says in place of the command line.
pub struct Configuration {
    /// Never empty.
    pub folders: Vec<PathBuf>,
    pub save_dir: Option<PathBuf>,
    pub host: HostOptions,
}

impl Configuration {
    pub(super) fn read(arguments: Arguments) -> Answer<Self> {
        let folders = arguments.list("folders")?.iter();
        let folders = folders.map(|it| it.as_str().map(PathBuf::from));
        let folders: Option<Vec<_>> = folders.collect();
        let mut folders = folders.ok_or("`folders` must be a list of strings.")?;
        if folders.is_empty() {
            folders.push(".".into());
        }
        let steps = arguments.text("steps")?.map(Steps::from_argument);
        Ok(Self {
            folders,
            save_dir: arguments.text("saveDir")?.map(PathBuf::from),
            host: HostOptions {
                headless: arguments.flag("headless")?.unwrap_or(false),
                play: steps.transpose().map_err(|why| format!("`steps`: {why}"))?,
                ..HostOptions::default()
            },
        })
    }
}
