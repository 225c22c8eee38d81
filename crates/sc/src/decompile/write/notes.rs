//! The far text or the message that a call shows, for a comment beside it.

use sci_format::message::{MessageId, Messages};
use sci_format::resource::ResourceType;
use sci_format::text;

use super::context::InScript;
use crate::decompile::code::tree::{Callee, Expr};

/// A comment's text is cut after this many bytes.
const MOST_SHOWN: usize = 300;

fn shown(scope: InScript, text: &[u8]) -> String {
    let decoded = scope
        .game
        .words
        .code_page()
        .decode(&text[..text.len().min(MOST_SHOWN)]);
    let words: Vec<&str> = decoded
        .split(|it: char| it.is_whitespace() || it.is_control())
        .filter(|it| !it.is_empty())
        .collect();
    let ending = if text.len() > MOST_SHOWN { "..." } else { "" };
    format!("\"{}{ending}\"", sci_format::printable(&words.join(" ")))
}

/// A text's two numbers come first, or after a buffer. Any pair of numbers might be one, so only
/// the script's own texts count, unless the callee is known to take one.
pub fn of_call(scope: InScript, callee: Callee, arguments: &[Expr]) -> Option<String> {
    let (start, takes_text) = match callee {
        Callee::Kernel(number) => match scope.game.profile.kernel.name(number)? {
            "Display" | "GetFarText" => (0, true),
            "Format" => (1, true),
            "Message" if arguments.first()?.number()? == 0 => {
                return message(scope, arguments.get(1)?.number()?, arguments.get(2..)?);
            }
            _ => return None,
        },
        Callee::Export(script, _) => (0, script == 255),
        Callee::Local(_) => (0, false),
    };
    let [resource, entry] = [
        arguments.get(start)?.number()?,
        arguments.get(start + 1)?.number()?,
    ];
    if !takes_text && (resource != scope.script().number || resource == 0) {
        return None;
    }
    let data = scope
        .game
        .resources
        .load(ResourceType::Text.key(resource))
        .ok()?;
    Some(shown(scope, text::string(&data, entry.into())?))
}

pub fn of_message(scope: InScript, selector: &str, arguments: &[Expr]) -> Option<String> {
    let (start, module_at) = match selector {
        "say" => (0, 5),
        "addText" => (0, 6),
        "addTitle" => (0, 4),
        "addButton" => (1, 7),
        _ => return None,
    };
    let module = arguments
        .get(module_at)
        .map_or(Some(scope.script().number), Expr::number)?;
    message(scope, module, arguments.get(start..)?)
}

fn message(scope: InScript, module: u16, arguments: &[Expr]) -> Option<String> {
    let part = |at: usize| u8::try_from(arguments.get(at).map_or(Some(0), Expr::number)?).ok();
    let id = MessageId {
        noun: part(0)?,
        verb: part(1)?,
        case: part(2)?,
        sequence: part(3)?.max(1),
    };
    let messages = scope
        .game
        .resources
        .load_as(ResourceType::Message.key(module), Messages::read)
        .ok()?;
    Some(shown(scope, &messages.find(id)?.text))
}
