//! The language server without its transport: messages in and messages out, as JSON values.

mod assist;
mod diagnostics;
mod document;
mod overview;
mod program;
mod protocol;
mod rename;
mod workspace;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use crate::project::Job;
use crate::source::bundled;
use crate::{FileSource, format};
use document::Role;
use program::Program;
use protocol::{Uris, offset, range};
use workspace::{Game, Workspace};

pub type Answer = Result<Value, (ErrorCode, String)>;

pub struct Server<'a> {
    workspace: Workspace<'a>,
    uris: Uris,
    /// The folder that the editor has opened.
    root: Option<PathBuf>,
    /// Files whose projects are yet to be checked again.
    changed: BTreeSet<PathBuf>,
    /// The files that show diagnostics, and the project that gave them.
    shown: BTreeMap<PathBuf, Game>,
}

pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "completionProvider": {"triggerCharacters": ["#", "'", "/"]},
        "hoverProvider": true,
        "signatureHelpProvider": {"triggerCharacters": [" "]},
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "semanticTokensProvider": {
            "legend": {"tokenTypes": overview::TOKEN_TYPES, "tokenModifiers": []},
            "full": true,
        },
        "documentFormattingProvider": true,
    })
}

fn invalid(cause: &str) -> (ErrorCode, String) {
    (ErrorCode::InvalidParams, cause.into())
}

fn failed(cause: impl ToString) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, cause.to_string())
}

impl<'a> Server<'a> {
    /// `library` is a folder with a copy of the bundled library, for the editor to open.
    pub fn new(files: &'a dyn FileSource, job: Job, library: PathBuf, initialize: &Value) -> Self {
        let uris = Uris::new(library);
        let root = uris.path(&initialize["rootUri"]);
        let (changed, shown) = Default::default();
        Self {
            workspace: Workspace::new(files, job),
            uris,
            root,
            changed,
            shown,
        }
    }

    pub fn notify(&mut self, method: &str, params: &Value) {
        let uri = &params["textDocument"]["uri"];
        let path = self.uris.path(uri).filter(|it| !is_bundled(it));
        let buffers = &mut self.workspace.files.buffers;
        let text = match (method, &path) {
            ("textDocument/didOpen", _) => &params["textDocument"]["text"],
            ("textDocument/didChange", _) => {
                let last = params["contentChanges"].as_array().and_then(|it| it.last());
                last.filter(|it| it["range"].is_null())
                    .map_or(&Value::Null, |it| &it["text"])
            }
            ("textDocument/didClose", Some(path)) => {
                buffers.remove(path);
                self.changed.insert(path.clone());
                return;
            }
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", _) => {
                return self.changed.extend(buffers.keys().cloned());
            }
            _ => return,
        };
        if let Some((path, text)) = path.zip(text.as_str()) {
            self.uris.remember(&path, uri);
            buffers.insert(path.clone(), text.into());
            self.changed.insert(path);
        }
    }

    pub fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }

    pub fn answer(&mut self, method: &str, params: &Value) -> Answer {
        if method == "workspace/symbol" {
            return Ok(self.workspace_symbols(params["query"].as_str().unwrap_or_default()));
        }
        match method.strip_prefix("textDocument/").unwrap_or_default() {
            "codeAction" => Ok(diagnostics::fixes(
                &self.program(params)?.documents[0],
                params,
            )),
            "definition" => self.at(params, Self::definition),
            "references" => self.at(params, |server, program, at| {
                server.references(program, at, params)
            }),
            "rename" => {
                let name = params["newName"]
                    .as_str()
                    .ok_or_else(|| invalid("there is no new name"))?;
                self.at(params, |server, program, at| {
                    server.rename(program, at, name).map_err(failed)
                })
            }
            "completion" => self.at(params, |server, program, at| {
                Ok(assist::complete(program, at, || {
                    server.workspace.words(&program.documents[0].path)
                }))
            }),
            "hover" => self.at(params, |_, program, at| {
                Ok(assist::hover(program, at).into())
            }),
            "signatureHelp" => self.at(params, |_, program, at| {
                Ok(assist::signature(program, at).into())
            }),
            "documentSymbol" => Ok(overview::symbols(&self.program(params)?.documents[0])),
            "foldingRange" => Ok(overview::folds(&self.program(params)?.documents[0])),
            "semanticTokens/full" => Ok(overview::tokens(&self.program(params)?)),
            "formatting" => {
                let program = self.program(params)?;
                let document = &program.documents[0];
                let old = document.tree.root();
                let new = format::text(old.text()).map_err(failed)?;
                let edit = (new != old.text())
                    .then(|| json!({"range": range(document, &old.span()), "newText": new}));
                Ok(edit.into_iter().collect())
            }
            _ => Err((
                ErrorCode::MethodNotFound,
                format!("unknown method {method}"),
            )),
        }
    }

    fn program(&mut self, params: &Value) -> Result<Program, (ErrorCode, String)> {
        let path = self.uris.path(&params["textDocument"]["uri"]);
        let path = path.ok_or_else(|| invalid("the document is no file"))?;
        let program = self.workspace.program(&path);
        program.ok_or_else(|| failed(format!("cannot read {}", path.display())))
    }

    fn at(
        &mut self,
        params: &Value,
        answer: impl FnOnce(&mut Self, &Program, usize) -> Answer,
    ) -> Answer {
        let program = self.program(params)?;
        let at = offset(&program.documents[0], &params["position"]);
        answer(
            self,
            &program,
            at.ok_or_else(|| invalid("there is no position"))?,
        )
    }

    fn definition(&mut self, program: &Program, at: usize) -> Answer {
        let Some(mention) = program.documents[0].mention_at(at) else {
            return Ok(Value::Null);
        };
        if mention.role == Role::File {
            let link = program.links[0].iter().find(|it| it.0 == mention.name);
            return Ok(link
                .iter()
                .map(|it| self.uris.location(&program.documents[it.1], &(0..0)))
                .collect());
        }
        let places = program.definitions(mention).into_iter();
        Ok(places
            .map(|it| {
                self.uris
                    .location(&program.documents[it.0], &program.get(it).span)
            })
            .collect())
    }

    fn references(&self, program: &Program, at: usize, params: &Value) -> Answer {
        let Some(mention) = program.documents[0].mention_at(at) else {
            return Ok(Value::Null);
        };
        let mut found = program.references(mention);
        if params["context"]["includeDeclaration"] == false {
            found.retain(|(_, it)| !matches!(it.role, Role::Declares(_)));
        }
        Ok(found
            .iter()
            .map(|(file, it)| self.uris.location(&program.documents[*file], &it.span))
            .collect())
    }

    fn workspace_symbols(&mut self, query: &str) -> Value {
        let mut starts: Vec<PathBuf> = self.workspace.files.buffers.keys().cloned().collect();
        starts.extend(
            self.root
                .as_deref()
                .and_then(|it| self.workspace.first_script(it)),
        );
        let (mut seen, mut found) = (BTreeSet::<PathBuf>::new(), Vec::new());
        for start in starts {
            let program = (!seen.contains(&start)).then(|| self.workspace.program(&start));
            for document in program.flatten().iter().flat_map(|it| &it.documents) {
                if seen.insert(document.path.clone()) {
                    found.extend(overview::matching(document, query, &self.uris));
                }
            }
        }
        found.into()
    }
}

fn is_bundled(path: &Path) -> bool {
    path.starts_with(bundled::ROOT)
}
