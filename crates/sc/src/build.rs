//! Runs the stages of one build, in order.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use sci_format::listing::{ClassNames, Listing, Names};
use sci_format::resource::{ResourceId, loose};
use sci_format::vocab;

use crate::assemble::{Assembled, Assembler};
use crate::database::{self, Database, ScriptRecord, Superseded};
use crate::declare::{Program, stale};
use crate::diagnostic::Problem;
use crate::load::{self, Role, Unit};
use crate::parallel;
use crate::report::Report;
use crate::resolve::{Vocabulary, Wanted};
use crate::session::Session;
use crate::{CompiledScript, FileSource, Outcome, Request, Settings};

/// Compiles the requested scripts. Nothing is written: the outcome holds the files.
pub fn compile(request: &Request, files: &dyn FileSource) -> Outcome {
    compile_streaming(request, files, &|_| {})
}

/// As [`compile`], and shows each script to `ready` as soon as it is compiled, from any thread.
pub fn compile_streaming(
    request: &Request,
    files: &dyn FileSource,
    ready: &(dyn Fn(&CompiledScript) + Sync),
) -> Outcome {
    compile_with(request, &Settings::default(), files, ready)
}

/// As [`compile_streaming`], for a game with other `settings` than the default ones.
pub fn compile_with(
    request: &Request,
    settings: &Settings,
    files: &dyn FileSource,
    ready: &(dyn Fn(&CompiledScript) + Sync),
) -> Outcome {
    compile_over(request, settings, files, &|_| BTreeSet::new(), ready).0
}

/// Also gives the source that asks for each text resource.
pub(crate) fn compile_over(
    request: &Request,
    settings: &Settings,
    files: &dyn FileSource,
    superseded: Superseded,
    ready: &(dyn Fn(&CompiledScript) + Sync),
) -> (Outcome, BTreeMap<ResourceId, PathBuf>) {
    parallel::with_threads(|| build(request, settings, files, superseded, ready))
}

struct Built {
    script: CompiledScript,
    text: Option<(ResourceId, Vec<u8>)>,
    record: ScriptRecord,
}

/// How the compilation of one unit ended.
#[derive(Default)]
struct UnitResult {
    built: Option<Built>,
    wanted: Wanted,
    problems: Vec<Problem>,
}

fn build(
    request: &Request,
    settings: &Settings,
    files: &dyn FileSource,
    superseded: Superseded,
    ready: &(dyn Fn(&CompiledScript) + Sync),
) -> (Outcome, BTreeMap<ResourceId, PathBuf>) {
    let session = Session::new(&request.options, settings, files);
    let (mut general, mut of_database) = (Vec::new(), Vec::new());
    let (units, mut database) = parallel::join(
        || load::load(&session, &request.sources, &mut general),
        || {
            Database::load(
                &session,
                &request.database_folders,
                request.game,
                &mut of_database,
            )
        },
    );
    let unreadable = general.len();
    if unreadable == 0 {
        database.supersede(&units, superseded);
    }
    general.append(&mut of_database);
    let mut program = Program::declare(&session, database, units, &mut general);
    // An error in the numbering puts every script in doubt, which a file that cannot be read does not.
    let is_sound = !general[unreadable..].iter().any(Problem::is_error);
    let results = compile_units(
        &mut program,
        request,
        if is_sound { ready } else { &|_| {} },
        &mut general,
    );

    let mut report = Report::new(&session);
    let mut outcome = Outcome {
        inputs: session.sources.paths_read(),
        ..Outcome::default()
    };
    // What concerns the whole program may be the cause of any script's errors.
    report.add_general(general.iter().filter(|it| it.is_error()), &program.units);
    let mut built = Vec::new();
    for (unit, result) in program.units.iter().zip(results) {
        report.add_unit(unit, &result.problems);
        match result.built.filter(|_| is_sound) {
            Some(script) => built.push(script),
            None if unit.role == Role::Requested => outcome
                .failed
                .push(session.sources.get(unit.file).path.clone()),
            None => {}
        }
    }
    built.sort_by_key(|built| built.script.number);
    let text_of = |built: &Built| Some((built.text.as_ref()?.0, built.script.source.clone()));
    let texts = built.iter().filter_map(text_of).collect();
    if !built.is_empty() {
        general.extend(finish(&program, request, built, &mut outcome));
    }
    report.add_general(&general, &program.units);
    outcome.diagnostics = report.finish();
    // The caller need not wait while millions of tokens are freed.
    parallel::discard(program.units);
    (outcome, texts)
}

