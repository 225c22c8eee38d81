//! The languages, by name and by file extension.

use crate::front::{atto, attoscript, py, schiza};
use crate::{Diagnostic, Program, Source};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// attoscript (.attoscript)
    Attoscript,
    /// Atto (.atto)
    Atto,
    /// AttoPlus
    #[value(alias = "attoplus")]
    AttoPlus,
    /// AttoMinus
    #[value(alias = "attominus")]
    AttoMinus,
    /// PyInterpreter's language (.pyscript, .sng, .pyi)
    #[value(aliases = ["pyinterpreter", "py", "sng", "pyi"])]
    Pyscript,
    /// SCHIZA (.schiza)
    Schiza,
}

impl Language {
    /// The language that a file's extension names, in any letter case.
    pub fn of_file(path: &Path) -> Option<Language> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "attoscript" => Some(Language::Attoscript),
            "atto" => Some(Language::Atto),
            "pyscript" | "sng" | "pyi" => Some(Language::Pyscript),
            "schiza" => Some(Language::Schiza),
            _ => None,
        }
    }

    /// Translates a program. Where a language checks only the statements that it reaches, a
    /// mistake becomes an instruction that reports it.
    pub fn compile(self, source: &Source) -> Result<Program, Diagnostic> {
        match self {
            Language::Attoscript => Ok(attoscript::compile(source)),
            Language::Atto => Ok(atto::compile(source, atto::Dialect::Plain)),
            Language::AttoPlus => Ok(atto::compile(source, atto::Dialect::Plus)),
            Language::AttoMinus => Ok(atto::compile(source, atto::Dialect::Minus)),
            Language::Pyscript => py::compile(source),
            Language::Schiza => schiza::compile(source),
        }
    }
}
