//! Any constraint file imports soundly or is refused, with a table and without.
#![no_main]

use deltarules_formats::import::{Settings, Source};
use deltarules_fuzz::check_import;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let table = Source::new("t.csv", b"a,b,c\nX,1,\nx,2,Y\n");
    let constraints = Source::new("constraints.txt", bytes);
    check_import(&[table, constraints.clone()], &Settings::default());
    check_import(&[constraints], &Settings::default());
});
