//! The paper's running example, figure by figure.

use deltarules_engine::Semantics::{self, End, Greedy, Ind, Stage, Step};
use deltarules_engine::explain::Triggers;
use deltarules_engine::{Analysis, Containment, Relation, Row, Unlimited};

fn running_example() -> Analysis {
    crate::solve(&std::fs::read_to_string(crate::cases_folder().join("paper/running-example.dl")).unwrap())
}

fn names(analysis: &Analysis, rows: &[Row]) -> String {
    rows.iter().map(|&row| analysis.document().row_name(row)).collect::<Vec<_>>().join(" ")
}

fn why(semantics: Semantics, row: &str) -> Vec<String> {
    let analysis = running_example();
    let (repair, row) = (analysis.repair(semantics).unwrap(), analysis.document().find_row(row).unwrap());
    let reasons = analysis.explain(&repair, row, &mut Unlimited).unwrap().reasons;
    reasons.iter().map(|reason| reason.sentence.text(analysis.document())).collect()
}

#[test]
fn figure_5_has_its_benefits_layers_and_picks() {
    let analysis = running_example();
    let graph = analysis.graph(None, 100);
    let label = |node: &deltarules_engine::explain::GraphNode| match (
        names(&analysis, &[node.row]),
        node.layer,
        node.benefit,
    ) {
        (name, 0, Some(benefit)) => format!("{name},{benefit}"),
        (name, 0, None) => name,
        (name, layer, _) => format!("Δ{name}@{layer}"),
    };
    assert_eq!(
        graph.nodes.iter().map(label).collect::<Vec<_>>().join(" "),
        "g2,-1 ag2 ag3 a2,-1 a3,-1 c,1 w1,3 w2,3 p1,1 p2,2 Δg2@1 Δa2@2 Δa3@2 Δw1@3 Δw2@3 Δp1@3 Δp2@3 Δc@4"
    );
    assert_eq!(graph.edges.len(), 23);
    assert_eq!(names(&analysis, &analysis.repair(Greedy).unwrap().rows), "g2 a2 a3 w1 w2");
}

#[test]
fn the_four_results_nest_as_in_the_paper() {
    let analysis = running_example();
    let containment = Containment::of(&Semantics::MAIN.map(|semantics| analysis.repair(semantics).unwrap()));
    let regions: Vec<_> = containment
        .regions
        .iter()
        .map(|region| (region.semantics.clone(), names(&analysis, &region.rows)))
        .collect();
    let expected = [
        (vec![Ind, Step, Stage, End], "g2"),
        (vec![Step, Stage, End], "a2 a3 w1 w2"),
        (vec![Stage, End], "p1 p2"),
        (vec![Ind], "ag2 ag3"),
        (vec![End], "c"),
    ];
    assert_eq!(regions, expected.map(|(semantics, rows)| (semantics, rows.to_owned())));
    let relations =
        [(Step, Stage), (End, Stage), (Ind, Step), (End, End)].map(|(a, b)| containment.relation(a, b));
    assert_eq!(relations, [Relation::Inside, Relation::Around, Relation::Overlapping, Relation::Equal]);
}

#[test]
fn reasons_read_as_plain_sentences() {
    assert_eq!(
        why(Stage, "w1"),
        [
            "In stage 3, rule 3 deletes w1, because a2 is deleted and p1 is present.",
            "In stage 2, rule 1 deletes a2, because g2 is deleted and ag2 is present.",
            "In stage 1, rule 0 deletes g2, which matches it outright.",
        ]
    );
    assert_eq!(
        why(Stage, "c"),
        [
            "Rule 4 needed w1, which went in stage 3. The rule had to wait for p1 to go, in stage 3, and then it was too late."
        ]
    );
    assert_eq!(why(Step, "p1"), ["Rule 2 could have fired, but it needed w1, which went first, in step 4."]);
    assert_eq!(
        why(Ind, "ag2"),
        ["If ag2 were kept, rule 1 would fire on a2, because g2 is deleted and ag2 is present."]
    );
    assert_eq!(why(Ind, "a2"), ["Rule 1 needed ag2, which this repair deletes instead."]);
    assert_eq!(why(End, "a1"), ["Rule 1 needed g1 to be deleted, but it stays."]);
    assert_eq!(why(End, "g1"), ["Rule 0 does not apply: its body has no match with g1."]);
    assert_eq!(why(End, "ag1"), ["No rule deletes from AuthGrant."]);
}

#[test]
fn trigger_order_decides_between_many_authors_and_one_organization() {
    let analysis = crate::analyse(
        "Event(1). Org(1). Author('a', 1). Author('b', 1). Author('c', 1). ΔEvent(e) :- Event(e).
         (org) ΔOrg(o) :- Org(o), Author(a, o), ΔEvent(o).
         (author) ΔAuthor(a, o) :- Author(a, o), Org(o), ΔEvent(o).",
    );
    let deleted =
        |triggers| analysis.run_rules(triggers, &analysis.document().firing_order(triggers)).rows().len();
    assert_eq!([Triggers::MariaDbRows, Triggers::PostgreSqlRows].map(deleted), [1 + 1, 1 + 3]);
}
