//! The SQL scripts in a folder, in the order in which a migration tool would run them.

use std::fs;
use std::path::{Path, PathBuf};

use deltarules_formats::import::migration_order;

/// Prisma and Diesel give each migration a folder.
const DEEPEST: usize = 3;

/// Each with the name by which notes know it.
pub fn in_order(folder: &Path) -> Result<Vec<(String, PathBuf)>, String> {
    let mut paths = Vec::new();
    collect(folder, 0, &mut paths).map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    let name = |path: &PathBuf| path.strip_prefix(folder).unwrap_or(path).to_string_lossy().into_owned();
    let names: Vec<String> = paths.iter().map(name).collect();
    let order = migration_order(&names);
    if order.is_empty() {
        return Err(format!("there is no .sql file in {}", folder.display()));
    }
    // An import knows a file by what follows the last slash, which many migrations share.
    Ok(order.into_iter().map(|at| (names[at].replace(['/', '\\'], " › "), paths[at].clone())).collect())
}

fn collect(folder: &Path, depth: usize, paths: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if !entry.path().is_dir() {
            paths.push(entry.path());
        } else if depth < DEEPEST {
            collect(&entry.path(), depth + 1, paths)?;
        }
    }
    Ok(())
}
