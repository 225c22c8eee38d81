//! Takes one script from its outline to its bytes. Scripts go through this in parallel.

mod debug;
mod first_values;
mod image;
mod lines;
mod objects;
mod pieces;

use bumpalo::Bump;
use sci_format::debug_info::DebugInfo;
use sci_format::module::{Layout, MAX_SIZE, Written};
use sci_format::resource::{Kind, ResourceId};

use crate::code::{Code, Ins};
use crate::database::ScriptRecord;
use crate::declare::Program;
use crate::diagnostic::Problem;
use crate::generate;
use crate::optimise::Optimiser;
use crate::optimise::share::Sharer;
use crate::resolve::{self, ScriptScope, Vocabulary, Wanted};
use crate::source::FileId;

pub struct Assembled {
    pub data: Vec<u8>,
    pub heap: Option<Vec<u8>>,
    pub debug_info: DebugInfo,
    /// The files that the debug information's file numbers stand for.
    pub files: Vec<FileId>,
    /// The resource that `text#` asked for.
    pub text: Option<(ResourceId, Vec<u8>)>,
    pub record: ScriptRecord,
}

pub struct Attempt {
    /// `None` after an error, and while anything is wanted.
    pub script: Option<Assembled>,
    pub wanted: Wanted,
    pub problems: Vec<Problem>,
}

/// The working space of one thread.
#[derive(Default)]
pub struct Assembler {
    arena: Bump,
    routine: Vec<Ins>,
    optimiser: Optimiser,
    code: Code,
    sharer: Sharer,
}

impl Assembler {
    pub fn script(
        &mut self,
        program: &Program,
        vocabulary: &Vocabulary,
        index: usize,
        number: u16,
    ) -> Attempt {
        let mut script = ScriptScope::new(program, vocabulary, index, number);
        let assembled = self.assemble(&mut script);
        Attempt {
            script: assembled,
            wanted: script.wanted,
            problems: script.problems,
        }
    }

    fn assemble(&mut self, script: &mut ScriptScope) -> Option<Assembled> {
        let options = script.program.session.options;
        let owners = objects::owners(script);
        self.code.clear();
        let mut has_assembly = Vec::new();
        for routine in &script.unit.outline.routines {
            self.arena.reset();
            let known_problems = script.problems.len();
            let body = resolve::body(script, &owners, routine, &self.arena);
            if !script.problems[known_problems..]
                .iter()
                .any(Problem::is_error)
            {
                generate::routine(options, routine, &body, &self.arena, &mut self.routine);
                if options.optimise && !body.has_assembly {
                    self.optimiser.run(&mut self.routine);
                }
                self.code.append(&self.routine);
                has_assembly.push(body.has_assembly);
            }
        }
        let mut data = objects::data(script, &owners);
        if !script.wanted.is_empty()
            || script
                .problems
                .iter()
                .chain(&script.unit.problems)
                .any(Problem::is_error)
        {
            return None;
        }
        if let Some(owner) = owners.iter().find(|owner| owner.is_incomplete) {
            let object = &script.unit.outline.objects[owner.object];
            let message = format!(
                "`{}` cannot be built, since one of its ancestors is unknown",
                script.text_of(object.name)
            );
            script.problems.push(Problem {
                is_consequence: true,
                ..Problem::error(object.pos, message)
            });
            return None;
        }

        let format = script.profile().scripts;
        if format.layout == Layout::CountAndBlocks
            && let Some(checked) = first_values::add(script, &owners, &self.code, &mut data)
        {
            self.code = checked;
            has_assembly.resize(self.code.routines.len(), true);
        }
        let shared = (options.optimise && options.share_code)
            .then(|| self.sharer.run(&self.code, &has_assembly));
        let code = shared.map_or(&self.code, |shared| &shared.code);
        let assembled = image::assemble(script, format, code, &data)
            .map_err(|error| too_large(script, error.size));
        let (
            Written {
                script: bytes,
                heap,
                ..
            },
            addresses,
        ) = assembled
            .map_err(|problem| script.problems.push(problem))
            .ok()?;
        let text = far_texts(script)
            .map_err(|problem| script.problems.push(problem))
            .ok()?;
        let (debug_info, files) = debug::describe(script, &self.code, shared, &addresses, &bytes);
        let mut bases: Vec<u16> = owners.iter().filter_map(|owner| owner.parent).collect();
        bases.sort_unstable();
        bases.dedup();
        let record = script
            .program
            .script_record(script.index, script.number, bases);
        Some(Assembled {
            data: bytes,
            heap,
            debug_info,
            files,
            text,
            record,
        })
    }
}

fn too_large(script: &ScriptScope, size: usize) -> Problem {
    let message = format!(
        "script {} would take {size} bytes, and the limit is 64 KB ({MAX_SIZE} bytes)",
        script.number
    );
    Problem::error(script.unit.place_of_number(), message)
        .note("move some of it to another script, or its text to a text resource")
}

fn far_texts(script: &ScriptScope) -> Result<Option<(ResourceId, Vec<u8>)>, Problem> {
    let wanted = script
        .unit
        .outline
        .text_number
        .filter(|_| !script.far_texts.is_empty());
    let Some((number, pos)) = wanted else {
        return Ok(None);
    };
    let id = ResourceId::new(Kind::Text, number.or_script(script.number));
    let data = sci_format::text::write(&script.far_texts)
        .map_err(|error| Problem::error(pos, format!("cannot write {id}: {}", error.cause)))?;
    Ok(Some((id, data)))
}
