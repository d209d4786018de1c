//! Reads a date, with its time and zone, as people write it.

use super::DateOrder;

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// What may stand between a day and a month that are both numbers.
pub(super) const SEPARATORS: [char; 3] = ['.', '-', '/'];
const MINUTES_A_DAY: i32 = 24 * 60;

/// A date as it is written, which need not exist.
#[derive(Clone, Copy, Default)]
pub(super) struct Date<'a> {
    year: i32,
    month: i32,
    day: i32,
    /// Which of the [`SEPARATORS`] it has, if its spelling does not tell day from month. Day is then taken first.
    pub separator: Option<usize>,
    pub has_short_year: bool,
    /// Whether it is more likely a version or a code, as `13.2.5026` is.
    pub has_unlikely_year: bool,
    /// Since midnight.
    minutes: i32,
    seconds: i32,
    fraction: &'a str,
    /// Minutes ahead of UTC, if it names a zone.
    pub offset: Option<i32>,
}

impl Date<'_> {
    pub(super) fn swapped(self) -> Self {
        Self { day: self.month, month: self.day, ..self }
    }

    #[inline(never)]
    pub(super) fn exists(self) -> bool {
        (1..=12).contains(&self.month) && (1..=self.days_in_month()).contains(&self.day)
    }

    /// Whether it is another date with day and month swapped.
    pub(super) fn is_swappable(self) -> bool {
        self.separator.is_some() && self.day != self.month && self.exists() && self.swapped().exists()
    }

    /// Whether it is also a date with its day taken for the year, as `21-03-04` is.
    pub(super) fn exists_year_first(self) -> bool {
        Self { year: 2000 + self.day, day: self.year % 100, ..self }.exists()
    }

    fn days_in_month(self) -> i32 {
        days_in_month(self.year.into(), self.month.into()).into()
    }

    /// Such as `2021-03-04 09:30:00.0`; `None` when that would be outside the years 0 to 9999.
    pub(super) fn in_utc(mut self) -> Option<String> {
        let minutes = self.minutes - self.offset.unwrap_or(0);
        self.day += minutes.div_euclid(MINUTES_A_DAY);
        if self.day == 0 {
            self.move_month(-1);
            self.day = self.days_in_month();
        } else if self.day > self.days_in_month() {
            self.move_month(1);
            self.day = 1;
        }
        let Self { year, month, day, seconds, fraction, .. } = self;
        let minutes = minutes.rem_euclid(MINUTES_A_DAY);
        let (hours, minutes) = (minutes / 60, minutes % 60);
        (0..=9999).contains(&year).then(|| {
            format!("{year:04}-{month:02}-{day:02} {hours:02}:{minutes:02}:{seconds:02}.{fraction}0")
        })
    }

    fn move_month(&mut self, step: i32) {
        let months = 12 * self.year + self.month - 1 + step;
        (self.year, self.month) = (months.div_euclid(12), months.rem_euclid(12) + 1);
    }
}

/// Whether `text` has the `shape`, in which `9` is any digit.
#[inline(never)]
pub(super) fn has_shape(text: &str, shape: &str) -> bool {
    let fits = |(byte, wanted): (u8, u8)| if wanted == b'9' { byte.is_ascii_digit() } else { byte == wanted };
    text.len() == shape.len() && text.bytes().zip(shape.bytes()).all(fits)
}

/// Whether it is a day that exists, spelled as `2021-03-04`. Most dates are, and this is quicker than [`parse`].
pub(super) fn is_iso_day(text: &str) -> bool {
    let number = |digits: &str| digits.bytes().fold(0, |number, digit| 10 * number + i32::from(digit - b'0'));
    has_shape(text, "9999-99-99") && {
        let (year, month, day) = (number(&text[..4]), number(&text[5..7]), number(&text[8..]));
        Date { year, month, day, ..Date::default() }.exists()
    }
}

