//! Edits of a document whose tables came from a database.

use std::rc::Rc;
use std::sync::Arc;

use deltarules_engine::{Cells, Document};
use deltarules_model::{Content, Draft, Edit, File, FileTable, TableSource, Work};

const TEXT: &str = "\
table p(id 'int key', note as text, size 'int')
  with (database = postgresql, schema = public).
table c(id 'int key', p_id 'int')
  with (database = postgresql, schema = public, inherits = p).

(key c_fkey) set c(p_id: null) when c(p_id: x), Δp(id: x).
(trigger t) doubt 'It may differ.' on p().

p(1, '', 5).
p(2, ' padded ', 6).
";

fn edited(edit: &Edit) -> Result<String, String> {
    let mut draft = Draft::new(Work::new(TEXT, Vec::new()));
    draft.edit(edit)?;
    Document::parse(&draft.work().text).unwrap();
    Ok(draft.work().text.to_string())
}

#[test]
fn a_renamed_table_keeps_its_heirs_its_remarks_and_the_name_in_its_database() {
    let text = edited(&Edit::RenameTable { table: 0, name: "Parent".into() }).unwrap();
    let document = Document::parse(&text).unwrap();
    assert_eq!(document.database_name(0), "p");
    assert_eq!(document.tables()[1].stored().setting("inherits"), Some("Parent"));
    assert_eq!(document.remarks().len(), 2);
}

#[test]
fn columns_that_exports_rely_on_stay() {
    let rename = Edit::RenameColumns { table: 0, column: 1, names: vec!["remark".into()] };
    assert!(edited(&rename).unwrap_err().contains("as its database does"));
    assert!(edited(&Edit::RemoveColumn { table: 1, column: 0 }).unwrap_err().contains("primary key"));
    assert!(edited(&Edit::RemoveColumn { table: 1, column: 1 }).unwrap_err().contains("A rule depends"));
}

#[test]
fn empty_and_padded_text_outlasts_edits_around_it() {
    let block = [["1", "", "7"], ["2", "padded", "6"]].map(|row| row.map(String::from).to_vec()).to_vec();
    assert_eq!(edited(&Edit::SetCells { table: 0, row: 0, column: 0, block }), Ok(TEXT.replace("5)", "7)")));
    let text = edited(&Edit::RemoveColumn { table: 0, column: 2 }).unwrap();
    assert!(
        text.starts_with("table p(id 'int key', note as text)\n")
            && text.ends_with("'').\np(2, ' padded ').\n")
    );
}

#[test]
fn a_table_keeps_its_database_as_a_file_comes_and_is_written_into_the_text() {
    let mut draft =
        Draft::new(Work::new("table t(id 'int key' % (why)\n) with (database = mysql).\n", Vec::new()));
    let file = Rc::new(File::new("t.csv", Content::Bytes(b"7\n".into())));
    let source =
        TableSource { file: file.id, table: "t".into(), columns: vec!["id".into()], options: Vec::new() };
    draft.open(None, vec![file]);
    assert!(draft.work().text.ends_with("\n) from \"t.csv\" with (database = mysql).\n"));

    let mut cells = Cells::new(1);
    cells.push_row(["7"]);
    draft.set_readings(&[], vec![(source, FileTable { columns: vec!["id".into()], cells: Arc::new(cells) })]);
    assert_eq!(draft.whole_text(), "table t(id 'int key') with (database = mysql).\nt(7).\n");
}
