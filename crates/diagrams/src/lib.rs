//! Diagrams of repairs: plain data in, a [`Drawing`] out, for a page or an SVG file.
//!
//! ```
//! use deltarules_diagrams::{Comparison, euler};
//! use deltarules_engine::Semantics::{End, Stage};
//!
//! let mut repairs = Comparison::new(&[Stage, End]);
//! repairs.add_region(&[Stage, End], 1200, []);
//! let drawing = euler(&repairs, 600.0);
//! assert!(drawing.to_svg().contains("1,200 rows"));
//! assert!(drawing.description().contains(&"Stage and End delete the same rows.".to_owned()));
//! ```
#![warn(missing_docs)]

mod comparison;
mod diamond;
mod drawing;
mod euler;
mod geometry;
mod provenance;
mod style;
mod svg;
#[cfg(test)]
mod testing;
mod text;

pub use comparison::Comparison;
pub use diamond::diamond;
pub use drawing::Drawing;
pub use euler::euler;
pub use provenance::provenance;
pub use svg::Element;
