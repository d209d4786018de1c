//! Any script imports soundly or is refused, in the dialect that its length picks.
#![no_main]

use deltarules_formats::import::{Dialect, Settings, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dialects = [None, Some(Dialect::PostgreSql), Some(Dialect::MySql), Some(Dialect::Sqlite)];
    let mut settings = Settings::default();
    (settings.dialect, settings.cascade) = (dialects[bytes.len() % 4], bytes.len() % 3 == 0);
    deltarules_fuzz::check_import(&[Source::new("script.sql", bytes)], &settings);
});
