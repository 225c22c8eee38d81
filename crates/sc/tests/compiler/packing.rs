//! Output folders and volumes of every target.

use sc::project::{self, Job};
use sc::{FileSource, MemoryFiles};
use sci_format::module::Module;
use sci_format::profile::{Profile, Target};
use sci_format::resource::{FileNames, Packer, ResourceType, Resources};
use sci_format::vocab;

const MAIN: &str =
    "(script# 0) (public game 0) (class Base (method (play) 1)) (instance game of Base)";

fn project() -> MemoryFiles {
    let mut files = MemoryFiles::default();
    files.insert("game/src/Main.sc", MAIN);
    files.insert(
        "game/src/Room.sc",
        "(script# 5) (public Go 0) (procedure (Go) {north})",
    );
    files
}

/// Gives the errors.
fn build(files: &mut MemoryFiles, target: Option<Target>) -> Vec<String> {
    let mut job = Job::new(["game"], "out");
    (job.target, job.pack) = (target, true);
    let built = project::build(&job, files);
    if let Some(changes) = built.changes {
        assert!(changes.warnings.is_empty(), "{target:?}");
        changes.apply_to(files, &job.output);
    }
    let errors = built.diagnostics.into_iter().filter(|it| it.is_error());
    errors.map(|it| it.message).collect()
}

fn names(files: &MemoryFiles, folder: &str) -> Vec<String> {
    let names = files.list(folder.as_ref()).into_iter();
    names.map(|it| it.into_string().unwrap()).collect()
}

/// The output without its loose resources.
fn volumes(files: &MemoryFiles) -> Resources {
    let mut packed = MemoryFiles::default();
    for name in names(files, "out")
        .iter()
        .filter(|it| FileNames::recognise(it).is_none())
    {
        packed.insert(name, files.read(format!("out/{name}").as_ref()).unwrap());
    }
    Resources::open_from(&packed, [""]).unwrap()
}

#[test]
fn a_volume_holds_the_whole_game_in_the_targets_layout() {
    for &target in Target::ALL {
        let mut files = project();
        assert_eq!(build(&mut files, Some(target)), [""; 0]);
        let game = volumes(&files);
        let profile = Profile::of(&game);
        assert_eq!(profile.target, target);
        assert_eq!(game.storage().unwrap().map, profile.storage.map, "{target}");
        let main = Module::load(&game, profile.scripts, 0).unwrap();
        assert!(main.object_named(b"sci-fanmade").is_some(), "{target}");
        assert!(Module::load(&game, profile.scripts, 5).is_ok(), "{target}");
    }
}

#[test]
fn a_deleted_script_leaves_the_folder_and_the_volume() {
    for &target in Target::ALL {
        let mut files = project();
        build(&mut files, Some(target));
        let mut smaller = MemoryFiles::default();
        smaller.insert("game/src/Main.sc", MAIN);
        for name in names(&files, "out") {
            let path = format!("out/{name}");
            smaller.insert(&path, files.read(path.as_ref()).unwrap());
        }
        assert_eq!(build(&mut smaller, None), [""; 0]);
        let game = Resources::open_from(&smaller, ["out"]).unwrap();
        assert_eq!(Profile::of(&game).target, target);
        assert!(!game.has(ResourceType::Script.key(5)), "{target}");
        assert!(!game.has(ResourceType::Heap.key(5)), "{target}");
    }
}

#[test]
fn an_output_folder_keeps_its_target() {
    for (first, second) in [(Target::Sci0, Target::Sci11), (Target::Sci11, Target::Sci0)] {
        let mut files = project();
        build(&mut files, Some(first));
        let refusal = format!(
            "out was built for {first}; to build for {second}, give another folder with -o"
        );
        assert_eq!(build(&mut files, Some(second)), [refusal]);
    }
}

#[test]
fn a_map_tells_the_generation_although_loose_files_override_all_of_it() {
    let mut files = project();
    build(&mut files, Some(Target::Sci1Late));
    let mut game = volumes(&files);
    let mut packer = Packer::new(game.storage().unwrap());
    let keys = Vec::from_iter(game.keys().filter(|&key| key != vocab::TARGET.into()));
    for &key in &keys {
        packer.add(key, game.load(key).unwrap());
    }
    let mut unrecorded = MemoryFiles::default();
    for (name, contents) in packer.finish().unwrap() {
        unrecorded.insert(name, contents);
    }
    game = Resources::open_from(&unrecorded, [""]).unwrap();
    for key in keys {
        game.put(key, game.load(key).unwrap());
    }
    assert_eq!(Profile::of(&game).target, Target::Sci1Late);
}