/// The day and the time of a date in the form that databases print, if it is in UTC or has no zone.
pub(super) fn split_iso(text: &str) -> Option<(&str, &str)> {
    let (day, rest) = text.split_at_checked(10).filter(|(day, _)| has_shape(day, "9999-99-99"))?;
    if rest.is_empty() {
        return Some((day, ""));
    }
    let time = rest.strip_prefix([' ', 'T', 't'])?;
    let time = ["+00:00", "+00", "Z", "z"].iter().find_map(|zone| time.strip_suffix(zone)).unwrap_or(time);
    let before_fraction = time.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (has_shape(time, "99:99") || has_shape(time, "99:99:99") || has_shape(before_fraction, "99:99:99."))
        .then_some((day, time))
}

/// Without the zeros at its end, each instant has one spelling, and midnight is the bare day.
pub(super) fn iso_stand_in(text: &str) -> Option<String> {
    let (day, time) = split_iso(text)?;
    let time = time.trim_end_matches(['0', ':', '.']);
    Some([day, if time.is_empty() { "" } else { " " }, time].concat())
}

/// The date with its day as year-month-day, and its time and zone as they were.
pub(crate) fn respell(text: &str, order: DateOrder) -> Option<String> {
    let mut reader = Reader(text);
    let Date { year, month, day, .. } = order.read(reader.day()?)?;
    Some(format!("{year:04}-{month:02}-{day:02}{}", reader.0))
}

/// Whether the word is the name of a month, or its first three or more letters.
#[inline(never)]
pub(super) fn is_month(word: &str) -> bool {
    let mut reader = Reader(word);
    reader.name(MONTHS).is_some() && reader.0.is_empty()
}

#[inline(never)]
pub(super) fn parse(text: &str) -> Option<Date<'_>> {
    let mut reader = Reader(text);
    let mut date = reader.day()?;
    if !reader.0.is_empty() {
        if !reader.take("t") && reader.take_while(|letter| letter == ',' || letter.is_whitespace()).is_empty()
        {
            return None;
        }
        reader.time(&mut date)?;
    }
    reader.0.is_empty().then_some(date)
}

/// Whether it is a time of day alone, in a spelling that does not sort as text: `9:30`, `09:30 PM`.
pub(super) fn is_unsorted_time(text: &str) -> bool {
    let mut reader = Reader(text);
    reader.time(&mut Date::default()).is_some()
        && reader.0.is_empty()
        && (text.as_bytes()[1] == b':' || text.ends_with(['m', 'M']))
}

/// One of the three parts of a day.
#[derive(Clone, Copy)]
enum Part {
    Short(i32),
    Year(i32),
    Month(i32),
}

