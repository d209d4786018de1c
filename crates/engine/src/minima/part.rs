//! The minimum repairs of one connected part of the provenance graph.

use std::collections::BTreeMap;

use super::{Explorer, Holds};
use crate::analysis::Analysis;
use crate::budget::Stopped;
use crate::document::Row;
use crate::provenance::{Provenance, TupleId, Weight};
use crate::repair::{Demand, Greedy, Minimiser, Rounds};
use crate::semantics::Semantics;

/// Indexed by `semantics as usize`.
type BySemantics<T> = [Option<T>; Semantics::ALL.len()];

pub(super) struct Part {
    pub provenance: Provenance,
    end: Rounds,
    /// The displayed results, where they are proven.
    results: BySemantics<Vec<TupleId>>,
    minimisers: BTreeMap<Semantics, Minimiser>,
    marks: BySemantics<Vec<Holds>>,
}

impl Part {
    pub(super) fn all(analysis: &Analysis) -> Vec<Self> {
        let components = analysis.provenance.components();
        let mut homes = vec![(0, 0); analysis.provenance.rows.len()];
        for (index, component) in components.iter().enumerate() {
            for (tuple, &row) in component.rows.iter().enumerate() {
                analysis.provenance.find(row).into_iter().for_each(|whole| homes[whole] = (index, tuple));
            }
        }
        let proven: Vec<(Semantics, &[TupleId])> = Semantics::MAIN
            .into_iter()
            .filter(|&semantics| analysis.is_proven(semantics))
            .filter_map(|semantics| Some((semantics, analysis.best(semantics)?)))
            .collect();
        let mut results = BySemantics::default();
        proven.iter().for_each(|&(semantics, _)| results[semantics as usize] = Some(Vec::new()));
        let new = |provenance: Provenance| Self {
            end: Rounds { order: Vec::new(), round_of: vec![0; provenance.rows.len()] },
            provenance,
            results: results.clone(),
            minimisers: BTreeMap::new(),
            marks: BySemantics::default(),
        };
        let mut parts: Vec<Self> = components.into_iter().map(new).collect();
        for (semantics, result) in proven {
            for &whole in result {
                let (part, tuple) = (&mut parts[homes[whole].0], homes[whole].1);
                part.results[semantics as usize].get_or_insert_default().push(tuple);
                if semantics == Semantics::End {
                    part.end.order.push(tuple);
                    part.end.round_of[tuple] = analysis.end.round_of[whole];
                }
            }
        }
        parts
    }

    pub(super) fn result(&self, semantics: Semantics) -> Result<&[TupleId], Stopped> {
        self.results[semantics as usize].as_deref().ok_or(Stopped)
    }

    pub(super) fn weight(&self, semantics: Semantics) -> Result<Weight, Stopped> {
        Ok(self.provenance.weigh(self.result(semantics)?))
    }

    pub(super) fn in_whole(&self, tuples: &[TupleId], analysis: &Analysis) -> Vec<TupleId> {
        tuples.iter().filter_map(|&tuple| analysis.provenance.find(self.provenance.rows[tuple])).collect()
    }

    /// A result of Ind or Step that meets the demands, if there is one.
    pub(super) fn find(
        &mut self,
        semantics: Semantics,
        demands: &[Demand],
        explorer: &mut Explorer<'_>,
    ) -> Result<Option<Vec<TupleId>>, Stopped> {
        let weight = self.weight(semantics)?;
        if demands.iter().any(Vec::is_empty) {
            return Ok(None);
        } else if explorer.is_stopped {
            return Err(Stopped);
        }
        let Self { provenance, end, .. } = self;
        let minimiser = self.minimisers.entry(semantics).or_insert_with(|| {
            Minimiser::new(semantics, provenance, end, &Greedy::new(provenance, end), weight)
        });
        explorer.with_stop(semantics, |searches, stop| {
            minimiser.find(provenance, weight, demands, searches, stop)
        })
    }

    /// Up to `limit` minima, the displayed one first, and whether they are known to be all.
    pub(super) fn list(
        &mut self,
        semantics: Semantics,
        limit: usize,
        explorer: &mut Explorer<'_>,
    ) -> (Vec<Vec<TupleId>>, bool) {
        let Ok(first) = self.result(semantics) else { return (Vec::new(), false) };
        let mut minima = vec![first.to_vec()];
        // Disjoint families of minima, each with the one member that is known.
        let mut families: Vec<(Vec<Demand>, usize)> = vec![(Vec::new(), 0)];
        while let Some((mut fixed, known)) = families.pop() {
            if minima.len() >= limit {
                return (minima, false);
            }
            fixed.push(minima[known].iter().map(|&tuple| (tuple, false)).collect());
            let Ok(found) = self.find(semantics, &fixed, explorer) else { return (minima, false) };
            fixed.pop();
            let Some(other) = found else { continue };
            let is_in_other = self.provenance.marks(&other);
            let difference = minima[known].iter().copied().find(|&tuple| !is_in_other[tuple]);
            for (deleted, member) in [(false, minima.len()), (true, known)] {
                families.extend(
                    difference.map(|tuple| ([&fixed[..], &[vec![(tuple, deleted)]]].concat(), member)),
                );
            }
            minima.push(other);
        }
        (minima, true)
    }

    /// For each tuple, which results it is in.
    pub(super) fn marks(&mut self, semantics: Semantics, explorer: &mut Explorer<'_>) -> &[Holds] {
        let known = self.marks[semantics as usize].take();
        let marks = known.unwrap_or_else(|| self.find_marks(semantics, explorer));
        self.marks[semantics as usize].insert(marks)
    }

    pub(super) fn marked_rows(
        &mut self,
        semantics: Semantics,
        explorer: &mut Explorer<'_>,
    ) -> Vec<(Row, Holds)> {
        let marks = self.marks(semantics, explorer).to_vec();
        self.provenance.rows.iter().copied().zip(marks).filter(|marked| marked.1 != Holds::None).collect()
    }

    /// Asks again and again for a minimum that differs from the displayed one on a row that none has yet.
    fn find_marks(&mut self, semantics: Semantics, explorer: &mut Explorer<'_>) -> Vec<Holds> {
        let is_out_of_reach = |tuple| semantics != Semantics::Ind && !self.end.contains(tuple);
        let mut marks: Vec<Holds> = self
            .provenance
            .tuples()
            .map(|t| if is_out_of_reach(t) { Holds::None } else { Holds::Unknown })
            .collect();
        let Ok(result) = self.result(semantics) else { return marks };
        let is_in_result = self.provenance.marks(result);
        for (deleted, settled) in [(true, Holds::Every), (false, Holds::None)] {
            loop {
                let open: Vec<TupleId> = self
                    .provenance
                    .tuples()
                    .filter(|&t| marks[t] == Holds::Unknown && is_in_result[t] == deleted)
                    .collect();
                // A minimum that keeps all the rows of another is that other.
                let is_unique = !semantics.is_searched() || !deleted && !marks.contains(&Holds::Some);
                let differs = [open.iter().map(|&tuple| (tuple, !deleted)).collect()];
                match if is_unique { Ok(None) } else { self.find(semantics, &differs, explorer) } {
                    Err(Stopped) => return marks,
                    Ok(None) => break open.into_iter().for_each(|tuple| marks[tuple] = settled),
                    Ok(Some(other)) => {
                        let is_in_other = self.provenance.marks(&other);
                        self.provenance
                            .tuples()
                            .filter(|&t| is_in_other[t] != is_in_result[t])
                            .for_each(|t| marks[t] = Holds::Some);
                    }
                }
            }
        }
        marks
    }
}
