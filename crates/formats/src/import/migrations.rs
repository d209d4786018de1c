//! The order of migrations, as their file names give it.

/// The positions of the SQL scripts among `paths`, in the order in which they run. Numbers in names count by their
/// size, so `V2` comes before `V10`. Scripts that undo a migration are left out, and Flyway's repeatable ones come last.
pub fn migration_order(paths: &[impl AsRef<str>]) -> Vec<usize> {
    let path = |at: usize| paths[at].as_ref().to_lowercase();
    let file = |at: usize| path(at).rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
    let is_forward = |&at: &usize| {
        let file = file(at);
        let Some(stem) = file.trim_end_matches(".gz").strip_suffix(".sql") else { return false };
        let is_flyway_undo =
            stem.strip_prefix('u').is_some_and(|it| it.starts_with(char::is_numeric) && it.contains("__"));
        let in_undo_folder =
            path(at).split(['/', '\\']).any(|folder| ["down", "revert", "verify"].contains(&folder));
        let is_down =
            ["down", "undo", "rollback"].iter().any(|word| stem.rsplit(['.', '-']).next() == Some(word));
        !(is_flyway_undo || in_undo_folder || is_down || stem.ends_with("_down"))
    };
    let mut order: Vec<usize> = (0..paths.len()).filter(is_forward).collect();
    // In Flyway's `V1__a` and `V1.1__b`, the version ends at the two underscores.
    order.sort_by_cached_key(|&at| {
        (file(at).starts_with("r__"), with_padded_numbers(&path(at).replacen("__", " ", 1)))
    });
    order
}

fn with_padded_numbers(name: &str) -> Vec<u8> {
    const DIGITS: usize = 24;
    let padded = |run: &[u8]| {
        let zeros = if run[0].is_ascii_digit() { DIGITS.saturating_sub(run.len()) } else { 0 };
        [&vec![b'0'; zeros], run].concat()
    };
    name.as_bytes()
        .chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit())
        .flat_map(padded)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::migration_order;

    #[test]
    fn each_tool_s_migrations_run_in_its_order() {
        for (paths, order) in [
            ("V10__c.sql R__view.sql V1.1__b.sql U2__c.sql V1__a.sql notes.md", &[4, 2, 0, 1][..]),
            ("2_b.up.sql 1_a.down.sql 1_a.up.sql 10_c.up.sql.gz", &[2, 0, 3]),
            ("20240201_b/up.sql 20240201_b/down.sql 20231101_a/migration.sql", &[2, 0]),
        ] {
            assert_eq!(migration_order(&paths.split(' ').collect::<Vec<_>>()), order);
        }
    }
}
