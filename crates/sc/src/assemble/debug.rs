//! Collects a script's debug information.

use sci_format::debug_info::{self, DebugInfo, Import, Line};

use super::image::Addresses;
use super::lines::Lines;
use super::{first_values, pieces};
use crate::code::Code;
use crate::optimise::share::Shared;
use crate::parse::{ByName, Routine, Variable};
use crate::resolve::ScriptScope;
use crate::source::FileId;

/// Also gives the files that the information's file numbers stand for.
pub fn describe(
    script: &ScriptScope,
    unshared: &Code,
    shared: Option<&Shared>,
    addresses: &Addresses,
    data: &[u8],
) -> (DebugInfo, Vec<FileId>) {
    let code = shared.map_or(unshared, |shared| &shared.code);
    let session = script.program.session;
    let outline = &script.unit.outline;
    let mut lines = Lines::new(script);
    let mut info = DebugInfo {
        script_checksum: debug_info::checksum(data),
        source_root: session.options.source_root.clone(),
        globals: globals(script),
        locals: if script.number == 0 {
            Vec::new()
        } else {
            variables(script, &outline.locals)
        },
        objects: outline
            .objects
            .keys()
            .zip(&addresses.objects)
            .map(|(&name, &address)| (address as u16, session.text(name).into()))
            .collect(),
        imports: script
            .imports
            .iter()
            .map(|&(name, script, export)| Import {
                name: session.text(name).into(),
                script,
                export,
            })
            .collect(),
        ..DebugInfo::default()
    };
    info.lines.reserve(code.instructions.len() / 3);
    for (index, range) in code.routines.iter().enumerate() {
        let routine = outline.routines.get(index);
        let (file, line) = lines.locate(routine.map_or(script.unit.place_of_number(), |it| it.pos));
        let place = debug_info::Routine {
            code: addresses.instructions[range.start] as u16
                ..addresses.instructions[range.end] as u16,
            file,
            line,
            ..debug_info::Routine::default()
        };
        info.routines.push(match routine {
            Some(routine) => debug_info::Routine {
                name: routine_name(script, routine),
                object: routine.owner.map(|object| addresses.objects[object] as u16),
                parameters: variables(script, &routine.parameters),
                temporaries: variables(script, &routine.temporaries),
                ..place
            },
            None => debug_info::Routine {
                name: first_values::ROUTINE_NAMES[index - outline.routines.len()].into(),
                ..place
            },
        });
        let mut previous = None;
        for index in range.clone() {
            let (file, line) = lines.locate(code.instructions[index].pos);
            if previous.replace((file, line)) != Some((file, line)) {
                info.lines.push(Line {
                    address: addresses.instructions[index] as u16,
                    file,
                    line,
                });
            }
        }
    }
    if let Some(shared) = shared {
        let locate = |pos| lines.locate(pos);
        pieces::describe(unshared, shared, &addresses.instructions, locate, &mut info);
    }
    let source = |&file: &FileId| {
        let file = session.sources.get(file);
        debug_info::SourceFile {
            path: file.portable_path(),
            text: file.is_bundled().then(|| file.text.clone()),
        }
    };
    info.files = lines.files.iter().map(source).collect();
    (info, lines.files)
}

fn routine_name(script: &ScriptScope, routine: &Routine) -> String {
    match routine.owner.filter(|_| routine.is_method) {
        Some(object) => [
            script.text_of(script.unit.outline.objects[object].name),
            "::",
            script.text_of(routine.name),
        ]
        .concat(),
        None => script.text_of(routine.name).into(),
    }
}

fn variables(script: &ScriptScope, variables: &ByName<Variable>) -> Vec<debug_info::Variable> {
    let describe = |(&name, variable): (_, &Variable)| debug_info::Variable {
        name: script.text_of(name).into(),
        index: variable.index,
        length: variable.length,
    };
    variables.iter().map(describe).collect()
}

/// All of them for script 0, and for any other those that it names.
fn globals(script: &ScriptScope) -> Vec<debug_info::Variable> {
    let names = &script.program.globals.names;
    let mut used: Vec<u16> = match script.number {
        0 => names.keys().copied().collect(),
        _ => script.globals_used.clone(),
    };
    used.sort_unstable();
    used.dedup();
    let mut holders: Vec<_> = used
        .into_iter()
        .filter_map(|index| names.range(..=index).next_back())
        .collect();
    holders.dedup_by_key(|holder| *holder.0);
    let describe = |(&index, &(name, _, length)): (&u16, &(_, _, u16))| debug_info::Variable {
        name: script.text_of(name).into(),
        index,
        length,
    };
    holders.into_iter().map(describe).collect()
}
