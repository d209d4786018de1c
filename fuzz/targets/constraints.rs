//! Any constraint file imports soundly or is refused, with a table or without, as its length picks.
#![no_main]

use deltarules_formats::import::{Settings, Source};
use deltarules_fuzz::check_import;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sources = [Source::new("constraints.txt", bytes), Source::new("t.csv", b"a,b,c\nX,1,\nx,2,Y\n")];
    check_import(&sources[..1 + bytes.len() % 2], &Settings::default());
});
