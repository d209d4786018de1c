use std::sync::atomic::{AtomicUsize, Ordering};

use deltarules_engine::{Analysis, Document, Files, Report, Semantics, Unlimited};
use fastrand::Rng;

use super::*;

#[derive(Clone)]
struct InMemory {
    bytes: Vec<u8>,
    may_stream: bool,
    is_streamed: bool,
    openings: Arc<AtomicUsize>,
}

impl Reopen for InMemory {
    fn open(&self) -> io::Result<Box<dyn Read>> {
        self.openings.fetch_add(1, Ordering::Relaxed);
        Ok(Box::new(io::Cursor::new(self.bytes.clone())))
    }

    fn fail(&self) -> ! {
        panic!("the file has not changed")
    }
}

impl Files for InMemory {
    fn read(&mut self, request: &FileRequest<'_>) -> Option<Result<TableFile, String>> {
        request.path?;
        let partial = self.may_stream.then(|| load_partly("t.csv", self.clone(), request)).flatten();
        self.is_streamed = partial.is_some();
        Some(partial.map_or_else(|| crate::table::load("t.csv", &self.bytes, request), Ok))
    }
}

fn file(bytes: &[u8], may_stream: bool) -> InMemory {
    InMemory { bytes: bytes.into(), may_stream, is_streamed: false, openings: Arc::default() }
}

/// The JSON of a run, or the faults; and the document.
fn outcome(text: &str, file: &mut InMemory) -> (String, Option<Arc<Document>>) {
    let document = match Document::load(text, file) {
        Ok(document) => Arc::new(document),
        Err(faults) => return (format!("{faults:?}"), None),
    };
    let analysis = Analysis::new(document.clone(), &mut Unlimited).unwrap();
    let repairs = [analysis.repair(Semantics::End).unwrap()];
    let report = Report::new(&document, &repairs).with_warnings(&document, text);
    (serde_json::to_string(&report).unwrap(), Some(document))
}

fn pick<'a>(rng: &mut Rng, items: &[&'a str]) -> &'a str {
    items[rng.usize(..items.len())]
}

/// Five columns in some dress. Late rows repeat early ones, respell them, or differ from them only at the end.
fn any_file(rng: &mut Rng) -> Vec<u8> {
    let (delimiter, line_end) =
        (pick(rng, &[",", ",", ",", ";", "\t", "|"]), pick(rng, &["\n", "\n", "\r\n"]));
    let row_end = pick(rng, &["", "", "", delimiter]);
    let mut text = pick(rng, &["", "", "\u{feff}", "Sales\n\n"]).to_owned();
    let header = pick(rng, &["a,b,c,d,e", "a,b,c,d,e", "e,d,c,b,a", ",b,c,d,e", "a,b,c,d,", ""]);
    text += &(header.replace(',', delimiter) + pick(rng, &["", row_end]) + line_end);
    let count = rng.usize(50..700);
    let (keys, odd_row) = (rng.usize(count / 2..2 * count), rng.usize(..3 * count));
    for row in 0..count {
        let key = row % keys;
        let mut cells = [
            format!("{key}{}", pick(rng, &["", "", ".0", " "])),
            (key % 7).to_string(),
            pick(rng, &["x", "x", "\"x\"", " x", "X"]).into(),
            pick(rng, &["NULL", "", "", "\\N", "é", "\"two\nlines\"", "\"a \"\"b\"\"\""]).into(),
            pick(rng, &["1.5", "1.50", "-0", "0"]).into(),
        ];
        if row == odd_row {
            let odd = ["\"2,5\"", "1,5", "\"open", "a\"b", "e\u{301}", "\u{0}", &"long".repeat(1200)];
            cells[rng.usize(..5)] = pick(rng, &odd).into();
        }
        let extra = if row + 1 == odd_row { "late" } else { "" };
        text += &[&cells.join(delimiter), row_end, extra, line_end].concat();
        if rng.usize(..50) == 0 {
            text += &[pick(rng, &["", " ", delimiter]), line_end].concat();
        }
    }
    let total = ["Total", "", "", "", "9"].join(delimiter) + row_end;
    text += pick(rng, &["", "", "\u{1a}", &total]);
    let mut bytes = text.into_bytes();
    if rng.usize(..20) == 0 {
        let at = rng.usize(..bytes.len());
        bytes[at] = 0xE9;
    }
    bytes
}

