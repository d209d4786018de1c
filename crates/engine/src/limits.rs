//! The sizes past which the engine refuses its input. A later version may raise them.

// `docs/limits.md` lists them for users.

/// Bytes of document text.
pub const DOCUMENT_BYTES: usize = 512 << 20;
/// Rows of all tables together.
#[doc(hidden)]
pub const ROWS: usize = 20_000_000;
/// Columns of one table.
pub const COLUMNS: usize = 4_096;
/// Rules and guards of one document.
pub(crate) const RULES: usize = 20_000;
/// Atoms of one rule. It also bounds how deep a join recurses.
pub(crate) const ATOMS: usize = 64;
/// Comparisons of one rule.
pub(crate) const COMPARISONS: usize = 256;
/// Digits of the sum of all costs, decimals included. A number in JSON holds that many exactly.
pub(crate) const COST_DIGITS: u32 = 15;
/// Errors reported at once.
pub(crate) const ERRORS: usize = 200;
/// Edges of the provenance graph, with the partial joins remembered while building it.
pub(crate) const GROUNDING: usize = 12_000_000;
/// Intervals of time that the checker keeps while it replays one result.
pub(crate) const REPLAY: usize = 50_000_000;
