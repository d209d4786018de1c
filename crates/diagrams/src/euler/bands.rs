//! Which region goes where: the order of the bands that keeps the sets in the fewest pieces.

use deltarules_engine::Semantics::{self, End, Ind, Stage, Step};

use crate::comparison::{Comparison, Region, Sets};

/// The regions that differ only in Ind. At least one of the two is there.
#[derive(Clone, Copy)]
pub(super) struct Band<'a> {
    sets: Sets,
    pub without_ind: Option<&'a Region>,
    pub with_ind: Option<&'a Region>,
}

/// How far left an outline reaches in a band. Its right edge is the same in all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Absent,
    /// Only over the column beside the bands.
    Beside,
    /// To where the bands are split.
    Split,
    Full,
}

pub(super) struct Plan<'a> {
    /// From the top.
    pub bands: Vec<Band<'a>>,
    /// The rows of Ind alone, where a column of them at the right joins pieces of Ind.
    pub beside: Option<&'a Region>,
}

impl<'a> Plan<'a> {
    pub fn new(repairs: &'a Comparison) -> Self {
        let region = |sets: Sets| repairs.regions.iter().find(|region| region.sets == sets);
        // The order to prefer: inwards from End, and out again to Ind. The last three cannot occur beside End.
        let order: [&[Semantics]; 8] = [
            &[End],
            &[End, Stage],
            &[End, Stage, Step],
            &[End, Step],
            &[Stage],
            &[Stage, Step],
            &[Step],
            &[],
        ];
        let all = order.map(Sets::of).map(|sets| Band {
            sets,
            without_ind: region(sets),
            with_ind: region(Sets(sets.0 | Sets::of(&[Ind]).0)),
        });
        let bands: Vec<Band> =
            all.into_iter().filter(|band| band.without_ind.or(band.with_ind).is_some()).collect();

        let stacked = Self::best_order(&bands, None);
        match (region(Sets::of(&[Ind])), bands.split_last()) {
            (Some(alone), Some((_, others))) if stacked.pieces(Ind) > 1 => {
                Self::best_order(others, Some(alone))
            }
            _ => stacked,
        }
    }

    /// Tries every order; there are at most five bands.
    fn best_order(bands: &[Band<'a>], beside: Option<&'a Region>) -> Self {
        let orders = (0..(1..=bands.len()).product()).map(|mut number: usize| {
            let mut left = bands.to_vec();
            let mut ordered = Vec::new();
            while !left.is_empty() {
                let orders_of_rest: usize = (1..left.len()).product();
                ordered.push(left.remove(number / orders_of_rest));
                number %= orders_of_rest;
            }
            Self { bands: ordered, beside }
        });
        let cost = |plan: &Self| {
            let boxes: usize = [End, Stage, Step].map(|semantics| plan.pieces(semantics)).iter().sum();
            (boxes, plan.pieces(Ind), plan.reaches(Ind).windows(2).filter(|pair| pair[0] != pair[1]).count())
        };
        orders.min_by_key(cost).unwrap_or(Self { bands: Vec::new(), beside })
    }

    /// The reach of a set in each band, with an `Absent` before the first and after the last.
    pub fn reaches(&self, semantics: Semantics) -> Vec<Reach> {
        let own = self.bands.iter().map(|band| match (band.without_ind, band.with_ind) {
            _ if band.sets.has(semantics) => Reach::Full,
            (None, Some(_)) if semantics == Ind => Reach::Full,
            (Some(_), Some(_)) if semantics == Ind => Reach::Split,
            _ => Reach::Absent,
        });
        let mut reaches: Vec<Reach> = [Reach::Absent].into_iter().chain(own).chain([Reach::Absent]).collect();
        if semantics != Ind {
            return reaches;
        }
        if self.beside.is_some() {
            let is_in = |reach: &Reach| *reach != Reach::Absent;
            let (first, last) = (reaches.iter().position(is_in), reaches.iter().rposition(is_in));
            for reach in &mut reaches[first.unwrap_or(0)..last.unwrap_or(0)] {
                *reach = Reach::Beside.max(*reach);
            }
        }
        // No other set is in the band of Ind alone, so Ind can keep the width it has next door.
        if let Some(band) = self.bands.iter().position(|band| band.sets.0 == 0)
            && reaches[band].max(reaches[band + 2]) == Reach::Split
        {
            reaches[band + 1] = Reach::Split;
        }
        reaches
    }

    pub fn pieces(&self, semantics: Semantics) -> usize {
        let reaches = self.reaches(semantics);
        reaches.windows(2).filter(|pair| pair[0] == Reach::Absent && pair[1] != Reach::Absent).count()
    }
}
