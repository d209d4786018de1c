//! Values as small integers, so that joins compare words rather than text.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use crate::sorting::sort_positions;
use crate::tables::Table;
use crate::value::{Value, short_whole, whole_part};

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
    /// A code that says nothing about order, until [`Self::order`] has changed it.
    #[inline]
    pub(super) fn code(&mut self, value: Value<'a>) -> Code {
        match value {
            Value::Number(digits) => short_whole(digits.as_bytes()),
            _ => None,
        }
        .unwrap_or_else(|| FIRST_LISTED + self.position(value))
    }

    /// The codes of these rows' values in one column.
    pub(super) fn codes_of_cells(
        &mut self,
        table: &'a Table,
        rows: impl Iterator<Item = usize>,
        column: usize,
    ) -> Vec<Code> {
        let wholes = table.wholes(column);
        rows.map(|row| wholes.get(row).unwrap_or_else(|| self.code(table.value(row, column)))).collect()
    }

    fn position(&mut self, value: Value<'a>) -> u32 {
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

    /// Sorts the listed values in among the whole numbers.
    pub(super) fn order(&self) -> Order {
        let below: Vec<Code> = self.values.iter().copied().map(wholes_below).collect();
        let mut sorted: Vec<usize> = (0..self.values.len()).collect();
        sort_positions(&mut sorted, &|left, right| {
            below[left].cmp(&below[right]).then_with(|| self.values[left].sort_order(self.values[right]))
        });
        let mut listed = vec![0; sorted.len()];
        for (rank, &position) in sorted.iter().enumerate() {
            listed[position] = below[position] + rank as Code;
        }
        let numbers = sorted.partition_point(|&position| !matches!(self.values[position], Value::Text(_)));
        let gaps = sorted[..numbers].iter().map(|&position| below[position]).collect();
        Order { listed, gaps, first_text: FIRST_LISTED + numbers as Code }
    }
}

/// Codes in the order of their values. Each counts the lesser values among the listed ones and all short whole
/// numbers, so only the listed ones need sorting.
pub(super) struct Order {
    listed: Vec<Code>,
    /// [`wholes_below`] each listed number, in ascending order.
    gaps: Vec<Code>,
    /// Numbers come before texts.
    pub first_text: Code,
}

impl Order {
    #[inline]
    pub(super) fn of(&self, code: Code) -> Code {
        match code.checked_sub(FIRST_LISTED) {
            Some(position) => self.listed[position as usize],
            None => code + self.gaps.partition_point(|&wholes| wholes <= code) as Code,
        }
    }
}

/// How many of the whole numbers that are their own code sort before a listed value.
fn wholes_below(value: Value<'_>) -> Code {
    match value {
        Value::Null => 0,
        Value::Number(number) if number.starts_with('-') => 0,
        Value::Number(number) => {
            short_whole(whole_part(number).as_bytes()).map_or(FIRST_LISTED, |whole| whole + 1)
        }
        Value::Text(_) => FIRST_LISTED,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordered_codes_rise_with_their_values() {
        let numbers =
            "-10 -1.5 -1 -0.5 0 0.25 0.5 1 2 2.5 3 999999998.5 999999999 999999999.5 1000000000 1e3 a b";
        let values: Vec<Value<'_>> = numbers.split(' ').map(Value::of).collect();
        let mut dictionary = Dictionary::default();
        let codes: Vec<Code> = values.iter().rev().map(|&value| dictionary.code(value)).collect();
        let order = dictionary.order();
        let ordered: Vec<Code> = codes.into_iter().rev().map(|code| order.of(code)).collect();
        assert!(ordered.is_sorted_by(|left, right| left < right), "{ordered:?}");
        for (value, code) in values.into_iter().zip(ordered) {
            assert_eq!(code >= order.first_text, matches!(value, Value::Text(_)));
        }
    }
}