/// A selector or a word that only a routine's body mentions gets its number after a first attempt.
/// The first errors get their hints then, too.
fn compile_units(
    program: &mut Program,
    request: &Request,
    ready: &(dyn Fn(&CompiledScript) + Sync),
    general: &mut Vec<Problem>,
) -> Vec<UnitResult> {
    let mut vocabulary = Vocabulary::new(request.words);
    let mut results: Vec<UnitResult> = program
        .units
        .iter()
        .map(|_| UnitResult::default())
        .collect();
    if program.is_past_a_limit {
        return results;
    }
    let listing_files = request.options.listings.then(|| listing_files(program));
    let attempt = |program: &Program,
                   vocabulary: &Vocabulary,
                   results: &mut [UnitResult],
                   is_due: &dyn Fn(usize, &UnitResult) -> bool| {
        let names = listing_files
            .as_ref()
            .map(|_| listing_names(program, vocabulary));
        let is_compiled = |(index, unit): (usize, &Unit)| {
            let number = unit
                .number
                .filter(|_| unit.is_compiled() && is_due(index, &results[index]));
            Some((index, number?))
        };
        let due: Vec<_> = program
            .units
            .iter()
            .enumerate()
            .filter_map(is_compiled)
            .collect();
        let done = parallel::map_with(&due, Assembler::default, |assembler, &(index, number)| {
            let attempt = assembler.script(program, vocabulary, index, number);
            let listing = listing_files
                .as_ref()
                .map(|files| files[index].as_str())
                .zip(names.as_ref());
            let built = attempt
                .script
                .map(|script| package(program.session, &program.units[index], script, listing));
            built.iter().for_each(|built| ready(&built.script));
            UnitResult {
                built,
                wanted: attempt.wanted,
                problems: attempt.problems,
            }
        });
        for (&(index, _), result) in due.iter().zip(done) {
            results[index] = result;
        }
    };
    attempt(program, &vocabulary, &mut results, &|_, _| true);
    let has_hints = program.unknown_names.grant_hints();

    let mut selectors: Vec<_> = results
        .iter()
        .flat_map(|result| &result.wanted.selectors)
        .copied()
        .collect();
    let mut words: Vec<String> = results
        .iter()
        .flat_map(|result| &result.wanted.words)
        .cloned()
        .collect();
    if !selectors.is_empty() || !words.is_empty() || has_hints.contains(&true) {
        selectors.sort_by_key(|&name| program.session.text(name));
        general.extend(program.selectors.add(program.session, selectors).err());
        if program.selectors.is_full() {
            results.fill_with(UnitResult::default);
            return results;
        }
        words.sort();
        words.dedup();
        general.extend((!words.is_empty()).then(|| vocabulary.invent(words)));
        attempt(program, &vocabulary, &mut results, &|index, result| {
            !result.wanted.is_empty() || has_hints[index]
        });
    }
    results
}

fn package(
    session: &Session,
    unit: &Unit,
    assembled: Assembled,
    listing: Option<(&str, &Names)>,
) -> Built {
    let Assembled {
        data,
        debug_info,
        files,
        text,
        record,
    } = assembled;
    let source_line = |file: u16, line: u32| {
        Some(
            session
                .sources
                .get(files[usize::from(file)])
                .line(line as usize)
                .to_owned(),
        )
    };
    let listing = listing.map(|(file, names)| {
        let listing = Listing::new(record.number, &data, names, Some(&debug_info))
            .expect("what was assembled reads back");
        (file.to_owned(), listing.text(&source_line))
    });
    let (source, is_library) = (
        session.sources.get(unit.file).path.clone(),
        unit.role == Role::Library,
    );
    let mut debug_info = debug_info.write();
    let texts = files.iter().map(|&file| &*session.sources.get(file).text);
    sci_format::debug_info::file::add_source_checksums(&mut debug_info, texts);
    let script = CompiledScript {
        number: record.number,
        source,
        is_library,
        data,
        debug_info,
        listing,
    };
    Built {
        script,
        text,
        record,
    }
}

/// For each unit, `name.sl`; where that is taken, `name.nnn.sl`.
fn listing_files(program: &Program) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let name = |unit: &Unit| {
        let path = &program.session.sources.get(unit.file).path;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let folder = path
            .parent()
            .and_then(|folder| folder.file_name())
            .filter(|_| unit.role == Role::Library);
        let stem = folder.map_or_else(
            || stem.to_string(),
            |folder| format!("{}-{stem}", folder.to_string_lossy()),
        );
        match unit
            .number
            .filter(|_| unit.is_compiled() && !taken.insert(stem.to_lowercase()))
        {
            Some(number) => format!("{stem}.{number:03}.sl"),
            None => format!("{stem}.sl"),
        }
    };
    program.units.iter().map(name).collect()
}

fn listing_names(program: &Program, vocabulary: &Vocabulary) -> Names {
    let classes = program.classes.iter().map(|(&number, class)| {
        let properties = class.properties.iter().map(|property| property.0).collect();
        (
            number,
            ClassNames {
                name: program.session.text(class.record.name).into(),
                properties,
            },
        )
    });
    let selectors = program
        .selector_names()
        .into_iter()
        .map(String::from)
        .collect();
    Names {
        selectors,
        classes: classes.collect(),
        words: (vocabulary.words().clone()).in_code_page(program.session.settings.code_page),
    }
}

/// Adds the scripts, the tables and the database to the outcome.
fn finish(
    program: &Program,
    request: &Request,
    built: Vec<Built>,
    outcome: &mut Outcome,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let (mut records, mut text_owners) = (Vec::new(), FxHashMap::default());
    for Built {
        script,
        text,
        record,
    } in built
    {
        if let Some((id, _)) = &text
            && let Some(other) = text_owners.insert(*id, record.file.clone())
        {
            problems.push(Problem::error(
                None,
                format!(
                    "{other} and {} both write {id}, through `text#`",
                    record.file
                ),
            ));
        }
        outcome.other_resources.extend(text);
        outcome.scripts.push(script);
        records.push(record);
    }
    let main = outcome.scripts.first().filter(|script| script.number == 0);
    if outcome.failed.is_empty() {
        problems.extend(stale::check(
            program,
            &records,
            main.map(|script| script.data.as_slice()),
            request.game,
        ));
    }
    let records = program.records_after(records);
    outcome.library = database::library_text(program.session, &records);
    outcome.database = vec![
        (
            "selector".into(),
            database::selector_text(program.session, &records).into_bytes(),
        ),
        (
            "classdef".into(),
            database::classdef_text(program.session, &records).into_bytes(),
        ),
    ];
    for (id, data) in program
        .vocabularies(&records)
        .map_err(|problem| problems.push(problem))
        .into_iter()
        .flatten()
    {
        outcome.database.extend(
            (id == vocab::CLASS_TABLE).then(|| ("classtbl".into(), loose::write(id.kind, &data))),
        );
        outcome.other_resources.push((id, data));
    }
    problems
}
