//! Makes a console program a game, since other interpreters start only a game object.

mod parts;

use anyhow::{Context, Result, anyhow};
use sci_format::module::{
    Cell, Draft, DraftObject, INFO_CLASS, Layout, Module, NO_CLASS, Reference,
};
use sci_format::opcode::{Instruction, Op};
use sci_format::profile::{Profile, SoundCalls, Target};
use sci_format::resource::ResourceType;
use sci_format::vocab::{self, class_table};

use crate::interpreter::Game;

/// ScummVM looks at the globals of Sierra's class library, which are all below this.
const MIN_GLOBALS: usize = 100;
const CREATE_FILE: u16 = 2;
const STANDARD_OUTPUT: u16 = 1;
/// SCI0's calls, and the functions of `FileIO` that replace them.
const OPEN: (&str, u16) = ("FOpen", 0);
const CLOSE: (&str, u16) = ("FClose", 1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Launcher {
    /// ScummVM has no console, but gives the first file that is opened the handle of standard output.
    ScummVm,
    /// The handles are those of DOS.
    Dos,
}

/// Adds a game object to script 0, which starts the program. The compiled instructions stay as they are.
pub fn with_launcher(mut game: Game, launcher: Launcher) -> Result<Game> {
    let profile = game.target.profile();
    let keys = [ResourceType::Script, ResourceType::Heap].map(|kind| kind.key(0));
    let [script, heap] = keys.map(|key| game.resources.get(&key).cloned());
    let main = Module::read(profile.scripts, script.context("no script 0")?, heap)?;
    let (draft, code) = parts::take_apart(&main)?;
    let start = draft.exports.first().copied().flatten();
    let start = start.context("no export 0")?;
    if launcher == Launcher::Dos && matches!(start, Reference::Object(_)) {
        return Ok(game);
    }
    let table = game.resources.entry(vocab::CLASS_TABLE.into()).or_default();
    let mut classes = class_table::read(table)?;
    let class = classes.len() as u16;
    classes.push(0);
    *table = class_table::write(&classes);

    let mut script = Additions {
        profile,
        draft,
        code,
        class,
    };
    let play = script.write_play(start, launcher)?;
    script.add_object(true, b"Launcher", Some(play))?;
    script.draft.exports[0] = Some(script.add_object(false, b"sci-fanmade", None)?);
    if launcher == Launcher::ScummVm {
        let globals = &mut script.draft.variables;
        globals.resize(globals.len().max(MIN_GLOBALS), Cell::Number(0));
        if game.target > Target::Sci0 {
            let play = script.write_sound_call()?;
            script.add_object(false, b"Sound", Some(play))?;
        }
    }
    let mut draft = script.draft;
    draft.code = &script.code;
    let written = (draft.write(profile.scripts)).map_err(|_| anyhow!("script 0 is too large"))?;
    game.resources.insert(keys[0], written.script);
    game.resources
        .extend(written.heap.map(|heap| (keys[1], heap)));
    Ok(game)
}

/// Script 0, while the launcher is added to it.
struct Additions<'a> {
    profile: Profile,
    draft: Draft<'a>,
    code: Vec<u8>,
    /// The number of the launcher's class.
    class: u16,
}

