//! On random documents, what the engine says about a result is true.

use std::collections::BTreeSet;

use deltarules_engine::Semantics::{End, Greedy, Ind, Stage, Step};
use deltarules_engine::explain::{Assignment, Clause, RowLiteral, SearchEnd, Triggers};
use deltarules_engine::{Repair, Semantics, Unlimited};

use crate::exhaustive::{Exhaustive, Set};
use crate::generate::for_documents;
use crate::{analyse, solve};

/// What is deleted before each moment, and after the last.
fn history(exhaustive: &Exhaustive, repair: &Repair) -> Vec<Set> {
    match repair.semantics {
        End | Stage => exhaustive.rounds(repair.semantics),
        Ind => vec![exhaustive.set(&repair.rows)],
        _ => (0..=repair.rows.len()).map(|fired| exhaustive.set(&repair.rows[..fired])).collect(),
    }
}

#[test]
fn each_reason_is_enabled_or_blocked_at_its_moment() {
    for_documents(1_000, |model| {
        let (analysis, exhaustive) = (solve(&model.to_string()), Exhaustive::new(model));
        for &semantics in Semantics::ALL {
            let repair = analysis.repair(semantics).unwrap();
            if !repair.standing().has_rows() {
                continue;
            }
            let (result, history) = (exhaustive.set(&repair.rows), history(&exhaustive, &repair));
            let fires_in_turn = |assignment| {
                let assignment = exhaustive.find(assignment);
                let before = *history.iter().rev().find(|&&gone| gone & assignment.head == 0).unwrap();
                let is_enabled = if semantics == End {
                    assignment.deleted & !before == 0
                } else {
                    assignment.is_enabled(before)
                };
                is_enabled && result & assignment.head != 0
            };
            let replay = analysis.replay(&repair, 0..usize::MAX).unwrap();
            let explanations: Vec<_> = exhaustive
                .rows
                .iter()
                .map(|&row| analysis.explain(&repair, row, &mut Unlimited).unwrap())
                .collect();
            if semantics != Ind {
                assert_eq!(replay.firings.len(), repair.rows.len());
                for ((firing, &moment), &row) in replay.firings.iter().zip(&replay.moments).zip(&repair.rows)
                {
                    assert!(firing.assignment.as_ref().is_some_and(|a| a.head == row && fires_in_turn(a)));
                    assert_eq!(
                        history.iter().position(|gone| gone & exhaustive.set(&[row]) != 0),
                        Some(moment as usize)
                    );
                }
            }
            for (tuple, explanation) in explanations.iter().enumerate() {
                let own: Set = 1 << tuple;
                let is_of_guard = |a: &Assignment| analysis.document().rules()[a.rule].is_guard();
                let protection = explanation.reasons[0]
                    .assignment
                    .as_ref()
                    .filter(|a| !explanation.deleted && is_of_guard(a));
                let is_protected = matches!(semantics, Ind | Step) && !exhaustive.is_allowed(result | own);
                assert_eq!(protection.is_some(), is_protected);
                assert!(protection.is_none_or(|a| exhaustive.find(a).is_enabled(result | own)));
                let reasons = &explanation.reasons[usize::from(is_protected)..];
                let assignments: Vec<_> =
                    reasons.iter().filter_map(|reason| reason.assignment.as_ref()).collect();
                assert_eq!(explanation.deleted, result & own != 0);
                assert!(!explanation.reasons.is_empty());
                if explanation.deleted && semantics == Ind {
                    assert!(exhaustive.find(assignments[0]).is_enabled(result & !own));
                } else if explanation.deleted {
                    assert_eq!(exhaustive.find(assignments[0]).head, own);
                    assert!(assignments.iter().all(|a| fires_in_turn(a)));
                    assert_eq!(
                        exhaustive.find(assignments.last().unwrap()).deleted,
                        0,
                        "it ends at a first cause"
                    );
                } else {
                    let rules: BTreeSet<usize> =
                        exhaustive.assignments.iter().filter(|a| a.head == own).map(|a| a.rule).collect();
                    assert_eq!(rules, assignments.iter().map(|a| a.rule).collect());
                    for reason in reasons.iter().filter(|reason| reason.assignment.is_some()) {
                        let (blocked, blocker) = (
                            exhaustive.find(reason.assignment.as_ref().unwrap()),
                            exhaustive.set(&[reason.blocker.unwrap()]),
                        );
                        let went = semantics != End && blocker & blocked.present & result != 0;
                        assert!(blocked.head == own && (went || blocker & blocked.deleted & !result != 0));
                        let was_enabled =
                            semantics != End && history.iter().any(|&gone| blocked.is_enabled(gone));
                        assert_eq!(
                            was_enabled,
                            reason.sentence.text(analysis.document()).contains("could have fired")
                        );
                    }
                }
            }
        }
    });
}

#[test]
fn playing_offers_exactly_the_enabled_heads() {
    for_documents(1_000, |model| {
        let (analysis, exhaustive) = (analyse(&model.to_string()), Exhaustive::new(model));
        let mut fired = Vec::new();
        loop {
            let (position, gone) = (analysis.play(&fired, usize::MAX), exhaustive.set(&fired));
            let moves: Vec<_> =
                position.moves.iter().map(|reason| reason.assignment.as_ref().unwrap()).collect();
            assert_eq!((position.fired, position.enabled), (fired.len(), moves.len()));
            assert_eq!(
                moves.iter().map(|a| a.head).collect::<Vec<_>>(),
                exhaustive.rows_of(exhaustive.enabled(gone))
            );
            assert!(moves.iter().all(|a| exhaustive.find(a).is_enabled(gone)));
            let Some(next) = moves.last() else { break };
            fired.push(next.head);
        }
        assert_eq!(analysis.play(&[&fired[..], &exhaustive.rows[..]].concat(), 0).fired, fired.len());
    });
}

