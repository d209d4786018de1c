//! Values as small integers, so that joins compare words rather than text.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use crate::sorting::sort_positions;
use crate::value::Value;

/// Equal values of one rule have equal codes.
pub(super) type Code = u32;

/// Whole numbers of up to nine digits are their own code, and need no look-up.
const FIRST_LISTED: Code = 1_000_000_000;

#[derive(Default)]
pub(super) struct Dictionary<'a> {
    values: Vec<Value<'a>>,
    positions: HashTable<u32>,
}

impl<'a> Dictionary<'a> {
    /// A code that says nothing about order.
    #[inline]
    pub(super) fn code(&mut self, value: Value<'a>) -> Code {
        match value {
            Value::Number(digits)
                if digits.len() <= 9 && digits.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                digits.bytes().fold(0, |number, digit| 10 * number + Code::from(digit - b'0'))
            }
            _ => FIRST_LISTED + self.position(value),
        }
    }

    /// The value's position in the dictionary, which [`Self::ranks`] turns into an ordered code.
    pub(super) fn position(&mut self, value: Value<'a>) -> u32 {
        let hash = |value: Value<'_>| FixedState::default().hash_one(value);
        let values = &mut self.values;
        let entry = self.positions.entry(
            hash(value),
            |&at| values[at as usize] == value,
            |&at| hash(values[at as usize]),
        );
        *entry
            .or_insert_with(|| {
                values.push(value);
                values.len() as u32 - 1
            })
            .get()
    }

    /// The rank of each position, with numbers before texts, and the rank of the first text.
    pub(super) fn ranks(&self) -> (Vec<Code>, Code) {
        let is_text = |value: Value<'_>| matches!(value, Value::Text(_));
        let mut sorted: Vec<usize> = (0..self.values.len()).collect();
        sort_positions(&mut sorted, &|left, right| self.values[left].sort_order(self.values[right]));
        let mut ranks = vec![0; sorted.len()];
        for (rank, &position) in sorted.iter().enumerate() {
            ranks[position] = rank as Code;
        }
        (ranks, sorted.partition_point(|&position| !is_text(self.values[position])) as Code)
    }
}
