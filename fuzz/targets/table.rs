//! Any table imports soundly or is refused, and declared columns are kept to.
#![no_main]

use deltarules_formats::import::{Settings, Source};
use deltarules_formats::table::{Options, read, split_pasted};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    deltarules_fuzz::check_import(&[Source::new("t.csv", bytes)], &Settings::default());
    if let Ok(reading) = read(bytes, Some(&["a".into(), "b".into()]), &Options::default()) {
        assert_eq!(reading.cells.width(), 2);
    }
    split_pasted(&String::from_utf8_lossy(bytes));
});
