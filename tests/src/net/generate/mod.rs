//! Writes a random well-formed program. Nearly all that it writes end and are fully defined; the
//! evaluator picks out the others.

mod calls;
mod control;
mod expression;
mod plan;
mod routine;
mod variables;

use super::Sources;
use super::random::Random;
use plan::{Block, MAX_SCRIPTS, METHODS, Object, Plan, Signature};
use routine::{Writer, constant};

/// Global numbers that one program of a shared build may use.
const GLOBALS_EACH: usize = 24;
/// An array this long pushes the variables after it past what a byte operand reaches.
const PADDING_WORDS: usize = 254;
/// Calls against the order of rank that a whole run may make.
const RECURSIONS: usize = 3;

const SHOW: &str = r#"(procedure (Show n &tmp [digits 5])
	(Format @digits (if (== n -32768) "-32768\n" else "%d\n") n) ; Sierra's %d fails on that one.
	(FPuts 1 @digits)
	n
)
"#;

/// The script whose export 0 starts the program in a slot.
pub fn first_script(slot: usize) -> usize {
    slot * MAX_SCRIPTS
}

/// Slot 0 gives a whole program. Any other gives the same one with names and numbers of its own,
/// to be built beside those of other slots.
pub fn generate(seed: u64, slot: usize, sierra: bool) -> Sources {
    let mut random = Random::new(seed);
    let plan = Plan::new(&mut random, slot.to_string(), first_script(slot));
    let header = header(&plan, &mut random, slot * GLOBALS_EACH);
    let mut files = vec![(format!("shared{slot}.sh"), header)];
    for script in 0..plan.scripts() {
        let name = format!("{}.sc", script_name(&plan, script));
        files.push((name, script_text(&plan, &mut random, script)));
    }
    Sources { files, sierra }
}

fn script_name(plan: &Plan, script: usize) -> String {
    format!("part{}", plan.first_script + script)
}

fn header(plan: &Plan, random: &mut Random, first_global: usize) -> String {
    let mut text = format!(
        "(enum {} KA KB KC)\n(define KD {})\n(define KE (+ KD KB))\n(global",
        random.below(4),
        constant(random)
    );
    for variable in &plan.globals.variables {
        text += &format!(" {} {}", variable.name, first_global + variable.offset);
        if random.percent(60) {
            text += &format!(" = {}", constant(random));
        }
    }
    let (tag, next) = (&plan.tag, first_global + plan.globals.words);
    text + &format!(
        " held{tag} {next} sum{tag} {} fuel{tag} {} = {RECURSIONS})\n",
        next + 2,
        next + 3
    )
}

fn script_text(plan: &Plan, random: &mut Random, script: usize) -> String {
    let mut text = format!(
        "(script# {})\n(include shared{}.sh)\n",
        plan.first_script + script,
        plan.tag
    );
    text += &imports(plan, random, script);
    text += &exports(plan, script);
    text += &locals(&plan.locals[script], random, script);
    let mut forms = Vec::new();
    for procedure in plan.procedures.iter().filter(|it| it.script == script) {
        let writer = Writer::new(plan, random, script, procedure.signature, None);
        forms.push(writer.routine("procedure", &procedure.name));
    }
    for object in plan.objects.iter().filter(|it| it.script == script) {
        forms.push(object_text(plan, random, object));
    }
    if script == 0 {
        forms.push(SHOW.to_owned());
        let signature = Signature {
            named: 0,
            required: 0,
            rank: usize::MAX,
        };
        let main = Writer::new(plan, random, 0, signature, None).main(&report(plan, 0));
        forms.insert(random.below(forms.len()), main);
    } else {
        let report = report(plan, script);
        forms.push(format!("(procedure (Report{script} &tmp i) {report})\n"));
    }
    text + &forms.concat()
}