impl Additions<'_> {
    fn emit(&mut self, op: Op, first: u16, second: u16) {
        let (operands, short) = ([first, second, 0], false);
        Instruction {
            op,
            operands,
            short,
        }
        .encode(&mut self.code);
    }

    fn load(&mut self, op: Op, what: Reference) {
        self.draft.operands.push((self.code.len() as u32, what));
        self.emit(op, 0, 0);
    }

    fn add_string(&mut self, text: &'static [u8]) -> Reference {
        self.draft.strings.push(text);
        Reference::String(self.draft.strings.len() as u32 - 1)
    }

    fn selector(&self, name: &str) -> Option<u16> {
        let fixed = self.profile.target.fixed_selectors();
        let &(number, _) = fixed.iter().find(|it| it.1 == name)?;
        Some(self.profile.scripts.stored_selector(number))
    }

    fn call_kernel(&mut self, name: &str, arguments: &[Cell]) -> Result<()> {
        let number = self.profile.kernel.number(name);
        let count = arguments.len() as u16;
        for &argument in [Cell::Number(count)].iter().chain(arguments) {
            match argument {
                Cell::Number(number) => self.emit(Op::Pushi, number, 0),
                Cell::Address(what) => self.load(Op::Lofss, what),
            }
        }
        self.emit(
            Op::Callk,
            number.with_context(|| format!("no {name}"))?,
            2 * count,
        );
        Ok(())
    }

    fn call_for_file(&mut self, (name, function): (&str, u16), arguments: &[Cell]) -> Result<()> {
        match self.profile.kernel.number(name) {
            Some(_) => self.call_kernel(name, arguments),
            None => self.call_kernel("FileIO", &[&[Cell::Number(function)], arguments].concat()),
        }
    }

    /// Gives the place of the method.
    fn write_play(&mut self, start: Reference, launcher: Launcher) -> Result<u32> {
        let place = self.code.len() as u32;
        if launcher == Launcher::ScummVm {
            let name = Cell::Address(self.add_string(b"output.txt"));
            self.call_for_file(OPEN, &[name, Cell::Number(CREATE_FILE)])?;
        }
        if let Reference::Code(routine) = start {
            self.emit(Op::Pushi, 0, 0);
            let next = self.code.len() + Op::Call.size(false);
            self.emit(Op::Call, (routine as u16).wrapping_sub(next as u16), 0);
        } else {
            self.emit(Op::Pushi, self.selector("play").context("no play")?, 0);
            self.emit(Op::Pushi, 0, 0);
            self.load(Op::Lofsa, start);
            self.emit(Op::Send, 4, 0);
        }
        if launcher == Launcher::ScummVm {
            self.call_for_file(CLOSE, &[Cell::Number(STANDARD_OUTPUT)])?;
        }
        self.emit(Op::Ret, 0, 0);
        Ok(place)
    }

    /// Never run. ScummVM learns the numbering of `DoSound` from the `play` of an object named `Sound`.
    fn write_sound_call(&mut self) -> Result<u32> {
        let place = self.code.len() as u32;
        let play = match self.profile.sound_calls {
            SoundCalls::Sci0 => 1,
            SoundCalls::Sci1Early => 7,
            _ => 8,
        };
        self.call_kernel("DoSound", &[Cell::Number(play)])?;
        self.emit(Op::Ret, 0, 0);
        Ok(place)
    }

    /// The launcher's class, or an instance of it.
    fn add_object(
        &mut self,
        is_class: bool,
        name: &'static [u8],
        play: Option<u32>,
    ) -> Result<Reference> {
        let fields = self.profile.scripts.object_fields();
        let is_split = self.profile.scripts.layout == Layout::Split;
        let fixed = self.profile.target.fixed_selectors();
        let first = if is_split {
            fixed.len() - fields.name
        } else {
            0
        };
        let names = fixed[first..][..fields.name].iter().map(|it| it.1);
        // Interpreters that know of languages read them from the game object.
        let names = names.chain(["name", "parseLang", "printLang", "subtitleLang"]);
        let mut selectors = Vec::from_iter(names.filter_map(|name| self.selector(name)));

        let mut values = vec![Cell::Number(0); selectors.len()];
        let (number, superclass, info) = match (is_class, is_split) {
            (true, _) => (self.class, NO_CLASS, INFO_CLASS),
            (false, true) => (NO_CLASS, self.class, 0),
            (false, false) => (self.class, self.class, 0),
        };
        values[fields.class_number] = Cell::Number(number);
        values[fields.superclass] = Cell::Number(superclass);
        values[fields.info] = Cell::Number(info);
        values[fields.name] = Cell::Address(self.add_string(name));
        selectors.retain(|_| is_class);
        let selector = self.selector("play").context("no play")?;
        let methods = Vec::from_iter(play.map(|place| (selector, place)));
        self.draft.objects.push(DraftObject {
            values,
            selectors,
            methods,
        });
        Ok(Reference::Object(self.draft.objects.len() as u32 - 1))
    }
}
