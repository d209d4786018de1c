//! What the user is reviewing: whose repair is on show, which rows the grids list, and what an audience may see yet.

use std::rc::Rc;

use deltarules_engine::review::{Filter, Listing};
use deltarules_engine::{Row, Semantics};

use super::{Effect, State};
use crate::View;
use crate::protocol::Request;

/// Links keep the semantics on show under this name, by its place in [`Semantics::MAIN`].
pub(super) const ON_SHOW: &str = "export";

impl State {
    /// The semantics whose rows are being reviewed, and which Export writes.
    pub fn on_show(&self) -> Semantics {
        let chosen = self
            .other_settings
            .get(ON_SHOW)
            .and_then(|place| Semantics::MAIN.get(place.parse::<usize>().ok()?));
        // End is what a database does.
        let is_cascade = self.draft.database().is_some() || self.view() == Some(View::Cascade);
        let usual = if is_cascade { Semantics::End } else { Semantics::Ind };
        chosen
            .copied()
            .into_iter()
            .chain([usual])
            .chain(Semantics::MAIN)
            .find(|&it| self.shows(it))
            .unwrap_or(usual)
    }

    pub(super) fn put_on_show(&mut self, semantics: Semantics) {
        if let Some(place) = Semantics::MAIN.iter().position(|&it| it == semantics) {
            self.other_settings.set(ON_SHOW, &place.to_string());
        }
    }

    /// A new filter on the rows of a semantics puts that on show.
    pub(super) fn list(&mut self, listing: Listing) {
        match listing.filter {
            _ if listing.filter == self.listing.filter => {}
            Filter::Blamed(semantics, _) | Filter::Minimum(semantics, _) => self.put_on_show(semantics),
            Filter::Region { ref deleted, .. } if !deleted.contains(&self.on_show()) => {
                deleted.first().into_iter().for_each(|&semantics| self.put_on_show(semantics));
            }
            _ => {}
        }
        self.listing = listing;
    }

    /// Every view follows once the worker has reported again. Until then nothing can be exported.
    pub(super) fn choose_repair(
        &mut self,
        semantics: Semantics,
        number: usize,
        rows: Rc<[Row]>,
    ) -> Option<Effect> {
        self.put_on_show(semantics);
        self.results
            .as_ref()
            .filter(|results| self.has_current_results() && results.number_of(semantics) != number)?;
        self.results_revision = 0;
        Some(Effect::Send(Request::Choose(semantics, number, rows)))
    }

    /// The first row after the selected one that the semantics on show deletes, round at the end.
    /// `listed` is as in [`crate::explain::Reply::listed`].
    pub fn next_deleted_row(&self, listed: &[Option<Rc<[u32]>>]) -> Option<Row> {
        let (results, grids, semantics) = (self.results.as_ref()?, self.draft.grids(), self.on_show());
        let (mut first, mut is_past) = (None, self.selected.is_none());
        for (table, grid) in grids.iter().enumerate() {
            let (marks, order) = (results.marks(grid.name()), listed.get(table).and_then(Option::as_deref));
            for place in 0..order.map_or(grid.rows(), <[_]>::len) {
                let row = Row { table, index: order.map_or(place, |order| order[place] as usize) };
                if marks.is_some_and(|marks| marks.has(row.index, semantics)) {
                    if is_past {
                        return Some(row);
                    }
                    first = first.or(Some(row));
                }
                is_past |= self.selected == Some(row);
            }
        }
        first
    }

    /// Those of the four whose results may be seen.
    pub fn revealed(&self) -> impl Iterator<Item = Semantics> {
        Semantics::MAIN.into_iter().filter(|&it| self.reveals(it))
    }

    /// Whether the result of a semantics may be seen. In a presentation it waits to be revealed.
    pub fn reveals(&self, semantics: Semantics) -> bool {
        self.shows(semantics) && self.presenting.as_ref().is_none_or(|revealed| revealed.contains(&semantics))
    }
}
