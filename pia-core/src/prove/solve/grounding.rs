//! Writes terms as gates over a bounded number of events: a quantifier tries each of them.

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::circuit::Circuit;
use crate::base::budget::{GaveUp, Meter};
use crate::model::term::{Rules, Shape, Term, Var};
use crate::prove::translation::Wanted;

/// The truth of each term that has been built, for the events that `x` and `y` stand for. A
/// variable that is not free in the term has event 0.
pub(super) type Truths = FxHashMap<(Term, [u8; 2]), Lit>;

/// A circuit for from 1 to 255 events, which knows what the atoms say of them.
pub(super) trait Grounding {
    /// Whether the circuit's events are the whole word. If not, a quantifier counts as an atom.
    const HAS_ALL_EVENTS: bool = true;

    /// The circuit, for each event whether the word has it, and the terms built so far. The word has
    /// the first event, and the missing ones come last.
    fn parts(&mut self) -> (&mut Circuit, &[Lit], &mut Truths);

    /// Like [`Grounding::truth`], for a term that is no constant and has no parts.
    fn atom(
        &mut self,
        rules: &Rules,
        term: Term,
        at: [u8; 2],
        meter: &mut Meter,
    ) -> Result<Lit, GaveUp>;

    /// What to assume for a word of at most `len` events with the wanted truths, in that order.
    fn assumptions(
        &mut self,
        rules: &Rules,
        wanted: &[Wanted],
        len: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Lit>, GaveUp> {
        let mut assumptions = Vec::new();
        for &(rule, truth) in wanted {
            let holds = self.truth(rules, rules.roots[rule], [0, 0], meter)?;
            assumptions.push(if truth { holds } else { !holds });
        }
        assumptions.extend(self.parts().1.get(len).map(|&filled| !filled));
        Ok(assumptions)
    }

    /// Records the truth of a term about `var` for every event, and returns the one for `at`.
    fn record(&mut self, term: Term, var: Var, by_event: Vec<Lit>, at: [u8; 2]) -> Lit {
        for (event, &truth) in (0..u8::MAX).zip(&by_event) {
            let mut at = [0, 0];
            at[var as usize] = event;
            self.parts().2.insert((term, at), truth);
        }
        by_event[usize::from(at[var as usize])]
    }

    /// The literal for a term, where `x` and `y` stand for the events `at`. The recursion is as
    /// deep as the term.
    fn truth(
        &mut self,
        rules: &Rules,
        term: Term,
        at: [u8; 2],
        meter: &mut Meter,
    ) -> Result<Lit, GaveUp> {
        let free = rules.free[term.index()];
        let at = [Var::X, Var::Y].map(|var| if free.has(var) { at[var as usize] } else { 0 });
        if let Some(&known) = self.parts().2.get(&(term, at)) {
            return Ok(known);
        }
        let shape = rules.shape(term);
        let mut parts = Vec::new();
        if let Shape::Exists(var, body) | Shape::Forall(var, body) = *shape {
            if !Self::HAS_ALL_EVENTS {
                let truth = self.atom(rules, term, at, meter)?;
                self.parts().2.insert((term, at), truth);
                return Ok(truth);
            }
            for other in 0..self.parts().1.len() {
                let mut at = at;
                at[var as usize] = other as u8;
                let holds = self.truth(rules, body, at, meter)?;
                let serves = if matches!(shape, Shape::Exists(..)) { holds } else { !holds };
                let (circuit, filled, _) = self.parts();
                parts.push(circuit.and([serves, filled[other]]));
            }
        } else {
            for &part in shape.parts() {
                parts.push(self.truth(rules, part, at, meter)?);
            }
        }
        let circuit = self.parts().0;
        let truth = match shape {
            &Shape::Constant(truth) => circuit.constant(truth),
            Shape::Letter(..) | Shape::Related(..) | Shape::Keys(..) | Shape::Past(_) => {
                self.atom(rules, term, at, meter)?
            }
            Shape::Not(_) => !parts[0],
            Shape::And(_) => circuit.and(parts),
            Shape::Or(_) | Shape::Exists(..) => circuit.or(parts),
            Shape::Forall(..) => !circuit.or(parts),
            Shape::Implies(_) => circuit.or([!parts[0], parts[1]]),
            Shape::Iff(_) => {
                let both = [circuit.and([parts[0], parts[1]]), circuit.and([!parts[0], !parts[1]])];
                circuit.or(both)
            }
        };
        let (circuit, _, truths) = self.parts();
        truths.insert((term, at), truth);
        circuit.pay(meter)?;
        Ok(truth)
    }
}
