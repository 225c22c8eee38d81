//! The few kernel calls that generated programs make.

use super::Evaluator;
use super::value::Value::{Number, Object, Pointer, Selector, Text, Unspecified};
use super::value::{Flow, Place, Value, required, undefined};

/// Clones are never freed, and this many fit in the machine's heap with room to spare.
const MAX_OBJECTS: usize = 300;

impl<'a> Evaluator<'a> {
    pub(super) fn kernel_call(&mut self, name: &str, arguments: &[Value<'a>]) -> Flow<'a> {
        Ok(match (name, arguments) {
            ("Abs", &[Number(number)]) => Number(number.wrapping_abs()),
            ("StrLen", &[text]) => Number(self.string(text)?.len() as i16),
            ("StrAt", &[text, Number(at @ 0..)]) => Number(self.byte(text, at as usize)?.into()),
            ("StrAt", &[Pointer(place), Number(at @ 0..), Number(new)]) => {
                let old = self.byte(Pointer(place), at as usize)?;
                self.set_byte(place, at as usize, new as u8)?;
                Number(old.into())
            }
            ("Format", &[Pointer(place), format, Number(number)]) => {
                let text = self.string(format)?.replacen("%d", &number.to_string(), 1);
                for (at, byte) in text.bytes().chain([0]).enumerate() {
                    self.set_byte(place, at, byte)?;
                }
                Pointer(place)
            }
            ("FPuts", &[Number(1), text]) => {
                let text = self.string(text)?;
                self.output.push_str(&text);
                Unspecified
            }
            ("IsObject", &[object]) => self.live_object(object).map(|_| true.into())?,
            ("RespondsTo", &[object, Selector(selector)]) => {
                let object = self.live_object(object)?;
                let method = self.method(self.instances[object].declaration, selector);
                (method.is_some() || self.property(object, selector).is_some()).into()
            }
            ("Clone", &[original]) if self.instances.len() < MAX_OBJECTS => {
                let mut copy = self.instances[self.live_object(original)?].clone();
                copy.block = self.new_block(self.blocks[copy.block].clone());
                self.instances.push(copy);
                Object(self.instances.len() - 1)
            }
            ("ScriptID", &[Number(number), Number(entry)]) => {
                let (script, name) = self.export(number, entry)?;
                required(self.object_named(name, script), name)?
            }
            ("DisposeScript", &[Number(number)]) => self.dispose_script(number)?,
            _ => return undefined(format!("no call {name} with {arguments:?}")),
        })
    }

    /// The script starts afresh when it is next used.
    fn dispose_script(&mut self, number: i16) -> Flow<'a> {
        let script = self.script_numbered(number)?;
        let objects = &self.program.objects;
        let has_classes = objects.iter().any(|it| it.script == script && it.is_class);
        if has_classes || self.running.contains(&script) {
            return undefined("disposing of a script that is in use");
        }
        for instance in &mut self.instances {
            instance.is_stale |= objects[instance.declaration].script == script;
        }
        self.load(script);
        Ok(Unspecified)
    }

    fn string(&mut self, text: Value<'a>) -> Flow<'a, String> {
        let mut string = String::new();
        loop {
            match self.byte(text, string.len())? {
                0 => return Ok(string),
                byte @ ..0x80 => string.push(byte.into()),
                _ => return undefined("text outside ASCII"),
            }
        }
    }

    fn byte(&mut self, text: Value<'a>, at: usize) -> Flow<'a, u8> {
        match text {
            Text(source) => {
                let text = source.replace("\\n", "\n").replace('_', " ");
                required(text.bytes().chain([0]).nth(at), "such byte")
            }
            Pointer(place) => Ok(self.word_holding(place, at)?.number()?.to_le_bytes()[at % 2]),
            _ => undefined("not a string"),
        }
    }

    fn set_byte(&mut self, place: Place, at: usize, byte: u8) -> Flow<'a, ()> {
        let word = self.word_holding(place, at)?;
        let mut bytes = match *word {
            Unspecified => [0; 2],
            value => value.number()?.to_le_bytes(),
        };
        bytes[at % 2] = byte;
        *word = Number(i16::from_le_bytes(bytes));
        Ok(())
    }

    fn word_holding(&mut self, place: Place, at: usize) -> Flow<'a, &mut Value<'a>> {
        let index = place.index + at / 2;
        self.slot(Place { index, ..place })
    }
}
