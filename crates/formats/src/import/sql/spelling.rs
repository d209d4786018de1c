//! The one spelling that a document gives each value of a type, so that equal values are equal cells.

use deltarules_engine::order::days_in_month;

use crate::column_type::Class;

/// `None` for text that is no plain value of this class, such as `NaN` or `next Friday`.
pub(super) fn canonical(class: Class, text: &str) -> Option<String> {
    match class {
        Class::Plain | Class::Text | Class::Enum | Class::Any | Class::Other => Some(text.into()),
        Class::Padded => Some(text.trim_end_matches(' ').into()),
        Class::Whole => plain_number(text.trim()).filter(|number| !number.contains('.')),
        Class::Decimal | Class::Single => plain_number(text.trim()),
        Class::Double => plain_number(&plain_number(text.trim())?.parse::<f64>().ok()?.to_string()),
        Class::Boolean => match text.trim().to_ascii_lowercase().as_str() {
            "t" | "true" | "y" | "yes" | "on" | "1" => Some("true".into()),
            "f" | "false" | "n" | "no" | "off" | "0" => Some("false".into()),
            _ => None,
        },
        Class::Date => {
            Moment::read(text).filter(|it| it.second == 0 && it.fraction.is_empty()).map(|it| it.date())
        }
        Class::Timestamp => Moment::read(text).filter(|it| it.zone.is_none()).map(|it| it.timestamp()),
        Class::Zoned => Moment::read(text).map(Moment::in_utc),
        Class::Uuid => {
            let digits = text.replace(['-', '{', '}'], "").to_ascii_lowercase();
            let is_uuid = digits.len() == 32 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
            is_uuid.then(|| [0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &digits[part]).join("-"))
        }
        Class::Bytes => {
            let is_hex = text.strip_prefix("\\x")?.bytes().all(|digit| digit.is_ascii_hexdigit());
            is_hex.then(|| text.to_ascii_lowercase())
        }
    }
}

/// Such as `+007`, `.5` and `1e3` as a document spells numbers.
pub(super) fn plain_number(number: &str) -> Option<String> {
    if crate::table::is_number(number) {
        return Some(number.into());
    }
    let (sign, unsigned) =
        number.strip_prefix('-').map_or(("", number.trim_start_matches('+')), |rest| ("-", rest));
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<isize>().ok().filter(|exponent| (-400..=400).contains(exponent))?;
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let point = whole.len() as isize + exponent;
    let zeros = |count: isize| "0".repeat(count.max(0) as usize);
    let padded = [zeros(-point), digits.clone(), zeros(point - digits.len() as isize)].concat();
    let (whole, fraction) = padded.split_at(point.max(0) as usize);
    let whole = Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    Some([sign, whole, if fraction.is_empty() { "" } else { "." }, fraction].concat())
}

const DAY: i64 = 24 * 60 * 60;

/// A date with the year first, where there is no doubt about the order, and perhaps a time.
pub(super) struct Moment<'a> {
    year: i64,
    month: i64,
    day: i64,
    /// Of the day.
    second: i64,
    /// Its digits, without zeros at the end.
    pub fraction: &'a str,
    /// Seconds ahead of UTC.
    pub zone: Option<i64>,
}

