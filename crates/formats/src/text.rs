//! Bytes to text: UTF-8, UTF-16 and legacy code pages.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::excerpt;
use crate::{Error, check_file_size};

/// How files start that people mistake for text, and what to do about each.
const NOT_TEXT: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "this is a workbook or a zip archive, not text; import it, or unpack it"),
    (b"\xD0\xCF\x11\xE0", "this is an old or password-protected workbook; save it as .xlsx or CSV"),
    (b"\x1F\x8B", "the file is compressed; unpack it first"),
    (b"PAR1\x15", "this is a Parquet file; convert it to CSV"),
    (b"PGDMP\x01", "this is a pg_dump archive; make a script of it with `pg_restore -f dump.sql`"),
    (b"SQLite format 3\0", "this is a SQLite database; make a script of it with `sqlite3 FILE .dump`"),
];

/// The text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text, without a byte-order mark.
    pub text: Cow<'a, str>,
    /// The encoding it was read in.
    pub encoding: &'static str,
    /// What the user should know, when the encoding is a guess.
    pub note: Option<String>,
}

/// The text of a file that is plainly UTF-8, which is what [`decode`] gives for it. `None` for any other file.
///
/// A program that calls only this does not carry the tables of the code pages, which are large.
pub fn plain_text(bytes: &[u8]) -> Option<&str> {
    check_is_text_file(bytes).ok()?;
    let text = str::from_utf8(bytes).ok()?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    (unmarked_utf16(bytes).is_none() && !is_binary(text)).then_some(text)
}

/// Reads bytes in the named encoding, or else in the one they seem to have. A byte-order mark always wins.
///
/// # Errors
/// When the encoding is unknown, or the bytes are not text in it.
pub fn decode<'a>(bytes: &'a [u8], encoding: Option<&str>) -> Result<Decoded<'a>, Error> {
    if encoding.is_none()
        && let Some(text) = plain_text(bytes)
    {
        return Ok(certain(text, UTF_8));
    }
    check_is_text_file(bytes)?;
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Error::new("the file is in UTF-32; save it as UTF-8"));
    }
    let decoded = match (Encoding::for_bom(bytes), encoding) {
        (Some((marked, mark_length)), _) => read(&bytes[mark_length..], marked)?,
        (None, Some(label)) => read(bytes, named(label, bytes)?)?,
        (None, None) => detect(bytes)?,
    };
    if is_binary(&decoded.text) { Err(Error::new("this is not a text file")) } else { Ok(decoded) }
}

fn check_is_text_file(bytes: &[u8]) -> Result<(), Error> {
    check_file_size(bytes.len() as u64)?;
    match NOT_TEXT.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        Some((_, advice)) => Err(Error::new(*advice)),
        None => Ok(()),
    }
}

/// Whether the start has more control characters than any text would.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(1024)];
    start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25)).count() > 2 + start.len() / 16
}

fn certain<'a>(text: impl Into<Cow<'a, str>>, encoding: &'static Encoding) -> Decoded<'a> {
    Decoded { text: text.into(), encoding: encoding.name(), note: None }
}

/// The encoding with this label. People spell the common ones in more ways than the standard knows.
fn named(label: &str, bytes: &[u8]) -> Result<&'static Encoding, Error> {
    let standard = match label.to_ascii_lowercase().replace(['-', '_', ' '], "").as_str() {
        "utf16" => return Ok(unmarked_utf16(bytes).map_or(UTF_16LE, ByteOrder::encoding)),
        "utf8" => "utf-8",
        "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "windows1252" | "cp1252" | "latin1" | "iso88591" => "windows-1252",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    Encoding::for_label_no_replacement(standard.as_bytes()).ok_or_else(|| {
        Error::new(format!("{} is not an encoding; try one like 'windows-1250'", excerpt(label)))
    })
}

fn detect(bytes: &[u8]) -> Result<Decoded<'_>, Error> {
    if let Some(order) = unmarked_utf16(bytes) {
        return read(bytes, order.encoding());
    }
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks().take(256) {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        stray += chunk.invalid().len();
    }
    if sound >= stray {
        return Ok(utf8(bytes));
    }
    let guess = read(bytes, guess_code_page(bytes)).or_else(|_| read(bytes, WINDOWS_1252))?;
    let note = format!(
        "the file is not UTF-8 and was read as {0}; if letters look wrong, save it as UTF-8 or, for a table, name another in `with (encoding = '{0}')`",
        guess.encoding
    );
    Ok(Decoded { note: Some(note), ..guess })
}

/// The detector is slow, so it sees only some of the lines that can tell it something.
fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let mut room = 8 << 10;
    for line in lines {
        let part = &line[..line.len().min(room)];
        detector.feed(part, false);
        room -= part.len();
        if room == 0 {
            break;
        }
    }
    detector.guess(None, Utf8Detection::Deny)
}

#[derive(Clone, Copy)]
enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    fn encoding(self) -> &'static Encoding {
        match self {
            Self::Little => UTF_16LE,
            Self::Big => UTF_16BE,
        }
    }
}

/// Delimiters, digits and line ends leave a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<ByteOrder> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |from: usize| start.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let leads = |many: usize, few: usize| many >= 2 && many * 8 > start.len() && few * 4 < many;
    leads(zeros(1), zeros(0))
        .then_some(ByteOrder::Little)
        .or(leads(zeros(0), zeros(1)).then_some(ByteOrder::Big))
}

fn read<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Decoded<'a>, Error> {
    if encoding == UTF_8 {
        return Ok(utf8(bytes));
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(bytes.len());
    let mut rest = bytes;
    loop {
        let (outcome, consumed) = decoder.decode_to_string_without_replacement(rest, &mut text, true);
        rest = &rest[consumed..];
        match outcome {
            DecoderResult::InputEmpty => return Ok(certain(text, encoding)),
            DecoderResult::OutputFull => text.reserve(rest.len() + 16),
            DecoderResult::Malformed(..) => {
                let message = format!("the text is not valid {}", encoding.name());
                return Err(Error::at(line_after(&text), message));
            }
        }
    }
}

/// Stray bytes are kept as Western letters, so that different cells stay different.
fn utf8(bytes: &[u8]) -> Decoded<'_> {
    let valid = match str::from_utf8(bytes) {
        Ok(text) => return certain(text, UTF_8),
        Err(error) => error.valid_up_to(),
    };
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    let line = line_after(&text[..valid]);
    let note = format!(
        "line {line} is the first with a byte that is not UTF-8; such bytes were read as windows-1252"
    );
    Decoded { note: Some(note), ..certain(text, UTF_8) }
}

/// The line that the text following `before` starts on. A line ends with LF, CR or CR LF.
pub(crate) fn line_after(before: &str) -> usize {
    let bytes = before.as_bytes();
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    1 + (0..bytes.len()).filter(ends_line).count()
}
