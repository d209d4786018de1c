//! The work that searches share.

use std::cell::RefCell;
use std::rc::Rc;

use deltarules_minones::{Formula, Outcome, Pool, Search};

/// Whoever runs it takes it further for all who hold it.
pub(super) type SharedSearch = Rc<RefCell<Search>>;

/// Under `deny` alone, Ind and Step begin with one formula. Under other rules, they often reduce to the same
/// components. Either is then solved once.
#[derive(Default)]
pub(crate) struct Searches {
    latest: Option<(Formula, SharedSearch)>,
    pool: Pool,
}

impl Searches {
    pub(super) fn of(&mut self, formula: Formula) -> SharedSearch {
        self.latest.take_if(|latest| latest.0 != formula);
        let begin = || (formula.clone(), Rc::new(RefCell::new(Search::new(formula))));
        self.latest.get_or_insert_with(begin).1.clone()
    }

    pub(super) fn run(&mut self, search: &SharedSearch, stop: &mut dyn FnMut() -> bool) -> Outcome {
        search.borrow_mut().run(&mut self.pool, stop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_equal_formulas_share_a_search() {
        let formula = |weight| {
            let mut formula = Formula::new();
            let variables = [formula.add_weighted_var(weight), formula.add_weighted_var(5)];
            formula.add_clause(&variables.map(|variable| variable.positive()));
            formula
        };
        let mut searches = Searches::default();
        let [first, same, other] = [2, 2, 3].map(|weight| searches.of(formula(weight)));
        assert!(Rc::ptr_eq(&first, &same));
        for (search, least) in [(first, 2), (other, 3), (same, 2)] {
            let outcome = searches.run(&search, &mut || false);
            assert!(matches!(outcome, Outcome::Optimal(model) if model.cost() == least));
        }
    }
}
