//! Documents and repairs, written out for other tools.

mod asp;
mod wcnf;

pub use asp::asp;
pub use wcnf::wcnf;

/// Text that cannot end the one-line comment it stands in.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
