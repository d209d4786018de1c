//! Recognises plain cascades, which leave a repair no choice and so need no search.

use super::{Gate, Provenance, TupleId};

impl Provenance {
    /// Whether no assignment of a rule has a non-Δ row that `may_go`, other than its head. Only to delete the head
    /// then disables it. So a stabilizing set of rows that may go holds each of End's rows, round by round.
    pub(crate) fn is_cascade(&self, may_go: impl Fn(TupleId) -> bool) -> bool {
        let mut can_be_disabled: Vec<bool> = Vec::with_capacity(self.node_count());
        can_be_disabled.extend(self.tuples().flat_map(|tuple| [may_go(tuple), false]));
        self.gates().all(|gate| {
            let fires = matches!(self.gate(gate), Gate::Fires { .. });
            let mut beside_head = self.inputs(gate).skip(fires.into());
            let has_other_row = beside_head.any(|input| can_be_disabled[input.index()]);
            can_be_disabled.push(has_other_row);
            !(fires && has_other_row)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::Semantics::{Ind, Step};
    use crate::{Analysis, Document, Unlimited};

    #[test]
    fn only_what_has_no_choice_is_proven_without_a_search() {
        for (rules, proven) in [
            ("ΔA(x) :- A(x). ΔB(x) :- B(x), ΔA(x).", [true, true]),
            ("ΔA(x) :- A(x). ΔB(x) :- B(x), ΔA(x). never C(x), B(x), ΔA(x).", [true, true]),
            ("ΔA(x) :- A(x). ΔB(x) :- B(x), ΔA(x). never ΔB(_).", [false, false]),
            ("ΔA(x) :- A(x), C(x). ΔB(x) :- B(x), ΔA(x).", [false, true]),
            ("ΔA(x) :- A(x). ΔB(x) :- B(x), C(x), A(x).", [false, false]),
            ("deny A(x), B(x).", [false, false]),
        ] {
            let document = Document::parse(&format!("A(1). B(1). C(1). {rules}")).unwrap();
            let analysis = Analysis::new(document, &mut Unlimited).unwrap();
            assert_eq!([Ind, Step].map(|semantics| analysis.is_proven(semantics)), proven, "{rules}");
        }
    }
}
