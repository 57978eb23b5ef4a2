//! Formulas from formulas.

use super::Formula;
use crate::base::error::BuildError;

impl<L> Formula<L> {
    /// The formula with the rules of both. A rule that both have, by name and as written, comes once.
    ///
    /// ```
    /// pebble_intervals::fo2! {
    ///     alphabet Lock { Acquire, Release }
    ///     formula TURNS: Lock { rule turns: each value matches "(Acquire Release)*"; }
    ///     formula BUSY: Lock { rule busy: exists|x| Acquire(x); }
    /// }
    /// assert!(TURNS.and(&BUSY)?.rule_names().eq(["turns", "busy"]));
    /// assert!(TURNS.or(&BUSY)?.holds(&[(Lock::Acquire, 1)]));
    /// assert!(TURNS.not()?.holds(&[(Lock::Release, 1)]));
    /// # Ok::<(), pebble_intervals::BuildError>(())
    /// ```
    ///
    /// # Errors
    /// If the alphabets differ, or two different rules have one name.
    pub fn and(&self, other: &Formula<L>) -> Result<Formula<L>, BuildError> {
        let mut builder = Formula::builder(self.alphabet());
        builder.rules_of(self).rules_of(other);
        builder.build()
    }

    /// The formula whose one rule, `either`, is that one of the two holds.
    ///
    /// # Errors
    /// If the alphabets differ, or the rule is deeper than [`Formula::MAX_DEPTH`].
    pub fn or(&self, other: &Formula<L>) -> Result<Formula<L>, BuildError> {
        let mut builder = Formula::builder(self.alphabet());
        let both = [builder.sentence(self), builder.sentence(other)];
        let either = builder.or(both);
        builder.rule("either", either);
        builder.build()
    }

    /// The formula whose one rule, `negation`, is that some rule of this one is broken.
    ///
    /// # Errors
    /// If that rule is deeper than [`Formula::MAX_DEPTH`].
    pub fn not(&self) -> Result<Formula<L>, BuildError> {
        let mut builder = Formula::builder(self.alphabet());
        let all = builder.sentence(self);
        let negation = builder.not(all);
        builder.rule("negation", negation);
        builder.build()
    }
}
