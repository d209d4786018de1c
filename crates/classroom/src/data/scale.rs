//! How the values of a domain are ordered, and which lie next to one another.
//!
//! The steps are as fine as the teacher's values are. So `d >= 31` says `d > 30` of whole days, but not of prices.
//! The new ids of `vary: widely` come from here too, and must stay as they are.

use deltarules_engine::order::{DateOrder, days_in_month, has_exponent, is_iso_date, stand_in_of};
use deltarules_engine::{Document, Value, fold_text};

use super::domains::Column;

/// Every date, month and time of day is a piece of this.
const MOMENT: &str = "2000-01-01 00:00:00";
/// Where the year, month, day, hour, minute and second end in it.
const FIELD_ENDS: [usize; 6] = [4, 7, 10, 13, 16, 19];
const TIME_START: usize = 11;

#[derive(Clone, Default)]
pub(super) struct Scale {
    as_text: bool,
    ignores_case: bool,
    date_order: Option<DateOrder>,
    /// The most that a number has.
    decimals: u32,
    /// How far the finest date or time reaches in [`MOMENT`]; 0 without one.
    moment_end: usize,
    /// The least and the greatest length of the other texts.
    lengths: Option<(usize, usize)>,
}

impl Scale {
    pub(super) fn of(document: &Document, columns: impl Iterator<Item = Column>) -> Self {
        let mut scale = Self::default();
        for (table, at) in columns {
            let table = &document.tables()[table];
            scale.as_text |= table.is_text(at);
            scale.ignores_case |= table.ignores_case(at);
            scale.date_order = scale.date_order.or(table.date_order(at));
        }
        scale
    }

    /// Takes note of one of the teacher's values.
    pub(super) fn learn(&mut self, cell: &str) {
        if let Some((_, decimals)) = self.number(cell) {
            self.decimals = self.decimals.max(decimals);
        } else if let Some((_, _, end)) = self.moment(cell) {
            self.moment_end = self.moment_end.max(end);
        } else {
            let (least, most) = self.lengths.unwrap_or((usize::MAX, 0));
            self.lengths = Some((least.min(cell.len()), most.max(cell.len())));
        }
    }

    /// The text by which a cell is compared.
    pub(super) fn key(&self, cell: &str) -> String {
        let cell = if self.ignores_case { fold_text(cell) } else { cell.into() };
        if self.as_text { cell } else { stand_in_of(&cell, self.date_order) }
    }

    pub(super) fn value<'a>(&self, key: &'a str) -> Value<'a> {
        if self.as_text && !key.is_empty() { Value::Text(key) } else { Value::of(key) }
    }

    /// Whether it is a number, a date or a time, and not a word.
    pub(super) fn is_measure(&self, cell: &str) -> bool {
        self.number(cell).is_some() || self.moment(cell).is_some()
    }

    /// Whether a row could hold this constant. `'2020-01'` is a fair bound for dates, but is no date.
    pub(super) fn admits(&self, cell: &str) -> bool {
        let wanted = self.moment_end.min(FIELD_ENDS[2]);
        wanted == 0 || self.lengths.is_some() || self.moment(cell).is_some_and(|(_, _, end)| end >= wanted)
    }

    /// The nearest value above a cell, or below it.
    pub(super) fn next(&self, cell: &str, is_up: bool) -> Option<String> {
        if let Some((units, decimals)) = self.number(cell) {
            return self.next_number(units, decimals, is_up);
        }
        if let Some((moment, start, end)) = self.moment(cell) {
            return self.next_moment(&moment, start, end, is_up);
        }
        // Codes and grades keep their length.
        let is_code = self.lengths.is_some_and(|(least, most)| least == most);
        match (is_code, is_up) {
            (true, _) => next_code(cell, is_up),
            (false, true) => Some(format!("{cell}a")),
            (false, false) => next_code(cell, false).or_else(|| Some(format!("0{cell}"))),
        }
    }

    /// A number as a count of units, and the decimal place of that unit.
    fn number(&self, cell: &str) -> Option<(i128, u32)> {
        if self.as_text || !(has_exponent(cell) || matches!(Value::of(cell), Value::Number(_))) {
            return None;
        }
        let (number, exponent) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let units: i128 = [whole, fraction].concat().parse().ok()?;
        let decimals = fraction.len() as i128 - exponent.parse::<i128>().ok()?;
        let zeros = 10_i128.checked_pow((-decimals).max(0) as u32)?;
        (decimals <= 30).then_some((units.checked_mul(zeros)?, decimals.max(0) as u32))
    }

    fn next_number(&self, units: i128, decimals: u32, is_up: bool) -> Option<String> {
        let finest = decimals.max(self.decimals);
        let units = units.checked_mul(10_i128.pow(finest - decimals))?;
        let step = 10_i128.pow(finest - self.decimals);
        let steps = if is_up {
            units.div_euclid(step).checked_add(1)?
        } else {
            units.checked_sub(1)?.div_euclid(step)
        };
        let decimals = self.decimals as usize;
        let mut digits = steps.unsigned_abs().to_string();
        if decimals > 0 {
            digits.insert_str(0, &"0".repeat((decimals + 1).saturating_sub(digits.len())));
            digits.insert(digits.len() - decimals, '.');
        }
        Some(if steps < 0 { format!("-{digits}") } else { digits })
    }

    /// A date, month or time laid over [`MOMENT`], with the start and the end of what it spells.
    fn moment(&self, cell: &str) -> Option<(String, usize, usize)> {
        let plain = stand_in_of(cell, self.date_order);
        let is_date = plain.get(..FIELD_ENDS[2]).is_some_and(is_iso_date);
        let colons = cell.matches(':').count().min(2);
        let start = if is_date || colons == 0 { 0 } else { TIME_START };
        let end = FIELD_ENDS[if colons > 0 { 3 + colons } else { 1 + usize::from(is_date) }];
        if !is_date && cell.len() != end - start {
            return None;
        }
        let spelled = plain.get(..plain.len().min(end - start))?;
        let moment = [&MOMENT[..start], spelled, &MOMENT[start + spelled.len()..]].concat();
        let fields = fields_of(&moment).filter(|_| is_iso_date(&moment))?;
        let exists = (0..fields.len()).all(|at| range(&fields, at).contains(&fields[at]));
        exists.then_some((moment, start, end))
    }

    fn next_moment(&self, moment: &str, start: usize, own_end: usize, is_up: bool) -> Option<String> {
        let end = if self.moment_end > start { self.moment_end } else { own_end };
        let last = FIELD_ENDS.iter().position(|&it| it == end)?;
        let mut fields = fields_of(moment)?;
        // Rounding down is a step already.
        if is_up || moment[end..] == MOMENT[end..] {
            let edge = |fields: &[usize; 6], at, is_top| {
                if is_top { *range(fields, at).end() } else { *range(fields, at).start() }
            };
            let first = if start == 0 { 0 } else { 3 };
            let moved = (first..=last).rev().find(|&at| fields[at] != edge(&fields, at, is_up))?;
            fields[moved] = if is_up { fields[moved] + 1 } else { fields[moved] - 1 };
            (moved + 1..=last).for_each(|at| fields[at] = edge(&fields, at, !is_up));
        }
        let [year, month, day, hour, minute, second] = fields;
        Some(format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")[start..end].into())
    }
}

