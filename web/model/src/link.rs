//! Bytes as text for a URL's fragment: `KIND=1.DATA`, where DATA is zlib in URL-safe Base64.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

const VERSION: &str = "1";
/// Bytes of a payload. `docs/sharing.md` lists it for users.
pub const MOST_UNPACKED: usize = 16 << 20;
/// Characters of a fragment that every browser takes, with room to spare.
pub const PRACTICAL_LENGTH: usize = 32_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkError {
    Damaged,
    Newer,
    TooLarge,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged => {
                f.write_str("This link is damaged. It may have been cut short on its way to you.")
            }
            Self::Newer => f.write_str("This link was made by a newer version of the playground."),
            Self::TooLarge => {
                write!(f, "This link unpacks to more than the limit of {} MB.", MOST_UNPACKED >> 20)
            }
        }
    }
}

/// The fragment, without `#`. `kind` is a lower-case word that says what the payload is.
pub fn encode(kind: &str, payload: &[u8]) -> String {
    format!("{kind}={VERSION}.{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(payload, 6)))
}

/// The payload of a fragment, with or without `#`. `None` when the fragment is not of this kind.
pub fn decode(kind: &str, fragment: &str) -> Option<Result<Vec<u8>, LinkError>> {
    let rest = fragment.trim_start_matches('#').strip_prefix(kind)?;
    // Some mail programs escape the sign.
    Some(unpack(rest.strip_prefix('=').or_else(|| rest.strip_prefix("%3D"))?))
}

fn unpack(text: &str) -> Result<Vec<u8>, LinkError> {
    let (version, data) = text.split_once('.').ok_or(LinkError::Damaged)?;
    if version != VERSION {
        let is_later = version.parse::<u8>().is_ok_and(|number| number > 1);
        return Err(if is_later { LinkError::Newer } else { LinkError::Damaged });
    }
    // A link at the end of a sentence often takes the punctuation with it.
    let data = data.trim_end_matches(['.', ',', ';', ':', '!', '?', ')']);
    let packed = URL_SAFE_NO_PAD.decode(data).map_err(|_| LinkError::Damaged)?;
    decompress_to_vec_zlib_with_limit(&packed, MOST_UNPACKED).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => LinkError::TooLarge,
        _ => LinkError::Damaged,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_payload_comes_back_under_its_own_kind_alone() {
        let fragment = encode("doc", "ΔR".as_bytes());
        assert_eq!(decode("doc", &format!("#{fragment}).")), Some(Ok("ΔR".into())));
        assert_eq!(decode("do", &fragment), None);
        assert_eq!(decode("doc", "#introduction"), None);
    }

    #[test]
    fn every_cut_is_noticed() {
        let fragment = encode("doc", b"deny R(x), R(y), x != y.");
        for end in "doc=".len()..fragment.len() {
            assert_eq!(decode("doc", &fragment[..end]), Some(Err(LinkError::Damaged)), "{end}");
        }
    }

    #[test]
    fn a_later_version_and_a_huge_payload_are_refused() {
        assert_eq!(decode("doc", "doc=2.AAAA"), Some(Err(LinkError::Newer)));
        assert_eq!(
            decode("doc", &encode("doc", &vec![0; MOST_UNPACKED + 1])),
            Some(Err(LinkError::TooLarge))
        );
    }
}