/// Each other script's procedures come through `use` or through `extern`.
fn imports(plan: &Plan, random: &mut Random, script: usize) -> String {
    let mut text = String::new();
    for other in (0..plan.scripts()).filter(|&other| other != script) {
        if random.percent(50) {
            text += &format!("(use {})\n", script_name(plan, other));
            continue;
        }
        text += "(extern";
        for (name, entry) in public_procedures(plan, other) {
            text += &format!(" {name} {} {entry}", plan.first_script + other);
        }
        text += ")\n";
    }
    text
}

fn public_procedures(plan: &Plan, script: usize) -> Vec<(String, usize)> {
    let mut entries = match script {
        0 => vec![("Main".to_owned(), 0), ("Show".to_owned(), 1)],
        _ => vec![(format!("Report{script}"), 0)],
    };
    for (index, procedure) in plan.procedures.iter().enumerate() {
        if procedure.script == script {
            entries.push((procedure.name.clone(), plan.procedure_entry(index)));
        }
    }
    entries
}

fn exports(plan: &Plan, script: usize) -> String {
    let mut text = "(public".to_owned();
    for (name, entry) in public_procedures(plan, script) {
        text += &format!(" {name} {entry}");
    }
    for (index, object) in plan.objects.iter().enumerate() {
        if object.script == script && !object.is_class {
            text += &format!(" {} {}", object.name, plan.object_entry(index));
        }
    }
    text + ")\n"
}

fn locals(block: &Block, random: &mut Random, script: usize) -> String {
    let mut text = "(local".to_owned();
    if random.percent(15) {
        text += &format!(" [padding{script} {PADDING_WORDS}]");
    }
    for variable in &block.variables {
        text += &format!(" {}", routine::declaration(variable));
        if variable.size > 1 && random.percent(40) {
            let count = random.between(1, variable.size);
            let values: Vec<_> = (0..count).map(|_| constant(random)).collect();
            text += &format!(" = [{}]", values.join(" "));
        } else if random.percent(60) {
            text += &format!(" = {}", constant(random));
        }
    }
    text + ")\n"
}

fn object_text(plan: &Plan, random: &mut Random, object: &Object) -> String {
    let kind = if object.is_class { "class" } else { "instance" };
    let superclass = object.superclass.map(|index| &plan.objects[index]);
    let mut text = match superclass {
        Some(class) => format!("({kind} {} of {}", object.name, class.name),
        None => format!(
            "({kind} {}{}",
            object.name,
            random.one_of(&["", " of RootObj"])
        ),
    };
    text += "\n(properties";
    let inherited = superclass.map_or(0, |class| class.properties.len());
    for (index, name) in object.properties.iter().enumerate() {
        if index >= inherited || random.percent(40) {
            text += &format!(" {name} {}", constant(random));
        }
    }
    if superclass.is_none() || random.percent(30) {
        text += &format!(" label {}", routine::text(random));
    }
    text += match superclass {
        Some(_) => ")\n",
        None => " peer 0)\n(method (me) (++ pa) self)\n",
    };
    for (index, name) in METHODS.iter().enumerate() {
        if superclass.is_none() || random.percent(30) {
            let method = Some((object, index));
            let writer = Writer::new(plan, random, object.script, plan.methods[index], method);
            text += &writer.routine("method", name);
        }
    }
    text + ")\n"
}

/// Code that prints all the state of a script, and for the first that of the program.
fn report(plan: &Plan, script: usize) -> String {
    let show_all = |block: &Block| {
        let (words, first) = (block.words, &block.variables[0].name);
        format!("(for ((= i 0)) (< i {words}) ((++ i)) (Show [{first} i]))\n")
    };
    let mut text = show_all(&plan.locals[script]);
    for object in plan.objects.iter().filter(|it| it.script == script) {
        for property in &object.properties {
            text += &format!("(Show ({} {property}?))\n", object.name);
        }
    }
    if script == 0 {
        text += &show_all(&plan.globals);
        text += &format!("(Show sum{})\n", plan.tag);
        text.extend((1..plan.scripts()).map(|other| format!("(Report{other})\n")));
    }
    text
}
