//! Any script imports soundly or is refused, in the dialect that its first line names. The statement after
//! `-- delete: ` gets a verdict.
#![no_main]

use deltarules_engine::{Analysis, ErrorKind, Semantics, Unlimited};
use deltarules_formats::import::{Settings, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let header = |name: &str| text.lines().take(2).find_map(|line| line.strip_prefix(name));
    let mut settings = Settings::default();
    settings.dialect = header("-- engine: ").and_then(|name| name.parse().ok());
    settings.delete = header("-- delete: ").map(Into::into);
    settings.cascade = text.contains("-- cascade");
    let Some(document) = deltarules_fuzz::check_import(&[Source::new("script.sql", bytes)], &settings) else { return };
    let verdict = Analysis::new(document, &mut Unlimited)
        .and_then(|analysis| Ok(analysis.repair(Semantics::End)?.verdict(analysis.document())));
    assert!(verdict.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::TooLarge), "{verdict:?}");
});
