//! The provenance graph: Figure 5, trees, and random graphs.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::testing::{assert_labels_apart, row, running_analysis};

fn node(index: usize, label: &str, layer: Option<usize>) -> Node {
    Node {
        row: row(index),
        label: label.to_owned(),
        layer,
        benefit: layer.is_none().then_some(-3),
        picked: false,
    }
}

fn centres(drawing: &Drawing) -> Vec<Point> {
    let shapes = drawing.shapes.iter();
    shapes
        .filter_map(|shape| if let Shape::Chip(chip) = shape { Some(chip.frame.centre()) } else { None })
        .collect()
}

#[test]
fn figure_5_rises_and_is_told_in_words() {
    let analysis = running_analysis();
    let graph = analysis.graph(None, 150);
    let drawing = provenance(&graph, |row| analysis.document().row_name(row));
    assert_labels_apart(&drawing);
    let centres = centres(&drawing);
    assert!(graph.edges.iter().all(|&(from, to)| centres[from].y > centres[to].y));
    for sentence in ["w1, benefit 3, picked by Greedy.", "Δg2, layer 1, is derived from g2."] {
        assert!(drawing.description().contains(&sentence.to_owned()), "{sentence}");
    }
}

#[test]
fn a_shuffled_cascade_has_no_crossings() {
    // A binary tree whose nodes are listed in a scrambled order.
    let place = |node: usize| (node - 1) * 17 % 63;
    let mut nodes = vec![node(0, "", None); 63];
    let mut sources = vec![Vec::new(); 63];
    for index in 1..64usize {
        nodes[place(index)] = node(index, "n", Some(index.ilog2() as usize + 1));
        sources[place(index)].extend((index > 1).then(|| place(index / 2)));
    }
    let mut ranks = Ranks::new(&nodes, &sources);
    assert!(order::crossings(&ranks) > 100);
    order::untangle(&mut ranks);
    assert_eq!(order::crossings(&ranks), 0);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_graph_keeps_nodes_apart_and_layers_in_order(
        layers in prop::collection::vec(prop::option::of(1usize..12), 0..150),
        edges in prop::collection::vec((0usize..150, 0usize..150), 0..400),
    ) {
        let nodes: Vec<Node> =
            layers.iter().enumerate().map(|(index, &layer)| node(index, &"x".repeat(index % 40), layer)).collect();
        let drawing = draw(&nodes, &edges);
        assert_labels_apart(&drawing);
        let placed: Vec<_> = layers.iter().zip(centres(&drawing)).filter(|(layer, _)| layer.is_some()).collect();
        for (a, b) in placed.iter().zip(placed.iter().skip(1)) {
            prop_assert_eq!(a.0.cmp(b.0), b.1.y.total_cmp(&a.1.y));
        }
    }
}
