//! One outline for each distinct, non-empty result: its label, and how deep it lies.

use deltarules_engine::Relation;
use deltarules_engine::Semantics;
use deltarules_engine::words::grouped;

use crate::comparison::Comparison;
use crate::drawing::Text;
use crate::geometry::point;
use crate::style::{Colour, Role};
use crate::text::Font;

pub(super) struct Outline {
    /// One of the equal results that it stands for.
    pub semantics: Semantics,
    pub role: Role,
    /// Such as `Step = Stage · 5`, not yet placed.
    pub label: Text,
    /// Outlines that share rows have different depths, and a subset is the deeper one.
    pub depth: usize,
}

/// From End to Ind, except that each comes after all that contain it.
pub(super) fn outlines(repairs: &Comparison) -> Vec<Outline> {
    let mut left: Vec<Semantics> = repairs.known.members().filter(|&of| repairs.size(of) > 0).collect();
    let mut outlines: Vec<Outline> = Vec::new();
    let is_inside = |of, others: &[Semantics]| {
        others.iter().any(|&other| repairs.relation(of, other) == Relation::Inside)
    };
    while let Some(&semantics) = left.iter().rfind(|&&of| !is_inside(of, &left)) {
        let equal = repairs.those(|other| repairs.relation(semantics, other) == Relation::Equal);
        left.retain(|&other| !equal.has(other));

        let mut runs = Vec::new();
        for member in equal.members() {
            runs.extend((!runs.is_empty()).then(|| (" = ".to_owned(), Colour::Ink)));
            runs.push((repairs.marked_name(member), Colour::Of(member)));
        }
        let role = if runs.len() == 1 { Role::Set(semantics) } else { Role::EqualSets };
        runs.push((format!(" · {}", grouped(repairs.size(semantics))), Colour::Ink));
        let label = Text { at: point(0.0, 0.0), centred: true, font: Font::Bold, runs };

        let met = outlines
            .iter()
            .filter(|outer| repairs.relation(semantics, outer.semantics) != Relation::Disjoint);
        let depth = met.map(|outer| outer.depth + 1).max().unwrap_or(0);
        outlines.push(Outline { semantics, role, label, depth });
    }
    outlines
}
