//! Any link opens or is refused, and what opens can be shared again.
#![no_main]

use deltarules_model::stored::{DOCUMENT, Record, from_link, to_link};
use deltarules_model::{Draft, link};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    from_link(&text);
    Record::read(&text).map(Record::open);
    // Few changes get past the checksum, so the bytes are also tried as the content of a sound link.
    if let Some(Ok((work, view))) = from_link(&link::encode(DOCUMENT, bytes)) {
        let (again, same_view) = from_link(&to_link(&work, &view).unwrap()).unwrap().unwrap();
        assert_eq!((&again.text, again.files.len(), same_view), (&work.text, work.files.len(), view));
        Draft::new(work).whole_text();
    }
});
