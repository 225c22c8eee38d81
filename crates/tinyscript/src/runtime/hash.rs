//! SCHIZA's hash: string keys in the order of insertion, safe to change during a walk.

use super::memory::Charge;
use super::{Bytes, Value};
use crate::error::{Outcome, fault};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::rc::Rc;

/// About what an entry takes in the two maps, apart from the bytes of its key and value.
const ENTRY_BYTES: usize = 200;

#[derive(Debug)]
pub struct Hash {
    /// What a missing key reads as. Entries have its type.
    missing: Value,
    /// Each key's serial number and value.
    entries: HashMap<Rc<[u8]>, (i64, Value)>,
    order: BTreeMap<i64, Rc<[u8]>>,
    next_serial: i64,
    charge: Charge,
}

impl Hash {
    pub fn new(missing: Value) -> Hash {
        let (entries, order, charge) = Default::default();
        Hash {
            missing,
            entries,
            order,
            next_serial: 0,
            charge,
        }
    }

    pub fn get(&self, key: &Value) -> Outcome<Value> {
        let entry = self.entries.get(&*key_bytes(key)?);
        Ok(entry.map_or(&self.missing, |(_, value)| value).clone())
    }

    /// Stores `value`, or deletes the entry if it is void.
    pub fn put(&mut self, key: &Value, value: Value) -> Outcome<()> {
        let key = key_bytes(key)?;
        if matches!(value, Value::Void) {
            if let Some((serial, _)) = self.entries.remove(&*key) {
                self.order.remove(&serial);
                self.charge.shrink(ENTRY_BYTES + key.len());
            }
            return Ok(());
        }
        value.expect_type_of(&self.missing)?;
        if let Some((_, stored)) = self.entries.get_mut(&*key) {
            *stored = value;
            return Ok(());
        }
        self.charge.grow(ENTRY_BYTES + key.len())?;
        let key = Rc::<[u8]>::from(key);
        self.order.insert(self.next_serial, key.clone());
        self.entries.insert(key, (self.next_serial, value));
        self.next_serial += 1;
        Ok(())
    }

    /// The serial number that the next new entry will get.
    pub fn next_serial(&self) -> i64 {
        self.next_serial
    }

    /// The serial number, key and value of the oldest entry among `serials`.
    pub fn first_in(&self, serials: Range<i64>) -> Outcome<Option<(i64, Value, Value)>> {
        let Some((&serial, key)) = self.order.range(serials).next() else {
            return Ok(None);
        };
        let value = self.entries[key].1.clone();
        Ok(Some((
            serial,
            Value::Bytes(Bytes::new(key.to_vec())?),
            value,
        )))
    }
}

fn key_bytes(key: &Value) -> Outcome<Vec<u8>> {
    match key {
        Value::Bytes(bytes) => Ok(bytes.data().to_vec()),
        Value::Int(number) => Ok(number.to_string().into_bytes()),
        other => fault(format!(
            "a hash key must be a string or an int, not {}",
            other.kind()
        )),
    }
}
