//! Runs the stages of one build, in order.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use sci_format::listing::{ClassNames, Listing, Names};
use sci_format::module::Module;
use sci_format::profile::{Target, record};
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
use crate::{Build, CompiledScript, FileSource, Outcome, Request, Settings};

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
    compile_with(request, &Settings::default(), files, ready).outcome
}

/// As [`compile_streaming`], for a game with other `settings` than the default ones.
pub fn compile_with(
    request: &Request,
    settings: &Settings,
    files: &dyn FileSource,
    ready: &(dyn Fn(&CompiledScript) + Sync),
) -> Build {
    compile_over(request, settings, files, &|_| BTreeSet::new(), ready)
}

/// `superseded` gives the scripts of earlier builds that are to be forgotten.
pub(crate) fn compile_over(
    request: &Request,
    settings: &Settings,
    files: &dyn FileSource,
    superseded: Superseded,
    ready: &(dyn Fn(&CompiledScript) + Sync),
) -> Build {
    parallel::with_threads(|| build(request, settings, files, superseded, ready))
}

struct Built {
    script: CompiledScript,
    heap: Option<Vec<u8>>,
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
) -> Build {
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

    let mut report = Report::new(&session, &program.units);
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
    let text_of =
        |built: &Built| Some((built.text.as_ref()?.0.into(), built.script.source.clone()));
    let texts = built.iter().filter_map(text_of).collect();
    let heap_of = |built: &mut Built| Some((built.script.number, built.heap.take()?));
    let mut build = Build {
        outcome,
        profile: settings.profile,
        heaps: built.iter_mut().filter_map(heap_of).collect(),
        texts,
    };
    if !built.is_empty() {
        general.extend(finish(&program, request, built, &mut build));
    }
    report.add_general(&general, &program.units);
    build.outcome.diagnostics = report.finish();
    // The caller need not wait while millions of tokens are freed.
    parallel::discard(program.units);
    build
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
        heap,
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
                .written()
                .line(line as usize)
                .to_owned(),
        )
    };
    let listing = listing.map(|(file, names)| {
        let profile = session.profile();
        let module = Module::read(profile.scripts, data.clone(), heap.clone())
            .expect("what was assembled reads back");
        let listing = Listing::of(record.number, &module, profile, names, Some(&debug_info));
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
        heap,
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
    let format = program.session.profile().scripts;
    let classes = program.classes.iter().map(|(&number, class)| {
        let properties = class
            .properties
            .iter()
            .map(|property| format.stored_selector(property.0))
            .collect();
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
    build: &mut Build,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let (mut records, mut text_owners) = (Vec::new(), FxHashMap::default());
    for Built {
        script,
        text,
        record,
        ..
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
        build.outcome.other_resources.extend(text);
        build.outcome.scripts.push(script);
        records.push(record);
    }
    let main = build
        .outcome
        .scripts
        .first()
        .filter(|script| script.number == 0);
    let main = main.map(|script| build.module(script));
    let outcome = &mut build.outcome;
    if outcome.failed.is_empty() {
        problems.extend(stale::check(program, &records, main.as_ref(), request.game));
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
    // A game that is built upon speaks for itself.
    let target = build.profile.target;
    if target != Target::default() && request.game.is_none() {
        (outcome.other_resources).push((vocab::TARGET, record::write(target)));
    }
    problems
}
