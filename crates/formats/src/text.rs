//! Bytes to text: UTF-8, UTF-16 and legacy code pages.

use std::borrow::Cow;

use crate::{Error, check_file_size};

const UTF_8: &str = "UTF-8";
const UTF_16LE: &str = "UTF-16LE";
const UTF_16BE: &str = "UTF-16BE";
const WESTERN: &str = "windows-1252";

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

/// Reads bytes in the named encoding, or else in the one they seem to have. A byte-order mark always wins.
///
/// Without the `code-pages` feature, the only legacy code page is windows-1252.
///
/// # Errors
/// When the encoding is unknown, or the bytes are not text in it.
pub fn decode<'a>(bytes: &'a [u8], encoding: Option<&str>) -> Result<Decoded<'a>, Error> {
    check_file_size(bytes.len() as u64)?;
    if let Some((_, advice)) = NOT_TEXT.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(Error::new(*advice));
    }
    let label = encoding.map(|label| label.to_ascii_lowercase().replace(['-', '_', ' '], ""));
    let decoded = match (bytes, label.as_deref()) {
        ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..], _) => {
            return Err(Error::new("the file is in UTF-32; save it as UTF-8"));
        }
        ([0xEF, 0xBB, 0xBF, rest @ ..], _) | (rest, Some("utf8")) => utf8(rest),
        ([0xFF, 0xFE, rest @ ..], _) | (rest, Some("utf16le")) => utf16(rest, UTF_16LE)?,
        ([0xFE, 0xFF, rest @ ..], _) | (rest, Some("utf16be")) => utf16(rest, UTF_16BE)?,
        (_, Some("utf16")) => utf16(bytes, unmarked_utf16(bytes).unwrap_or(UTF_16LE))?,
        (_, Some("windows1252" | "cp1252" | "latin1" | "iso88591")) => western(bytes),
        (_, Some(_)) => legacy::named(bytes, encoding.unwrap_or_default())?,
        (_, None) => detect(bytes)?,
    };
    let is_binary = |byte: &&u8| matches!(byte, 0..=8 | 14..=25);
    let start = &decoded.text.as_bytes()[..decoded.text.len().min(1024)];
    if start.iter().filter(is_binary).count() > 2 + start.len() / 16 {
        return Err(Error::new("this is not a text file"));
    }
    Ok(decoded)
}

fn certain<'a>(text: impl Into<Cow<'a, str>>, encoding: &'static str) -> Decoded<'a> {
    Decoded { text: text.into(), encoding, note: None }
}

fn detect(bytes: &[u8]) -> Result<Decoded<'_>, Error> {
    if let Some(encoding) = unmarked_utf16(bytes) {
        return utf16(bytes, encoding);
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(certain(text, UTF_8));
    }
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks().take(256) {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        stray += chunk.invalid().len();
    }
    if sound >= stray {
        return Ok(utf8(bytes));
    }
    let guess = legacy::guess(bytes);
    let note = format!(
        "the file is not UTF-8 and was read as {0}; if letters look wrong, save it as UTF-8 or, for a table, change `with (encoding = '{0}')`",
        guess.encoding
    );
    Ok(Decoded { note: Some(note), ..guess })
}

/// Delimiters, digits and line ends leave a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static str> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |from: usize| start.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let leads = |many: usize, few: usize| many >= 2 && many * 8 > start.len() && few * 4 < many;
    leads(zeros(1), zeros(0)).then_some(UTF_16LE).or(leads(zeros(0), zeros(1)).then_some(UTF_16BE))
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
        text.extend(chunk.invalid().iter().copied().map(western_letter));
    }
    let line = line_after(&text[..valid]);
    let note =
        format!("line {line} is the first with a byte that is not UTF-8; such bytes were read as {WESTERN}");
    Decoded { note: Some(note), ..certain(text, UTF_8) }
}

fn utf16(bytes: &[u8], encoding: &'static str) -> Result<Decoded<'static>, Error> {
    let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    let (pairs, rest) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let broken = |text: &str| Error::at(line_after(text), format!("the text is not valid {encoding}"));
    for letter in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(letter.map_err(|_| broken(&text))?);
    }
    if rest.is_empty() { Ok(certain(text, encoding)) } else { Err(broken(&text)) }
}

fn western(bytes: &[u8]) -> Decoded<'static> {
    certain(bytes.iter().copied().map(western_letter).collect::<String>(), WESTERN)
}

fn western_letter(byte: u8) -> char {
    const UNLIKE_LATIN_1: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = (0x80..0xA0).contains(&byte).then(|| UNLIKE_LATIN_1.chars().nth(usize::from(byte - 0x80)));
    special.flatten().unwrap_or(char::from(byte))
}

/// The line that the text following `before` starts on. A line ends with LF, CR or CR LF.
pub(crate) fn line_after(before: &str) -> usize {
    let bytes = before.as_bytes();
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    1 + (0..bytes.len()).filter(ends_line).count()
}

#[cfg(feature = "code-pages")]
mod legacy {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
    use encoding_rs::Encoding;

    use super::{Decoded, Error, certain, western};
    use crate::error::excerpt;

    pub(super) fn named<'a>(bytes: &'a [u8], label: &str) -> Result<Decoded<'a>, Error> {
        let label = match label.to_ascii_lowercase().as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            _ => label,
        };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Error::new(format!("{} is not an encoding; try one like 'windows-1250'", excerpt(label)))
        })?;
        read(bytes, encoding).ok_or_else(|| Error::new(format!("the text is not valid {}", encoding.name())))
    }

    /// The detector is slow, so it sees only some of the lines that can tell it something.
    pub(super) fn guess(bytes: &[u8]) -> Decoded<'_> {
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
        read(bytes, detector.guess(None, Utf8Detection::Deny)).unwrap_or_else(|| western(bytes))
    }

    fn read<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Option<Decoded<'a>> {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        Some(certain(text, encoding.name()))
    }
}

#[cfg(not(feature = "code-pages"))]
mod legacy {
    use super::{Decoded, Error, western};
    use crate::error::excerpt;

    pub(super) fn named<'a>(_: &'a [u8], label: &str) -> Result<Decoded<'a>, Error> {
        Err(Error::new(format!(
            "{} cannot be read here; import the file, or save it as UTF-8",
            excerpt(label)
        )))
    }

    pub(super) fn guess(bytes: &[u8]) -> Decoded<'_> {
        western(bytes)
    }
}