#[test]
fn triggers_delete_what_their_rules_enable_until_nothing_is_enabled() {
    for_documents(1_000, |model| {
        let (analysis, exhaustive) = (analyse(&model.to_string()), Exhaustive::new(model));
        let order: Vec<usize> = (1..model.rules.len()).rev().collect();
        for triggers in [Triggers::PostgreSqlRows, Triggers::PostgreSqlStatements] {
            let gone = analysis.run_rules(triggers, &order).statements.iter().fold(0, |gone, statement| {
                let heads = |twin: usize| {
                    let own =
                        exhaustive.assignments.iter().filter(|a| (a.rule, a.twin) == (statement.rule, twin));
                    own.filter(|a| a.is_enabled(gone)).fold(0, |set, a| set | a.head)
                };
                let deleted = exhaustive.set(&statement.rows);
                assert!((0..model.rules[statement.rule].atoms.len()).any(|twin| deleted & !heads(twin) == 0));
                gone | deleted
            });
            assert_eq!(exhaustive.enabled(gone), 0);
        }
    });
}

#[test]
fn the_graph_and_the_clauses_are_those_of_the_assignments() {
    for_documents(1_000, |model| {
        let (analysis, exhaustive) = (analyse(&model.to_string()), Exhaustive::new(model));
        let (layers, end) = (exhaustive.rounds(End), exhaustive.only(End));
        let picked = exhaustive.set(&analysis.repair(Greedy).unwrap().rows);
        let graph = analysis.graph(None, 100);
        for node in &graph.nodes {
            let own = exhaustive.set(&[node.row]);
            assert!(node.layer == 0 || layers.iter().position(|gone| gone & own != 0) == Some(node.layer));
            assert_eq!(
                node.benefit,
                (node.layer == 0 && end & own != 0).then(|| exhaustive.benefits[own.ilog2() as usize])
            );
            assert_eq!(node.picked, picked & own != 0);
        }
        let name = |index: usize| (exhaustive.set(&[graph.nodes[index].row]), graph.nodes[index].layer > 0);
        let mut expected = BTreeSet::new();
        for a in exhaustive.assignments.iter().filter(|a| a.deleted & !end == 0) {
            for (set, delta) in [(a.present, false), (a.deleted, true)] {
                expected.extend(exhaustive.members(set).map(|tuple| ((1 << tuple, delta), (a.head, true))));
            }
        }
        assert!(graph.complete);
        assert_eq!(
            graph.edges.iter().map(|&(from, to)| (name(from), name(to))).collect::<BTreeSet<_>>(),
            expected
        );
        let near = analysis.graph(exhaustive.rows.last().copied(), 4);
        assert!(near.nodes.len() <= 4 && near.complete == (graph.nodes.len() <= 4));

        let closure = exhaustive.set(analysis.formula().rows());
        let expected: BTreeSet<_> = exhaustive
            .assignments
            .iter()
            .chain(&exhaustive.guarded)
            .filter(|a| a.deleted & !closure == 0)
            .map(|a| (a.present, a.deleted))
            .collect();
        let listed = analysis.clauses(10_000);
        let side = |clause: &Clause, deleted: bool| {
            exhaustive.set(
                &clause.literals.iter().filter(|l| l.deleted == deleted).map(|l| l.row).collect::<Vec<_>>(),
            )
        };
        assert!(listed.complete && listed.clauses.len() == expected.len());
        assert_eq!(
            listed
                .clauses
                .iter()
                .map(|clause| (side(clause, true), side(clause, false)))
                .collect::<BTreeSet<_>>(),
            expected
        );
        assert_eq!(analysis.clauses(2).complete, expected.len() <= 2);
    });
}

#[test]
fn a_repair_of_another_document_is_refused() {
    let other = solve("A(1). A(2). A(3). ΔA(x) :- A(x).").repair(Step).unwrap();
    let error = solve("A(1). ΔA(x) :- A(x).").replay(&other, 0..1).unwrap_err();
    assert_eq!(error.kind(), deltarules_engine::ErrorKind::Foreign);
}

#[test]
fn the_search_tree_propagates_by_its_clauses_and_ends_on_a_minimum() {
    for_documents(1_000, |model| {
        let (analysis, exhaustive) = (analyse(&model.to_string()), Exhaustive::new(model));
        let formula = analysis.clauses(10_000);
        let tree = analysis.search_tree(&formula, 100_000).unwrap();
        let mut paths: Vec<Vec<RowLiteral>> = Vec::new();
        let mut last_solution = None;
        for node in &tree.nodes {
            let mut path = node.parent.map_or(Vec::new(), |parent| paths[parent].clone());
            path.extend(node.decision);
            for &(forced, clause) in &node.propagated {
                let is_false = |literal: &RowLiteral| {
                    path.contains(&RowLiteral { deleted: !literal.deleted, ..*literal })
                };
                assert!(
                    formula.clauses[clause]
                        .literals
                        .iter()
                        .all(|literal| *literal == forced || is_false(literal))
                );
                path.push(forced);
            }
            if node.end == SearchEnd::Solution {
                last_solution = Some(
                    exhaustive.set(&path.iter().filter(|l| l.deleted).map(|l| l.row).collect::<Vec<_>>()),
                );
            }
            paths.push(path);
        }
        let results = exhaustive.results(Ind);
        assert!(tree.complete && last_solution.map_or(results.is_empty(), |set| results.contains(&set)));
    });
}
