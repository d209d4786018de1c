//! The first records of a file, from which its delimiter and header are worked out.

use super::is_number;
use super::records::{Field, Records};
use crate::names::{Names, numbered_column, one_line};

const RECORDS: usize = 64;

/// A record that is not blank.
pub(super) struct Record<'a> {
    pub fields: Vec<Field<'a>>,
    pub start: usize,
    pub end: usize,
    pub precedes_blank: bool,
}

impl Record<'_> {
    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| field.text.trim()).filter(|cell| !cell.is_empty())
    }

    pub fn starts_with_number(&self) -> bool {
        self.filled().next().is_some_and(is_number)
    }

    /// Where each of `names` stands, if all do. Case, spaces and `_` make no difference.
    pub fn spells(&self, names: &[String]) -> Option<Vec<usize>> {
        let mut keys: Vec<_> = self.fields.iter().map(|field| Some(name_key(&field.text))).collect();
        let find = |name: &String| {
            let name = Some(name_key(name));
            let position = keys.iter().position(|key| *key == name)?;
            keys[position] = None;
            Some(position)
        };
        names.iter().map(find).collect()
    }

    /// Whether, as a header, it gives the columns these names once its repeats and gaps are named too.
    pub fn is_tidied_to(&self, names: &[String]) -> bool {
        let mut taken = Names::default();
        let mut given = self.filled().map(|name| taken.claim(&one_line(name))).peekable();
        let is_given = |(column, name): (usize, &String)| {
            given.next_if_eq(name).is_some() || *name == numbered_column(column)
        };
        names.iter().enumerate().all(is_given) && given.next().is_none()
    }
}

fn name_key(name: &str) -> String {
    name.chars()
        .filter(|&letter| !letter.is_whitespace() && letter != '_')
        .flat_map(char::to_lowercase)
        .collect()
}

pub(super) struct Sample<'a> {
    pub delimiter: char,
    pub records: Vec<Record<'a>>,
    /// Whether more text could have changed it, or the choice of its delimiter.
    pub is_cut_short: bool,
}

impl<'a> Sample<'a> {
    /// A fault only ends the sample. Reading the rows will report it.
    pub fn take(text: &'a str, from: usize, delimiter: char) -> Self {
        let mut reader = Records::new(text, from, delimiter);
        let mut records: Vec<Record<'a>> = Vec::new();
        let (mut fields, mut start) = (Vec::new(), from);
        while records.len() < RECORDS && reader.read(&mut fields) == Ok(true) {
            if !fields.iter().all(Field::is_blank) {
                records.push(Record { fields: fields.clone(), start, end: reader.at, precedes_blank: false });
            } else if let Some(last) = records.last_mut() {
                last.precedes_blank = true;
            }
            start = reader.at;
        }
        Self { delimiter, records, is_cut_short: reader.is_cut_short || reader.at >= text.len() }
    }

    /// The sample that fits best, and another delimiter that fits as well, if there is one.
    pub fn sniff(text: &'a str, from: usize, declared: Option<&[String]>) -> (Self, Option<char>) {
        // Commas are the likeliest to be part of a cell, so they lose a tie.
        let samples = ['\t', ';', '|', ','].map(|delimiter| Self::take(text, from, delimiter));
        let is_cut_short = samples.iter().any(|sample| sample.is_cut_short);
        let fitting: Vec<_> =
            samples.into_iter().filter_map(|sample| Some((sample.fit(declared)?, sample))).collect();
        let best = fitting.iter().map(|(fit, _)| *fit).max();
        let mut winners = fitting.into_iter().filter(|(fit, _)| Some(*fit) == best).map(|(_, sample)| sample);
        let sample = winners.next().unwrap_or_else(|| Self::take(text, from, ','));
        (Self { is_cut_short, ..sample }, winners.next().map(|rival| rival.delimiter))
    }

    /// How well the delimiter explains the records; `None` when it hardly splits them.
    fn fit(&self, declared: Option<&[String]>) -> Option<(bool, bool, usize, bool)> {
        let (width, regular) = self.usual_width()?;
        let is_spelled = declared.is_some_and(|names| {
            self.records.iter().any(|record| record.fields.len() == width && record.spells(names).is_some())
        });
        let is_one_column = declared.is_some_and(|names| names.len() == 1)
            && !is_spelled
            && self.records.iter().any(|record| record.filled().count() > 1);
        let splits_first = self.records[0].fields.len() > 1;
        if is_one_column || !splits_first && regular * 2 <= self.records.len() {
            return None;
        }
        let fields = || self.records.iter().flat_map(|record| &record.fields);
        let respects_quotes = fields().all(|field| field.quoted || !field.text.contains('"'));
        let is_as_declared = declared.is_some_and(|names| names.len() == width);
        Some((is_spelled, is_as_declared, regular * 100 / self.records.len(), respects_quotes))
    }

    /// The commonest number of cells above one, and how many records have it.
    pub fn usual_width(&self) -> Option<(usize, usize)> {
        let widths = || self.records.iter().map(|record| record.fields.len()).filter(|&width| width > 1);
        let counted = widths().map(|width| (width, widths().filter(|&other| other == width).count()));
        counted.max_by_key(|&(width, records)| (records, width))
    }

    /// How many records at the top look like a title or a comment.
    pub fn titles(&self) -> usize {
        let fullest = self.records.iter().map(|record| record.filled().count()).max().unwrap_or(0);
        let width = self.usual_width().map_or(1, |(width, _)| width);
        let is_title = |record: &&Record<'_>| {
            let filled = record.filled().count();
            let is_index_header = record.fields.len() == 2 && record.fields[0].is_blank();
            let is_set_apart = record.precedes_blank || record.fields[0].text.starts_with('#');
            filled == 1 && fullest > 1 && !is_index_header
                || is_set_apart && fullest > 1 && (record.fields.len() != width || filled * 2 <= fullest)
        };
        self.records.iter().take_while(is_title).count()
    }

    /// Whether the first record has text above a column of numbers.
    pub fn opens_like_header(&self) -> bool {
        let [first, rest @ ..] = &self.records[..] else { return false };
        let is_numeric = |column: usize| {
            rest.iter().all(|record| record.fields.get(column).is_some_and(|field| is_number(&field.text)))
        };
        rest.len() > 1
            && first.filled().count() == first.fields.len()
            && !first.filled().any(is_number)
            && (0..first.fields.len()).any(is_numeric)
    }
}