fn fields_of(moment: &str) -> Option<[usize; 6]> {
    let mut fields = [0; 6];
    let mut start = 0;
    for (field, end) in fields.iter_mut().zip(FIELD_ENDS) {
        *field = moment.get(start..end)?.parse().ok()?;
        start = end + 1;
    }
    Some(fields)
}

/// What a field can hold, given those before it.
fn range(&[year, month, ..]: &[usize; 6], field: usize) -> std::ops::RangeInclusive<usize> {
    let days = days_in_month(year as i64, month as i64).into();
    let (least, most) = [(0, 9999), (1, 12), (1, days), (0, 23), (0, 59), (0, 59)][field];
    least..=most
}

/// Counts on in the letters and digits of a text, as from `A9` to `B0`.
fn next_code(code: &str, is_up: bool) -> Option<String> {
    let mut bytes = code.as_bytes().to_vec();
    for byte in bytes.iter_mut().rev() {
        let classes = [(b'0', b'9'), (b'A', b'Z'), (b'a', b'z')];
        let Some(&(least, most)) = classes.iter().find(|(least, most)| (least..=most).contains(&&*byte))
        else {
            continue;
        };
        let (edge, other_edge) = if is_up { (most, least) } else { (least, most) };
        if *byte != edge {
            *byte = if is_up { *byte + 1 } else { *byte - 1 };
            return String::from_utf8(bytes).ok();
        }
        *byte = other_edge;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::Scale;

    #[test]
    fn neighbours_are_as_fine_as_the_teachers_values() {
        let cases = [
            ("3", "100", "99", "101"),
            ("3", "0", "-1", "1"),
            ("3", "-2.5", "-3", "-2"),
            ("2.50", "10", "9.99", "10.01"),
            ("0.5", "-0.9", "-1.0", "-0.8"),
            ("1e-03", "2e1", "19.999", "20.001"),
            ("2019-05-03", "2020-03-01", "2020-02-29", "2020-03-02"),
            ("2019-05-03", "2019-12-31 12:30", "2019-12-31", "2020-01-01"),
            ("2019-05-03", "23.11.2021", "2021-11-22", "2021-11-24"),
            ("2019-05-03 09:30:10", "2020-01-01", "2019-12-31 23:59:59", "2020-01-01 00:00:01"),
            ("2019-05", "2019-12", "2019-11", "2020-01"),
            ("09:15", "09:59", "09:58", "10:00"),
            ("A7", "B0", "A9", "B1"),
            ("Ada|Bo", "M", "L", "Ma"),
        ];
        for (teachers, constant, below, above) in cases {
            let mut scale = Scale::default();
            teachers.split('|').for_each(|cell| scale.learn(cell));
            assert_eq!([false, true].map(|is_up| scale.next(constant, is_up).unwrap()), [below, above]);
        }
    }
}
