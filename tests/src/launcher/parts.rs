//! A compiled script, taken apart so that things can be added to it and any layout written again.

use anyhow::{Context, Result, ensure};
use sci_format::module::{Cell, Draft, DraftObject, Export, Module, Object, Reference};

/// Everything of a script that `sc` wrote. The draft's code is left empty.
pub fn take_apart(module: &Module) -> Result<(Draft<'_>, Vec<u8>)> {
    ensure!(module.code_ranges.len() <= 1, "the code is in pieces");
    let code = module.code_ranges.first().cloned().unwrap_or_default();
    let mut draft = Draft::default();
    let mut literals = Vec::new();
    for range in &module.strings {
        let mut at = range.start;
        for string in module.data()[range.clone()].split(|&byte| byte == 0) {
            literals.push((at, Reference::String(draft.strings.len() as u32)));
            draft.strings.push(string);
            at += string.len() + 1;
        }
    }
    // Word-strings are written end to end, so each byte can stand for one.
    for at in module.saids.iter().cloned().flatten() {
        literals.push((at, Reference::Said(draft.saids.len() as u32)));
        draft.saids.push(&module.data()[at..=at]);
    }
    let objects = (module.objects.iter().zip(0..))
        .map(|(object, index)| (usize::from(object.address), Reference::Object(index)));
    let places: std::collections::BTreeMap<_, _> = literals.into_iter().chain(objects).collect();
    let datum = |address: u16| {
        let found = places.get(&address.into()).copied();
        found.with_context(|| format!("nothing starts at ${address:04x}"))
    };
    let offset = |address: u16| u32::from(address) - code.start as u32;
    let cells = |start: usize, values: &[u16]| -> Result<Vec<Cell>> {
        let cell = |(at, &value): (usize, &u16)| match module.relocations.contains(&(at as u16)) {
            true => datum(value).map(Cell::Address),
            false => Ok(Cell::Number(value)),
        };
        (start..).step_by(2).zip(values).map(cell).collect()
    };
    let object = |object: &Object| {
        let methods = object.methods.iter();
        Ok(DraftObject {
            values: cells(object.address.into(), &object.values)?,
            selectors: object.selectors.clone(),
            methods: Vec::from_iter(methods.map(|it| (it.selector, offset(it.address)))),
        })
    };

    draft.objects = module.objects.iter().map(object).collect::<Result<_>>()?;
    let variables = module.variables.clone().unwrap_or_default();
    draft.variables = cells(variables.start, &module.initial_values())?;
    draft.synonyms = module.synonyms.clone();
    for export in &module.exports {
        draft.exports.push(match *export {
            Export::Gap => None,
            Export::Routine(address) => Some(Reference::Code(offset(address))),
            Export::Data(address) => Some(datum(address)?),
        });
    }
    for (address, instruction) in module.instructions() {
        if let Some(operand) = module.data_operand(address, instruction) {
            ensure!(!instruction.short, "a short `lofs` cannot be moved");
            draft.operands.push((offset(address), datum(operand)?));
        }
    }
    Ok((draft, module.code()[code].to_vec()))
}
