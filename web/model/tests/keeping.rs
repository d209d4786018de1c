//! Links, stored records and saved files give back the work that went in.

use std::rc::Rc;
use std::sync::Arc;

use deltarules_engine::{Cells, Document};
use deltarules_model::link::{self, LinkError};
use deltarules_model::stored::{DOCUMENT, Record, from_link, part_bytes, to_link};
use deltarules_model::{Content, Draft, File, FileTable, ViewSettings, Work};

const TEXT: &str = "table City from \"city.csv\".\ntable Road(from_zip as text, km) from \"road.csv\".\n\
                    ΔCity(z, n) :- City(z, n), n = 'Köln'.\nΔRoad(z, k) :- Road(z, k), ΔCity(y, _), z = 'K1'.\n";
const CITY: &[u8] = b"zip;name\n50667;K\xF6ln\n53111;Bonn\n";
const ROADS: [[&str; 2]; 3] = [["K1", "12.50"], ["1.10", ""], ["it's", "null"]];

fn roads(copies: usize) -> Rc<File> {
    let mut cells = Cells::new(2);
    ROADS.iter().cycle().take(3 * copies).for_each(|row| cells.push_row(*row));
    let table = FileTable { columns: vec!["from_zip".into(), "km".into()], cells: Arc::new(cells) };
    Rc::new(File::new("road.csv", Content::Table(table)))
}

fn sample(copies: usize) -> (Work, ViewSettings) {
    let city = Rc::new(File::new("city.csv", Content::Bytes(CITY.into())));
    let mut view = ViewSettings::default();
    view.set("editor", "whole");
    view.set("row", "0:1");
    (Work::new(TEXT, vec![city, roads(copies)]), view)
}

#[track_caller]
fn assert_is_sample((work, view): (Work, ViewSettings), copies: usize) {
    let (expected, expected_view) = sample(copies);
    assert_eq!((&*work.text, view), (TEXT, expected_view));
    let spell = |work: &Work| -> Vec<_> {
        work.files.iter().map(|file| format!("{} {:?}", file.name, file.content)).collect()
    };
    assert_eq!(spell(&work), spell(&expected));
}

#[test]
fn a_link_holds_text_files_and_view() {
    let (work, view) = sample(1);
    assert_is_sample(from_link(&to_link(&work, &view).unwrap()).unwrap().unwrap(), 1);
}

#[test]
fn the_frozen_link_and_record_still_open() {
    assert_is_sample(from_link(include_str!("../../../tests/frozen/link-1.txt").trim()).unwrap().unwrap(), 1);
    let record = Record::read(include_str!("../../../tests/frozen/work-1.txt").trim()).unwrap();
    assert_eq!(
        (record.saved_at, &*record.summary, record.is_untouched),
        (1_790_000_000_000, "City, Road", false)
    );
    assert_is_sample(record.open().unwrap(), 1);
}

#[test]
fn long_work_makes_no_link() {
    let scattered: String =
        (0..20_000_u64).map(|row| format!("R({}).\n", row * row * 7919 % 1_000_003)).collect();
    assert_eq!(to_link(&Work::new(&scattered, Vec::new()), &ViewSettings::default()), None);
    assert_eq!(to_link(&sample(100_000).0, &ViewSettings::default()), None);
}

#[test]
fn a_sound_link_around_unsound_content_is_damaged() {
    let ragged_table = b"\0\0\x02\0\0\0\0\x01t\x01\0\x08\x02\x01a\x01b\x01\x011";
    let no_columns = b"\0\0\x02\0\0\0\0\x01t\x01\0\x02\0\0";
    for payload in
        [&b""[..], b"\0\0\0", b"\0\0\x01\0\0\x01k\0", b"\0\0\x01\0\0\0\x01\xFF", ragged_table, no_columns]
    {
        assert_eq!(from_link(&link::encode(DOCUMENT, payload)), Some(Err(LinkError::Damaged)), "{payload:?}");
    }
}

#[test]
fn a_record_keeps_large_parts_apart() {
    let (work, view) = sample(5000);
    let text = Record::new(&work, &view, &|file| file.unwrap().name.clone()).write();
    assert!(Record::read(&text).unwrap().open().is_none());
    let mut record = Record::read(&text).unwrap();
    assert_eq!(record.apart(), [(2, "road.csv".into())]);
    record.supply(2, part_bytes(&work, 2).into());
    assert_is_sample(record.open().unwrap(), 5000);
}

#[test]
fn the_whole_text_has_the_rows_of_files_first() {
    let text = "Road(9, 9).\ntable Road(from_zip as text, km) from \"road.csv\". % roads\nRoad(8, 8).\n";
    let document = Document::parse(&Draft::new(Work::new(text, vec![roads(1)])).whole_text()).unwrap();
    let table = &document.tables()[0];
    let rows: Vec<Vec<&str>> = (0..table.len()).map(|row| table.cells().row(row).collect()).collect();
    assert_eq!(rows, [ROADS[0], ROADS[1], ROADS[2], ["9", "9"], ["8", "8"]]);
    assert!(table.is_text(0) && !table.is_text(1));
}