/// The text that is left to read. Its steps are not inlined, which keeps the page's first visit small.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    #[inline(never)]
    fn take_while(&mut self, is_wanted: fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.len() - self.0.trim_start_matches(is_wanted).len());
        taken
    }

    /// Takes `word` in any case, if it comes next.
    #[inline(never)]
    fn take(&mut self, word: &str) -> bool {
        let found = self.0.split_at_checked(word.len()).filter(|(start, _)| start.eq_ignore_ascii_case(word));
        found.map(|(_, rest)| self.0 = rest).is_some()
    }

    #[inline(never)]
    fn digits(&mut self) -> &'a str {
        self.take_while(|letter| letter.is_ascii_digit())
    }

    #[inline(never)]
    fn two_digits(&mut self, most: i32) -> Option<i32> {
        let (digits, rest) = self.0.split_at_checked(2).filter(|(digits, _)| has_shape(digits, "99"))?;
        self.0 = rest;
        digits.parse().ok().filter(|&number| number <= most)
    }

    /// Takes one of `names`, or its first three or more letters, and counts it from 1.
    fn name(&mut self, names: &str) -> Option<i32> {
        let length = self.0.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (word, rest) = Some(self.0.split_at(length)).filter(|_| length >= 3)?;
        let (number, _) = (1..).zip(names.split(' ')).find(|(_, name)| Reader(name).take(word))?;
        self.0 = rest;
        Some(number)
    }

    #[inline(never)]
    fn gap(&mut self) -> &'a str {
        self.take_while(|letter| matches!(letter, '.' | '-' | '/' | ',' | ' '))
    }

    fn part(&mut self) -> Option<Part> {
        let digits = self.digits();
        match digits.len() {
            0 => self.name(MONTHS).map(Part::Month),
            1 | 2 => {
                _ = ["st", "nd", "rd", "th"].iter().any(|ending| self.take(ending));
                digits.parse().ok().map(Part::Short)
            }
            4 => digits.parse().ok().map(Part::Year),
            _ => None,
        }
    }

    fn day(&mut self) -> Option<Date<'a>> {
        use Part::{Month, Short, Year};
        if self.name(WEEKDAYS).is_some() {
            self.gap();
        }
        let start = self.0;
        let (first, gap, second, second_gap) = (self.part()?, self.gap(), self.part()?, self.gap());
        let has_two_digits = self.0.get(..2).is_some_and(|start| has_shape(start, "99"));
        let separator =
            SEPARATORS.iter().position(|&it| gap.trim_end().chars().eq([it]) && gap == second_gap);
        let (year, month, day, separator) = match (first, second, self.part()?) {
            (Year(year), Short(month), Short(day)) if separator.is_some() => (Year(year), month, day, None),
            (Year(year), Month(month), Short(day)) => (Year(year), month, day, None),
            (Short(day), Month(month), year) | (Month(month), Short(day), year) => (year, month, day, None),
            (Short(day), Short(month), year) => (year, month, day, Some(separator?)),
            _ => return None,
        };
        let is_numeric = !matches!((first, second), (Month(_), _) | (_, Month(_)));
        // `4th` goes only with the name of a month.
        if is_numeric && start[..start.len() - self.0.len()].bytes().any(|byte| byte.is_ascii_alphabetic()) {
            return None;
        }
        // As in `2021. 03. 04.`
        self.take(".");
        let (year, has_short_year) = match year {
            Year(year) => (year, false),
            // As POSIX has it.
            Short(year) if has_two_digits => (year + if year < 69 { 2000 } else { 1900 }, true),
            _ => return None,
        };
        // Databases write the years 1 and 9999 for "always" and "never".
        let has_unlikely_year = is_numeric
            && !matches!(year, 1 | 1500..2200 | 9999)
            && !start.get(..5).is_some_and(|it| has_shape(it, "9999-"));
        Some(Date { year, month, day, separator, has_short_year, has_unlikely_year, ..Date::default() })
    }

    fn time(&mut self, date: &mut Date<'a>) -> Option<()> {
        let hours = Some(self.digits()).filter(|digits| digits.len() <= 2 && self.take(":"))?;
        let mut hours = hours.parse::<i32>().ok().filter(|&hours| hours < 24)?;
        let minutes = self.two_digits(59)?;
        if self.take(":") {
            date.seconds = self.two_digits(60)?;
            if self.take(".") || self.take(",") {
                date.fraction = self.digits();
            }
        }
        self.take_while(char::is_whitespace);
        if let Some((_, start)) = [("am", 0), ("pm", 12)].into_iter().find(|(half, _)| self.take(half)) {
            hours = (1..=12).contains(&hours).then_some(start + hours % 12)?;
            self.take_while(char::is_whitespace);
        }
        date.minutes = 60 * hours + minutes;
        if self.take("z") || self.take("utc") || self.take("gmt") {
            date.offset = Some(0);
        }
        if let Some((_, sign)) = [("+", 1), ("-", -1)].into_iter().find(|(sign, _)| self.take(sign)) {
            let hours = self.two_digits(23)?;
            let minutes = if self.take(":") || !self.0.is_empty() { self.two_digits(59)? } else { 0 };
            date.offset = Some(sign * (60 * hours + minutes));
        }
        Some(())
    }
}

/// `month` counts from 1.
pub fn days_in_month(year: i64, month: i64) -> u8 {
    match month {
        2 => 28 + u8::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
