//! Resources, scripts and objects.

use sci_format::resource::ResourceType;

use super::{Args, Binding, Inline, graphics, messages};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("Load", load).direct(),
    Binding::void("UnLoad", unload).direct(),
    // Nothing is ever purged, so nothing needs locking.
    Binding::void("Lock", |_, _| Ok(())).direct(),
    Binding::value("ResCheck", check_resource).direct(),
    Binding::void("FlushResources", flush_resources).direct(),
    Binding::value("ScriptID", script_id).direct(),
    Binding::void("DisposeScript", dispose_script).direct(),
    Binding::value("Clone", clone).direct(),
    Binding::void("DisposeClone", dispose_clone).direct(),
    Binding::value("IsObject", is_object).inline(Inline::IsObject),
    Binding::value("RespondsTo", responds_to).direct(),
];

/// Speech and its lip movements, which are known by a message and not by a number.
const SPEECH_TYPES: [u16; 2] = [0x92, 0x93];

/// `(ResCheck type number)`, or for speech `(ResCheck type module noun verb case sequence)`.
fn check_resource(machine: &mut Machine, args: Args) -> Result<u16> {
    let (kind, number) = (args.get(0) | 0x80, args.get(1));
    if !SPEECH_TYPES.contains(&kind) {
        let kind = ResourceType::from_number(kind);
        return Ok((kind.is_some_and(|kind| machine.resources.has(kind.key(number)))).into());
    }
    let key = messages::speech_key(args.skip(1));
    let speech = machine.resources.load_speech(key)?;
    Ok((speech.is_some_and(|it| kind == SPEECH_TYPES[0] || it.sync.is_some())).into())
}

/// Resources are read when they are used, so loading one ahead only checks that it is there.
fn load(machine: &mut Machine, args: Args) -> Result<u16> {
    let number = args.get(1);
    match ResourceType::from_number(args.get(0)) {
        Some(ResourceType::Memory) => machine.hunk.allocate(vec![0; number.into()]),
        Some(kind) if machine.resources.has(kind.key(number)) => {
            Ok(0x8000 | u16::from(kind.number()) << 11 | number)
        }
        None if SPEECH_TYPES.contains(&args.get(0)) => check_resource(machine, args),
        kind => {
            machine.tolerate(|| match kind {
                Some(kind) => format!("{} is missing", kind.key(number)),
                None => format!("{} is no type of resource", args.get(0)),
            })?;
            Ok(0)
        }
    }
}

fn unload(machine: &mut Machine, args: Args) -> Result<()> {
    if ResourceType::from_number(args.get(0)) == Some(ResourceType::Memory)
        && machine.hunk.take(args.get(1)).is_none()
    {
        graphics::discard(machine, args.get(1));
    }
    Ok(())
}

fn flush_resources(machine: &mut Machine, _: Args) -> Result<()> {
    machine.sweep();
    Ok(())
}

fn script_id(machine: &mut Machine, args: Args) -> Result<u16> {
    let (number, export) = (args.get(0), args.get(1));
    let (script, address) = machine.export(number, export)?;
    // With one argument this is also the way to load a script that exports nothing.
    if address.is_none() && args.len() > 1 {
        machine.tolerate(|| format!("script.{number:03} has no export {export}"))?;
    }
    Ok(address.map_or(0, |address| script.address_of(address)))
}

/// A second argument is the result, for a routine that disposes of its own script as it returns.
fn dispose_script(machine: &mut Machine, args: Args) -> Result<()> {
    if let Some(result) = args.optional(1).filter(|&it| it != machine.accumulator) {
        machine
            .warn_of_difference("Sierra's interpreter does not give the second argument back")?;
        machine.accumulator = result;
    }
    machine.dispose_script(args.get(0));
    Ok(())
}

/// `(Clone object selector value ...)` sets those properties of the copy.
fn clone(machine: &mut Machine, args: Args) -> Result<u16> {
    let clone = machine.clone_keeping(args.get(0), args.words())?;
    for pair in args.skip(1).words().chunks_exact(2) {
        machine.try_set(clone, pair[0], pair[1]);
    }
    Ok(clone)
}

fn dispose_clone(machine: &mut Machine, args: Args) -> Result<()> {
    machine.dispose_clone(args.get(0))
}

fn is_object(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(machine.is_object(args.get(0)).into())
}

fn responds_to(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(machine.responds_to(args.get(0), args.get(1))?.into())
}
