//! The text of the rules that people ask for most. Columns count from 0.

pub(crate) mod body;

use deltarules_engine::program::Operator;
use deltarules_engine::{Document, Row, Table, Value};

use body::{Atom, Operand, Test};

/// The rule that deletes one row, to see what follows from that (the paper's section 3.6).
/// No rule can tell it from a row that differs only in case, in columns that are `ignoring case`.
///
/// ```
/// use deltarules_engine::{Document, Row};
/// let document = Document::parse("table Grant(gid, name). Grant(1, 'NSF'). Grant(2, 'ERC').").unwrap();
/// let rule = deltarules_formats::rules::delete_row(&document, Row { table: 0, index: 1 });
/// assert_eq!(rule, "ΔGrant(gid: 2) :- Grant(gid: 2).");
/// ```
pub fn delete_row(document: &Document, row: Row) -> String {
    let table = &document.tables()[row.table];
    body::deletion(&[Atom::of(table)], &singling_out(table, row))
}

/// The guard that keeps one row, and any that [`delete_row`] cannot tell from it.
///
/// ```
/// use deltarules_engine::{Document, Row};
/// let document = Document::parse("table Grant(gid, name). Grant(1, 'NSF'). Grant(2, 'ERC').").unwrap();
/// let guard = deltarules_formats::rules::keep_row(&document, Row { table: 0, index: 1 });
/// assert_eq!(guard, "never ΔGrant(gid: 2).");
/// ```
pub fn keep_row(document: &Document, row: Row) -> String {
    let table = &document.tables()[row.table];
    body::guard(&[Atom::of(table).deleted()], &singling_out(table, row))
}

/// Whether a column of this type, such as `integer key`, is part of the primary key.
#[doc(hidden)]
pub fn says_key(column_type: &str) -> bool {
    let mut words = column_type.rsplit(' ').skip_while(|word| ["generated", "unknown"].contains(word));
    words.next().is_some_and(|word| word.eq_ignore_ascii_case("key"))
}

/// Names the primary key, and then columns from the left until no other row matches.
fn singling_out(table: &Table, row: Row) -> Vec<Test> {
    let types = &table.stored().types;
    let is_key = |column: &usize| types.get(*column).and_then(Option::as_deref).is_some_and(says_key);
    let (key, others): (Vec<usize>, Vec<usize>) = (0..table.width()).partition(is_key);
    let mut tests = Vec::new();
    let mut rivals: Vec<_> =
        (0..table.len()).filter(|&other| table.first_of(other) != table.first_of(row.index)).collect();
    for &column in key.iter().chain(&others) {
        let (place, value) = ((0, column), table.value(row.index, column));
        let constant = Operand::Constant(table.cells().get(row.index, column).into());
        tests.push(match value {
            Value::Null => Test::IsNull { place, negated: false },
            _ => Test::Compare(Operand::Cell(place), Operator::Equal, constant),
        });
        rivals.retain(|&other| table.value(other, column) == value);
        if rivals.is_empty() && tests.len() >= key.len() {
            break;
        }
    }
    tests
}

/// The functional dependency: rows that agree on `from` agree on `to`.
///
/// ```
/// let document = deltarules_engine::Document::parse("table Place(zip, city).").unwrap();
/// let rule = deltarules_formats::rules::dependency(&document.tables()[0], &[0], 1);
/// assert_eq!(rule, "deny Place(zip: zip, city: city), Place(zip: zip, city: city_2), city != city_2.");
/// ```
pub fn dependency(table: &Table, from: &[usize], to: usize) -> String {
    let differ = Test::Compare(Operand::Cell((0, to)), Operator::NotEqual, Operand::Cell((1, to)));
    deny_agreeing(table, from, differ)
}

/// The key: no two rows agree on `columns`.
pub fn key(table: &Table, columns: &[usize]) -> String {
    deny_agreeing(table, columns, Test::DifferentRows(0, 1))
}

fn deny_agreeing(table: &Table, columns: &[usize], last: Test) -> String {
    let tests: Vec<_> =
        columns.iter().map(|&column| Test::join((0, column), (1, column))).chain([last]).collect();
    body::denial(&[Atom::of(table); 2], &tests)
}

/// The foreign key with `ON DELETE CASCADE`. Each pair is a column of `child` and the column of `parent` it refers to.
pub fn cascade(child: &Table, parent: &Table, pairs: &[(usize, usize)]) -> String {
    body::deletion(&[Atom::of(child), Atom::of(parent).deleted()], &joins(pairs))
}

/// The foreign key that does not cascade, as a guard. The pairs are as for [`cascade`].
///
/// ```
/// let document = deltarules_engine::Document::parse("table Bill(client). table Client(id).").unwrap();
/// let guard = deltarules_formats::rules::restrict(&document.tables()[0], &document.tables()[1], &[(0, 0)]);
/// assert_eq!(guard, "never Bill(client: client), ΔClient(id: client).");
/// ```
pub fn restrict(child: &Table, parent: &Table, pairs: &[(usize, usize)]) -> String {
    body::guard(&[Atom::of(child), Atom::of(parent).deleted()], &joins(pairs))
}

fn joins(pairs: &[(usize, usize)]) -> Vec<Test> {
    pairs.iter().map(|&(from, to)| Test::join((0, from), (1, to))).collect()
}
