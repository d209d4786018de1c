//! The Euler diagram, checked by its geometry alone for every combination of regions.

use deltarules_engine::Relation;
use deltarules_engine::Semantics::{self, End, Ind, Stage, Step};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::cell::CHIP_HEIGHT;
use super::euler;
use crate::comparison::{Comparison, Sets};
use crate::drawing::{Drawing, Shape};
use crate::geometry::{Point, Rect, point};
use crate::style::Colour;
use crate::testing::*;

/// An outline as a reader sees it: named by the one label on its top edge.
struct Seen {
    corners: Vec<Point>,
    sets: Sets,
    label: Rect,
}

impl Seen {
    fn sides(&self) -> impl Iterator<Item = Rect> {
        self.corners.iter().zip(self.corners.iter().cycle().skip(1)).map(|(a, b)| {
            let centre = point((a.x + b.x) / 2.0, (a.y + b.y) / 2.0);
            Rect::around(centre, (a.x - b.x).abs() + 2.0, (a.y - b.y).abs() + 2.0)
        })
    }

    fn contains(&self, at: Point) -> bool {
        let sides = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        sides.filter(|(a, b)| a.x > at.x && (a.y > at.y) != (b.y > at.y)).count() % 2 == 1
    }

    fn touches(&self, frame: Rect) -> bool {
        self.sides().any(|side| overlap(side, frame))
    }
}

fn read_outlines(drawing: &Drawing) -> Vec<Seen> {
    let read = |corners: &Vec<Point>| {
        let labels = drawing.shapes.iter().filter_map(|shape| match shape {
            Shape::Text(text) if text.at.y == corners[0].y => Some((text, ink(shape)?)),
            _ => None,
        });
        let on_edge: Vec<_> =
            labels.filter(|(text, _)| (corners[1].x..corners[0].x).contains(&text.at.x)).collect();
        let [(text, label)] = on_edge[..] else { panic!("an outline has {} labels", on_edge.len()) };
        let is_named = |of: &Semantics| text.runs.iter().any(|(_, colour)| *colour == Colour::Of(*of));
        let named: Vec<_> = Semantics::MAIN.into_iter().filter(is_named).collect();
        Seen { corners: corners.clone(), sets: Sets::of(&named), label }
    };
    let shapes = drawing.shapes.iter();
    shapes
        .filter_map(|shape| if let Shape::Outline(corners, _) = shape { Some(read(corners)) } else { None })
        .collect()
}

fn check(repairs: &Comparison, width: f32) -> Drawing {
    let drawing = euler(repairs, width);
    let outlines = read_outlines(&drawing);
    let sets_at = |at| Sets(outlines.iter().filter(|seen| seen.contains(at)).map(|seen| seen.sets.0).sum());
    assert_labels_apart(&drawing);

    // Each chip lies inside exactly its sets, and only a label touches an outline: its own.
    let mut shown = [0; 16];
    for shape in &drawing.shapes {
        let Some(frame) = ink(shape) else { continue };
        assert!(
            outlines.iter().all(|seen| seen.label == frame || !seen.touches(frame)),
            "{shape:?} is crossed"
        );
        if let Shape::Chip(chip) = shape {
            let home = repairs
                .regions
                .iter()
                .find(|region| region.first_rows.iter().any(|(row, _)| *row == chip.row));
            assert_eq!(sets_at(frame.centre()), home.unwrap().sets);
            shown[usize::from(sets_at(frame.centre()).0)] += 1;
        }
    }
    // Each region shows all its rows, or their count.
    for region in &repairs.regions {
        let is_count = |shape: &Shape| {
            matches!(shape, Shape::Text(text)
                if sets_at(text.at) == region.sets && spelled(text) == deltarules_engine::words::rows(region.count))
        };
        assert!(shown[usize::from(region.sets.0)] == region.count || drawing.shapes.iter().any(is_count));
    }

    // Every distinct area has a point just off the crossing of two corners' coordinates.
    let corners = || outlines.iter().flat_map(|seen| &seen.corners);
    for at in corners().flat_map(|a| corners().map(|b| point(a.x + 1.5, b.y + 1.5))) {
        let sets = sets_at(at);
        for (left, right) in
            sets.members().flat_map(|left| repairs.known.members().map(move |right| (left, right)))
        {
            match repairs.relation(left, right) {
                Relation::Disjoint => assert!(!sets.has(right), "{left} and {right} overlap"),
                Relation::Equal | Relation::Inside => assert!(sets.has(right), "{left} pokes out of {right}"),
                Relation::Around | Relation::Overlapping => {}
            }
        }
        // An area without rows is only a margin: no chip would fit there.
        let room = Rect { x: at.x, y: at.y, width: CHIP_HEIGHT, height: CHIP_HEIGHT };
        if sets.0 != 0 && repairs.regions.iter().all(|region| region.sets != sets) {
            assert!(outlines.iter().any(|seen| seen.touches(room)), "an empty region of {sets:?} at {at:?}");
        }
    }

    for semantics in repairs.known.members() {
        let own: Vec<_> = outlines.iter().filter(|seen| seen.sets.has(semantics)).collect();
        assert_eq!(own.is_empty(), repairs.size(semantics) == 0);
        assert!(semantics == Ind || own.len() <= 1, "{semantics} is in pieces");
        let equal = repairs.those(|other| repairs.relation(semantics, other) == Relation::Equal);
        assert!(own.iter().all(|seen| seen.sets == equal));
    }
    drawing
}

#[test]
fn every_combination_of_regions_is_drawn_truly() {
    for regions in 0..512 {
        for width in [340.0, 900.0] {
            let drawing = check(&combination(&Semantics::MAIN, regions, &[1, 3, 2, 7], "a"), width);
            assert!(drawing.width <= width * 1.15, "{regions:09b} needs {}", drawing.width);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_sizes_names_and_subset_of_results_are_drawn_truly(
        known in prop_oneof![Just(15u8), 0u8..16],
        regions in 0u16..512,
        counts in prop::collection::vec(prop_oneof![1usize..4, 1usize..40, 1usize..3_000_000], 9),
        name in prop::sample::select(vec!["a", "Author:", "Organization_with_a_very_long_name:10", "著者表:"]),
        unproven: bool,
        width in 340u16..=900,
    ) {
        let mut repairs = combination(&Sets(known).members().collect::<Vec<_>>(), regions, &counts, name);
        if unproven {
            repairs.mark_unproven(Ind, 1);
            repairs.mark_unproven(Step, 1);
        }
        check(&repairs, width.into());
    }
}

#[test]
fn the_running_example_is_four_boxes() {
    let drawing = check(&running_example(), 340.0);
    assert_eq!(drawing.width, 340.0);
    assert_eq!(words(&drawing), ["End · 8", "Stage · 7", "Step · 5", "Ind · 3"]);
    assert!(read_outlines(&drawing).iter().all(|seen| seen.corners.len() == 4));
    assert!(drawing.description().contains(&"Only Stage and End delete 2 rows: p1 and p2.".to_owned()));
}

#[test]
fn equal_empty_and_unproven_results_say_so() {
    let mut repairs = Comparison::new(&Semantics::MAIN);
    assert_eq!(words(&euler(&repairs, 600.0)), ["Ind, Step, Stage and End delete nothing."]);
    repairs.add_region(&[Ind, Step, Stage, End], 421, []);
    repairs.mark_unproven(Ind, 400);
    let note = "* Ind is the best found so far: at most 421 rows, at least 400.";
    assert_eq!(words(&euler(&repairs, 600.0)), ["Ind* = Step = Stage = End · 421", "421 rows", note]);
}
