//! The scripts among the sources: unpacked, decoded, and in the order in which they run.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::{binary, dialect};
use crate::import::output::Output;
use crate::import::{FileError, Kind, Source};
use crate::{Error, check_file_size, decode, limits};

/// The comments with which dbmate, goose, sql-migrate and others start the half of a migration that undoes it.
const DOWN_MARKS: [&str; 5] =
    ["-- migrate:down", "-- +goose down", "-- +migrate down", "-- //@undo", "---- create above / drop below"];

pub(super) fn in_order<'a>(
    sources: &[Source<'a>],
    output: &mut Output,
) -> Result<Vec<(Source<'a>, Cow<'a, str>)>, FileError> {
    let mut scripts = Vec::new();
    for source in sources.iter().filter(|source| Kind::of(source.name, source.bytes) == Kind::Sql) {
        let mut text = text_of(source, output).map_err(|error| source.blame(error))?;
        if let Some(start) = down_half(&text) {
            text.to_mut().truncate(start);
        }
        scripts.push((source.clone(), text));
    }
    // `sakila-data.sql` sorts before `sakila-schema.sql`, but must run after it.
    let first = scripts.iter().position(|script| has(&script.1, "create table")).unwrap_or(0);
    let (data, mut ordered): (Vec<_>, Vec<_>) = scripts.drain(..first).partition(|script| {
        ["insert ", "copy ", "load data", "alter table", "create trigger"].iter().any(|it| has(&script.1, it))
    });
    ordered.extend(scripts.into_iter().chain(data));
    Ok(ordered)
}

fn has(text: &str, words: &str) -> bool {
    text.as_bytes().windows(words.len()).any(|window| window.eq_ignore_ascii_case(words.as_bytes()))
}

fn down_half(text: &str) -> Option<usize> {
    let is_mark = |line: &str| {
        DOWN_MARKS.iter().any(|mark| line.get(..mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark)))
    };
    text.match_indices("\n--").map(|(at, _)| at + 1).find(|&at| is_mark(&text[at..]))
}

pub(super) fn text_of<'a>(source: &Source<'a>, output: &mut Output) -> Result<Cow<'a, str>, Error> {
    let encoding = source.options.encoding.as_deref();
    if !source.bytes.starts_with(Kind::GZIP) {
        return decoded(source.name, source.bytes, encoding, output);
    }
    let mut bytes = Vec::new();
    let unpacked = MultiGzDecoder::new(source.bytes).take(limits::FILE_BYTES + 1).read_to_end(&mut bytes);
    check_file_size(unpacked.map_err(|error| Error::new(format!("it cannot be unpacked: {error}")))? as u64)?;
    Ok(decoded(source.name, &bytes, encoding, output)?.into_owned().into())
}

fn decoded<'a>(
    file: &str,
    bytes: &'a [u8],
    encoding: Option<&str>,
    output: &mut Output,
) -> Result<Cow<'a, str>, Error> {
    let encoding = encoding.or(dialect::declared_encoding(bytes));
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4 << 10)]);
    if encoding == Some("utf8")
        && has(&start, "set names utf8")
        && let Ok(text) = String::from_utf8(binary::as_hex_constants(bytes))
    {
        return Ok(text.into());
    }
    let decoded = decode(bytes, encoding)?;
    if let Some(note) = &decoded.note {
        output.notes.add(file, note);
        output.has_guessed_encoding = true;
    }
    Ok(decoded.text)
}
