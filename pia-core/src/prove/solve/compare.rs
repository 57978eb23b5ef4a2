//! Implication and equivalence of formulas, as satisfiability of their rules side by side.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::solver::Solver;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::model::term::{Rules, Shape, Term};
use crate::prove::translation::Wanted;
use crate::words::data_word::DataWord;

/// A shortest model of `one` that breaks `other`, or if `both_ways` also the other way round.
///
/// It asks about one rule of the conclusion at a time, which keeps each proof small. A hard rule
/// waits for the others, and if the budget ends first, the shortest word so far is the answer. The
/// flag is whether it is known to be a shortest one.
///
/// If the rules are not decidable, `max_len` can limit the question to traces of that many events.
pub(crate) fn separate(
    one: &Rules,
    other: &Rules,
    both_ways: bool,
    max_len: Option<usize>,
    meter: &mut Meter,
) -> Result<Option<(DataWord, bool)>, GaveUp> {
    let mut joint = one.followed_by(other);
    let mut middle = one.roots.len();
    if !joint.is_decidable() {
        // Each conjunct of a conclusion may need another view.
        let sides = [&joint.roots[..middle], &joint.roots[middle..]];
        let sides = sides.map(|roots| conjuncts(&joint, roots));
        middle = sides[0].len();
        joint.roots = sides.concat();
        joint.names = vec![String::new(); joint.roots.len()];
    }
    let joint = Arc::new(Rulebook::new(joint));
    let mut solver = Solver::new(&joint);
    max_len.into_iter().for_each(|len| solver.bound(len));
    let first = 0..middle;
    let second = middle..joint.roots.len();
    let questions = [(first.clone(), second.clone()), (second, first)];
    let mut open = Vec::new();
    for (premises, conclusions) in questions.into_iter().take(1 + usize::from(both_ways)) {
        for conclusion in conclusions {
            meter.spend(1 + premises.len() / 8)?;
            if joint.roots[premises.clone()].contains(&joint.roots[conclusion]) {
                continue;
            }
            let premises = premises.clone().map(|rule| (rule, true));
            meter.hold(size_of::<Wanted>() * (1 + premises.len()))?;
            open.push([(conclusion, false)].into_iter().chain(premises).collect());
        }
    }
    let mut found = Found::default();
    match found.ask(&mut solver, open, meter) {
        Ok(()) => Ok(found.shortest.map(|word| (word, true))),
        Err(GaveUp::Cancelled) => Err(GaveUp::Cancelled),
        Err(cause) => {
            let best = found.shortest.into_iter().chain(found.any).min_by_key(|word| word.len());
            best.map(|word| Some((word, false))).ok_or(cause)
        }
    }
}

/// The sentences, with each conjunction replaced by its parts.
fn conjuncts(rules: &Rules, roots: &[Term]) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    let mut todo: Vec<Term> = roots.iter().rev().copied().collect();
    let mut conjuncts = Vec::new();
    while let Some(term) = todo.pop() {
        match rules.shape(term) {
            _ if !seen.insert(term) => {}
            Shape::And(parts) => todo.extend(parts.iter().rev()),
            _ => conjuncts.push(term),
        }
    }
    conjuncts
}

/// The words found so far that separate the two formulas.
#[derive(Default)]
struct Found {
    /// The first one found, which need not be short.
    any: Option<DataWord>,
    /// The shortest one for the questions that are settled.
    shortest: Option<DataWord>,
    /// If some questions are undecided, the length up to which none of them has a word.
    undecided: Option<usize>,
}

impl Found {
    /// The steps for each question in the first round.
    const FIRST_ROUND: u64 = 1_000_000;

    fn ask(
        &mut self,
        solver: &mut Solver,
        mut open: Vec<Vec<Wanted>>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let mut limit = Self::FIRST_ROUND;
        while !open.is_empty() {
            let mut hard = Vec::new();
            let count = open.len();
            for (place, wanted) in open.into_iter().enumerate() {
                let is_last = hard.is_empty() && place + 1 == count;
                let limit = if is_last { u64::MAX } else { limit };
                match meter.within(limit, |meter| self.settle(solver, &wanted, meter)) {
                    Ok(Some(())) => {}
                    Ok(None) => hard.push(wanted),
                    Err(GaveUp::Undecided(len)) => {
                        self.undecided = Some(self.undecided.map_or(len, |other| other.min(len)));
                    }
                    Err(cause) => return Err(cause),
                }
            }
            open = hard;
            limit = limit.saturating_mul(8);
        }
        let matters = |&len: &usize| self.shortest.as_ref().is_none_or(|word| len + 1 < word.len());
        self.undecided.filter(matters).map_or(Ok(()), |len| Err(GaveUp::Undecided(len)))
    }

    fn settle(
        &mut self,
        solver: &mut Solver,
        wanted: &[Wanted],
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        if self.any.is_none() {
            self.any = solver.model(wanted, false, meter)?;
        }
        if self.any.is_some() {
            let word = solver.model(wanted, true, meter)?;
            self.shortest =
                self.shortest.take().into_iter().chain(word).min_by_key(|word| word.len());
        }
        if let Some(word) = &self.shortest {
            solver.bound(word.len().saturating_sub(1));
        }
        Ok(())
    }
}