impl<'a> Moment<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let text = text.trim();
        let (date, time) = text.split_once([' ', 'T']).unwrap_or((text, "00:00"));
        let [year, month, day] = numbers(date, &['/', '-', '.'])?[..] else { return None };
        let (time, zone) = time.split_at(time.find(['+', '-', 'Z']).unwrap_or(time.len()));
        let (time, fraction) = time.trim_end().split_once('.').unwrap_or((time.trim_end(), ""));
        let zone = match zone.split_at_checked(1) {
            None => None,
            Some(("Z", "")) => Some(0),
            Some((sign @ ("+" | "-"), offset)) => Some(seconds(offset)? * if sign == "-" { -1 } else { 1 }),
            _ => return None,
        };
        let moment =
            Self { year, month, day, second: seconds(time)?, fraction: fraction.trim_end_matches('0'), zone };
        let is_real = date.find(['/', '-', '.']) == Some(4)
            && year > 0
            && (1..=12).contains(&month)
            && (1..=moment.last_day()).contains(&day);
        (is_real && time.contains(':') && fraction.bytes().all(|digit| digit.is_ascii_digit()))
            .then_some(moment)
    }

    /// Whether a change of time zone could bring the two together.
    pub fn is_near(&self, other: &Self) -> bool {
        let days = |it: &Self| {
            let (year, month) =
                if it.month < 3 { (it.year - 1, it.month + 9) } else { (it.year, it.month - 3) };
            365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + it.day
        };
        ((days(self) - days(other)) * DAY + self.second - other.second).abs() <= 15 * 60 * 60
    }

    fn last_day(&self) -> i64 {
        days_in_month(self.year, self.month).into()
    }

    fn date(&self) -> String {
        format!("{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }

    fn timestamp(&self) -> String {
        let (hour, minute, second) = (self.second / 3600, self.second / 60 % 60, self.second % 60);
        let point = if self.fraction.is_empty() { "" } else { "." };
        format!("{} {hour:02}:{minute:02}:{second:02}{point}{}", self.date(), self.fraction)
    }

    fn in_utc(mut self) -> String {
        let Some(zone) = self.zone else { return self.timestamp() };
        self.day += (self.second - zone).div_euclid(DAY);
        self.second = (self.second - zone).rem_euclid(DAY);
        if self.day == 0 {
            (self.year, self.month) =
                if self.month == 1 { (self.year - 1, 12) } else { (self.year, self.month - 1) };
            self.day = self.last_day();
        } else if self.day > self.last_day() {
            (self.year, self.month, self.day) = (self.year + self.month / 12, self.month % 12 + 1, 1);
        }
        self.timestamp() + "+00"
    }
}

fn numbers(text: &str, separators: &[char]) -> Option<Vec<i64>> {
    text.split(separators).map(|part| part.parse::<u16>().ok().map(i64::from)).collect()
}

/// Of `9`, `9:30` or `9:30:15`.
fn seconds(time: &str) -> Option<i64> {
    let parts = numbers(time, &[':']).filter(|parts| parts.len() <= 3)?;
    let total: i64 = parts.iter().zip([3600, 60, 1]).map(|(part, unit)| part * unit).sum();
    (total < DAY && parts.iter().all(|&part| part < 60)).then_some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_values_get_one_spelling() {
        for (class, text, spelled) in [
            (Class::Double, "19.989999999999998436", Some("19.99")),
            (Class::Double, "2e-09", Some("0.000000002")),
            (Class::Double, "NaN", None),
            (Class::Whole, "1.5", None),
            (Class::Date, "1962/2/18", Some("1962-02-18")),
            (Class::Date, "2023-02-29", None),
            (Class::Date, "0001-1-1", Some("0001-01-01")),
            (Class::Date, "9999-12-31", Some("9999-12-31")),
            (Class::Date, "02/03/24", None),
            (Class::Timestamp, "2024-01-01", Some("2024-01-01 00:00:00")),
            (Class::Timestamp, "2024-01-01T9:30:00.250", Some("2024-01-01 09:30:00.25")),
            (Class::Zoned, "2024-03-01 00:30+05:30", Some("2024-02-29 19:00:00+00")),
            (Class::Zoned, "2023-12-31 23:00:00-02", Some("2024-01-01 01:00:00+00")),
            (Class::Zoned, "2024-01-01 00:00 Europe/Oslo", None),
            (Class::Uuid, "{A0EEBC999C0B4EF8BB6D6BB9BD380A11}", Some("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11")),
        ] {
            assert_eq!(canonical(class, text).as_deref(), spelled, "{text}");
        }
    }
}
