//! Which of a file's columns the table keeps, and what they are called.

use deltarules_engine::Cells;
use deltarules_engine::words::count;

use super::layout::Header;
use crate::Error;
use crate::error::excerpt;
use crate::names::{Names, numbered_column};

/// The table's column names, and where the file has each.
pub(super) fn choose(
    cells: &Cells,
    header: Option<&Header>,
    declared: Option<&[String]>,
    notes: &mut Vec<String>,
) -> Result<(Vec<String>, Vec<usize>), Error> {
    let name = |column: usize| header.map_or("", |header| &header.names[column]);
    let is_unused = |column: usize| {
        name(column).is_empty() && (0..cells.len()).all(|row| cells.get(row, column).is_empty())
    };
    let mut kept: Vec<usize> = (0..cells.width()).collect();
    let names = match (declared, header.and_then(|header| header.declared_at.as_ref())) {
        (Some(declared), Some(positions)) => {
            kept.clone_from(positions);
            declared.to_vec()
        }
        (Some(declared), None) => {
            for column in (0..cells.width()).rev() {
                if kept.len() > declared.len() && is_unused(column) {
                    kept.remove(column);
                }
            }
            if kept.len() != declared.len() {
                let (found, wanted) = (count(kept.len(), "column"), declared.len());
                return Err(Error::new(format!(
                    "the file has {found}, but the table is declared with {wanted}; declare them all, or give the file a header that names the declared ones"
                )));
            }
            declared.to_vec()
        }
        (None, _) => {
            kept.retain(|&column| !is_unused(column));
            if kept.is_empty() {
                return Err(Error::new("the file is empty, so nothing names its columns; declare them"));
            }
            let wanted = kept.iter().enumerate().map(|(index, &column)| match name(column) {
                "" => numbered_column(index),
                name => name.to_owned(),
            });
            let mut taken = Names::default();
            let unique = |wanted: String| {
                let name = taken.claim(&wanted);
                if name != wanted {
                    notes.push(format!(
                        "the header repeats {}; the repeat is called {}",
                        excerpt(&wanted),
                        excerpt(&name)
                    ));
                }
                name
            };
            wanted.map(unique).collect()
        }
    };
    Ok((names, kept))
}

/// The cells of the `kept` columns, in that order.
pub(super) fn select(cells: Cells, kept: &[usize]) -> Cells {
    if kept.iter().copied().eq(0..cells.width()) {
        return cells;
    }
    let mut selected = Cells::new(kept.len());
    for row in 0..cells.len() {
        selected.push_row(kept.iter().map(|&column| cells.get(row, column)));
    }
    selected
}
