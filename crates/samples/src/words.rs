//! Made-up names, and slips in them.

use fastrand::Rng;

/// A pronounceable word. Each number has its own.
pub(crate) fn word(number: u32) -> String {
    const CONSONANTS: &[u8; 13] = b"bdfgklmnprstv";
    const VOWELS: &[u8; 5] = b"aeiou";
    let (mut word, mut rest, mut syllable) = (String::new(), number, 0);
    while rest > 0 || word.len() < 6 {
        // Carrying the last syllable along makes neighbouring numbers differ all the way.
        syllable = (rest % 65 * 28 + syllable * 3 + 11) % 65;
        word.extend([CONSONANTS[syllable as usize % 13], VOWELS[syllable as usize / 13]].map(char::from));
        rest /= 65;
    }
    word[..1].make_ascii_uppercase();
    word
}

/// `text` with one character mistyped as `x`, which no word holds.
pub(crate) fn typo(text: &str, rng: &mut Rng) -> String {
    let place = rng.u32(..text.len() as u32) as usize;
    format!("{}x{}", &text[..place], &text[place + 1..])
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_distinct() {
        let words: std::collections::HashSet<_> = (0..300_000).map(super::word).collect();
        assert_eq!(words.len(), 300_000);
    }
}