#[test]
fn a_table_read_in_part_gives_what_the_whole_does() {
    let mut streamed = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let columns =
            pick(rng, &["", "", "(a, b, c ignoring case, d, e)", "(a as text, b, c, d, e)", "(e, b, c)"]);
        let settings =
            ["", "", "", " with (missing = 'x')", " with (decimal = none)", " with (decimal = ',')"];
        let rules = [
            "ΔT(b: 3) :- T(b: 3).",
            "deny r: T(b: k, c: 'X'), s: T(b: k, c: 'x'), r != s.",
            "ΔT(_, b, _, _, _) :- T(_, b, _, _, _), b > 4. never ΔT(c: 'X').",
            "ΔT(a, b, c, d, e) :- T(a, b, c, d, e), T(f, g, h, i, e), b = 3, h = 'X'.",
            "deny r: T(a, b, c, d, e), s: T(f, b, c, d, e), a < f.",
            "U(1). ΔU(x) :- U(x).",
            "ΔT(c: 'y') :- T(c: 'y'). cost T = b.",
        ];
        let text = format!("table T{columns} from \"t.csv\"{}.\n{}", pick(rng, &settings), pick(rng, &rules));
        let bytes = any_file(rng);
        let mut in_part = file(&bytes, true);
        let (found, partial) = outcome(&text, &mut in_part);
        let (expected, whole) = outcome(&text, &mut file(&bytes, false));
        assert_eq!(found, expected, "seed {seed}");
        if let (Some(partial), Some(whole)) = (partial, whole) {
            let [partial, whole] = [&partial, &whole].map(|document| &document.tables()[0]);
            assert_eq!((partial.columns(), partial.cells()), (whole.columns(), whole.cells()), "seed {seed}");
            assert!((0..whole.len()).all(|row| partial.first_of(row) == whole.first_of(row)), "seed {seed}");
            streamed += usize::from(in_part.is_streamed);
        }
    }
    assert!(streamed > 150, "{streamed}");
}

#[test]
fn a_file_is_read_again_only_for_possible_repeats_and_other_columns() {
    let rows: String = (0..2000).map(|id| format!("{id},{},name {id}\n", id % 10)).collect();
    let passes = |last_row: &str, guard: &str| {
        let mut file = file(format!("id,kind,name\n{rows}{last_row}").as_bytes(), true);
        outcome(&format!("table T from \"t.csv\". ΔT(kind: 3) :- T(kind: 3). {guard}"), &mut file);
        // The first opening only looks at the start.
        file.openings.load(Ordering::Relaxed) - 1
    };
    assert_eq!(passes("", ""), 1);
    assert_eq!(passes("3,3,name 3", ""), 2);
    assert_eq!(passes("", "never ΔT(kind: 3)."), 2);
    assert_eq!(passes("3,3,name 3", "never ΔT(3, 3, 'name 3')."), 1);
}

#[test]
fn a_lone_variable_and_a_table_in_no_rule_need_no_second_reading() {
    let rows: String = (0..2000).map(|id| format!("{id},{},name {id}\n", id % 10)).collect();
    for rule in ["ΔT(i, k, n) :- T(i, k, n), k = 3.", "U(1). ΔU(x) :- U(x)."] {
        let mut file = file(format!("id,kind,name\n{rows}").as_bytes(), true);
        outcome(&format!("table T from \"t.csv\". {rule}"), &mut file);
        assert!(file.is_streamed && file.openings.load(Ordering::Relaxed) == 2, "{rule}");
    }
}
