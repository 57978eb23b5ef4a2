//! Data words that break one rule and keep the others.

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::check::verify::Rulebook;
use crate::model::term::{Rules, Shape, Term};
use crate::prove::solve::Solver;
use crate::words::data_word::DataWord;

impl<L> Formula<L> {
    /// Each rule's name, with a shortest data word that breaks it and keeps all the others; `None`
    /// if the others imply it.
    ///
    /// Each rule has the whole budget, so one that exceeds it, or is
    /// [undecided](GaveUp::Undecided), does not spoil the rest.
    ///
    /// ```
    /// use pebble_intervals::{Budget, fo2};
    ///
    /// fo2! {
    ///     alphabet Job { Start, Finish }
    ///     formula JOBS: Job {
    ///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
    ///     }
    /// }
    /// let (rule, trace) = JOBS.violations(&Budget::default()).next().unwrap();
    /// assert_eq!(rule, "started");
    /// assert_eq!(*trace?.unwrap(), [(Job::Finish, 1)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[allow(clippy::implied_bounds_in_impls, reason = "rustdoc drops the `Item` of a subtrait")]
    pub fn violations(
        &self,
        budget: &Budget,
    ) -> impl Iterator<Item = (&str, Result<Option<DataWord<L>>, GaveUp>)> + ExactSizeIterator + use<'_, L>
    {
        let budget = budget.clone();
        let mut solver = Solver::new(self.rules.shared());
        self.rule_names().enumerate().map(move |(rule, name)| {
            let mut wanted = self.rules.all_true();
            wanted[rule].1 = false;
            let word = solver.model(&wanted, true, &mut budget.meter());
            (name, word.map(|word| word.map(|word| word.typed(&self.alphabet))))
        })
    }

    /// The formula whose models break `rule` and keep all the other rules; `None` if no rule has
    /// that name. Its samples are violations of a given length, with one offending event where
    /// that can be had.
    ///
    /// ```
    /// use pebble_intervals::{Budget, fo2};
    ///
    /// fo2! {
    ///     alphabet Job { Start, Finish }
    ///     formula JOBS: Job {
    ///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
    ///     }
    /// }
    /// let unstarted = JOBS.breaking("started").unwrap();
    /// let trace = unstarted.sample_models(30, 1, &Budget::default())?.unwrap().next().unwrap();
    /// assert!(!JOBS.holds(&trace));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn breaking(&self, rule: &str) -> Option<Formula<L>> {
        Some(self.negating(self.rule_names().position(|name| name == rule)?))
    }

    /// The formula that [`Formula::breaking`] made this one from.
    pub(super) fn unbroken(&self) -> Formula<L> {
        self.rules.negated.iter().fold(self.clone(), |formula, &rule| formula.negating(rule))
    }

    fn negating(&self, rule: usize) -> Formula<L> {
        let Rules { letters, roles, shapes, names, roots, .. } = &**self.rules;
        let mut shapes = shapes.clone();
        let mut roots = roots.clone();
        let root = &mut roots[rule];
        *root = match shapes[root.index()] {
            Shape::Not(part) => part,
            _ => {
                let negation = Shape::Not(*root);
                let known = shapes.iter().position(|shape| *shape == negation);
                let place = known.unwrap_or(shapes.len());
                if known.is_none() {
                    shapes.push(negation);
                }
                Term(place as u32)
            }
        };
        let mut book =
            Rulebook::new(Rules::new(*letters, roles.clone(), shapes, names.clone(), roots));
        let earlier = &self.rules.negated;
        book.negated = earlier.iter().copied().filter(|&other| other != rule).collect();
        if !earlier.contains(&rule) {
            book.negated.push(rule);
        }
        Formula::of_rulebook(&self.alphabet, book)
    }
}
