//! Puts scripts that are opened together into the order of their names.

use std::rc::Rc;

use deltarules_formats::import::migration_order;
use deltarules_model::File;

/// The `.sql` files as migrations run, and then all others. The note names those that only undo a migration.
pub fn in_order(files: &[Rc<File>]) -> (Vec<Rc<File>>, Option<String>) {
    let is_script = |file: &&Rc<File>| file.name.to_lowercase().trim_end_matches(".gz").ends_with(".sql");
    let (scripts, others): (Vec<_>, Vec<_>) = files.iter().partition(is_script);
    let names: Vec<&str> = scripts.iter().map(|file| file.name.as_str()).collect();
    let order = migration_order(&names);
    // A script that comes without any migration is meant to run, whatever its name.
    if order.is_empty() {
        return (files.to_vec(), None);
    }
    let left_out = (0..names.len()).filter(|at| !order.contains(at)).map(|at| format!("`{}`", names[at]));
    let left_out = left_out.collect::<Vec<_>>().join(", ");
    let note =
        (!left_out.is_empty()).then(|| format!("scripts that undo a migration were left out: {left_out}"));
    (order.iter().map(|&at| scripts[at]).chain(others).cloned().collect(), note)
}
