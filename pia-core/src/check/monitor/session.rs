//! One trace under watch: the ledger, and all that has keys in it.

use std::borrow::Borrow;
use std::sync::Arc;

use super::breach::{Breach, Fault, MonitorError, Piece, pieces, sorted};
use super::clauses::plan;
use super::kept::Kept;
use super::ledger::{Entry, Finding, Ledger, Mark};
use super::table::Table;
use crate::base::budget::{Budget, GaveUp};
use crate::check::verify::Rulebook;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

/// A value as rules compare it. The first part is 0 for keyless events, and goes up by one before
/// and after each reset.
type Value<K> = (u64, Option<K>);

#[derive(Clone)]
pub(crate) struct Session<K> {
    pub(super) rules: Arc<Rulebook>,
    pub(super) alphabet: Alphabet,
    /// By letter.
    roles: Vec<Role>,
    pub(super) ledger: Ledger,
    /// Whether any rule follows values one by one.
    has_entries: bool,
    pub(super) table: Table<K>,
    /// By role, the entry of the events without a key. A keyed letter's key may be optional.
    pub(super) unkeyed: [Entry; 3],
    epoch: u64,
    /// By extreme.
    values: Vec<Value<K>>,
    /// The extremes whose value matters.
    compared: Vec<usize>,
    pub(super) kept: Option<Kept<K>>,
    /// By check.
    pub(super) broken: Vec<bool>,
    /// The sizes of the table and of the standings at which they are swept.
    sweep_at: [usize; 2],
    pub(crate) budget: Budget,
    /// Why the trace is no longer kept, and whether the other rules have been given up too.
    pub(super) gave_up: Option<(GaveUp, bool)>,
    pub(crate) show: fn(&K) -> Option<String>,
}

impl<K: Ord + Clone> Session<K> {
    const FIRST_SWEEP: usize = 4096;

    pub(crate) fn new(
        rules: &Arc<Rulebook>,
        alphabet: Alphabet,
        show: fn(&K) -> Option<String>,
    ) -> Session<K> {
        let plan = plan(rules);
        let has_amnesty = plan.obligations.iter().any(|obligation| obligation.amnesty.is_some());
        Session {
            rules: Arc::clone(rules),
            roles: alphabet.indices().map(|letter| rules.roles.of(letter)).collect(),
            alphabet,
            has_entries: plan.flags + plan.matchers.len() > 0,
            table: Table::new(),
            unkeyed: [Entry::default(); 3],
            epoch: 1,
            values: vec![(0, None); plan.extremes.len()],
            compared: (0..plan.extremes.len()).filter(|&extreme| plan.extremes[extreme]).collect(),
            kept: (!plan.kept.is_empty()).then(Kept::new),
            broken: vec![false; plan.checks],
            sweep_at: [if has_amnesty { Self::FIRST_SWEEP } else { usize::MAX }, Self::FIRST_SWEEP],
            budget: Budget::default().with_steps(u64::MAX),
            gave_up: None,
            show,
            ledger: Ledger::new(plan, rules.letters),
        }
    }

    /// The number of events so far.
    #[inline]
    pub(crate) fn len(&self) -> u64 {
        self.ledger.len
    }

    /// The number of keys that it remembers.
    pub(crate) fn keys(&self) -> usize {
        self.table.len()
    }

    /// Sets how much memory a key owns beyond its size. It must have no events yet.
    #[cfg(feature = "log")]
    pub(crate) fn weigh_keys(&mut self, weigh: fn(&K) -> usize) {
        self.table.weight.weigh = Some(weigh);
    }

    pub(crate) fn kept_rules(&self) -> impl Iterator<Item = &str> {
        self.ledger.plan().kept.iter().map(|&rule| self.rules.names[rule].as_str())
    }

    pub(crate) fn broken_rules(&self) -> impl Iterator<Item = &str> {
        self.rules.names.iter().zip(&self.broken).filter(|rule| *rule.1).map(|rule| rule.0.as_str())
    }

    /// Takes an event, which messages name by `place`. A key that has had a hash must have that one
    /// ever after.
    #[inline(always)]
    pub(crate) fn push<Q>(
        &mut self,
        letter: Letter,
        key: Option<&Q>,
        hash: Option<u64>,
        place: u64,
    ) -> Result<(), MonitorError>
    where
        K: Borrow<Q>,
        Q: Ord + ToOwned<Owned = K> + ?Sized,
    {
        let Some(&role) = self.roles.get(letter.index()) else { return self.refuse() };
        let mark = Mark::new(place, letter);
        let (epoch, key) = match role {
            Role::Keyed => (self.epoch, key),
            Role::Keyless => (0, None),
            Role::Reset => (self.epoch + 1, None),
        };
        for &extreme in &self.compared {
            if self.ledger.sight.get(extreme).is_some() {
                let (other_epoch, other) = &self.values[extreme];
                let order = (*other_epoch, other.as_ref().map(K::borrow)).cmp(&(epoch, key));
                self.ledger.sight.set(extreme, Some(order));
            }
        }
        let mut is_crowded = false;
        match key {
            Some(key) if self.has_entries => {
                is_crowded =
                    self.table.update(key, hash, &mut self.ledger, mark) && self.is_crowded();
            }
            _ => self.ledger.step(&mut self.unkeyed[role as usize], mark),
        }
        self.ledger.len += 1;
        if self.ledger.has_news || is_crowded || role == Role::Reset || self.kept.is_some() {
            return self.settle(mark, epoch, key);
        }
        Ok(())
    }

    /// For an event that it does not look at.
    #[cold]
    fn refuse(&mut self) -> Result<(), MonitorError> {
        let fault = match self.gave_up {
            Some((cause, true)) => Fault::GaveUp(cause),
            _ => Fault::Foreign(self.ledger.len),
        };
        self.ledger.len += 1;
        MonitorError::unless_empty(Vec::new(), Some(fault))
    }

    #[inline]
    fn is_crowded(&self) -> bool {
        self.table.len() >= self.sweep_at[0] || self.bytes() > self.budget.memory()
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.table.bytes() + self.ledger.bytes() + self.kept.as_ref().map_or(0, |kept| kept.bytes)
    }

    /// The breaches of the event at hand.
    #[cold]
    fn arrived(&mut self, mark: Mark, key: Option<K>) -> Vec<(usize, Breach)> {
        let findings = std::mem::take(&mut self.ledger.findings);
        findings.iter().for_each(|finding| self.broken[finding.check] = true);
        let arrived = Some((mark, key.as_ref()));
        findings.iter().filter_map(|finding| self.breach(finding, arrived, key.as_ref())).collect()
    }

    /// All that an event only seldom needs.
    #[inline(never)]
    fn settle<Q>(&mut self, mark: Mark, epoch: u64, key: Option<&Q>) -> Result<(), MonitorError>
    where
        Q: ToOwned<Owned = K> + ?Sized,
    {
        self.ledger.has_news = false;
        let mut breaches = Vec::new();
        if !self.ledger.findings.is_empty() {
            breaches = self.arrived(mark, key.map(Q::to_owned));
        }
        while let Some(extreme) = self.ledger.filled.pop() {
            let (old_epoch, old) = &mut self.values[extreme];
            *old_epoch = epoch;
            match (key, old) {
                (Some(key), Some(old)) => key.clone_into(old),
                (key, old) => *old = key.map(Q::to_owned),
            }
        }
        if self.roles[mark.letter().index()] == Role::Reset {
            self.reset(mark, &mut breaches);
        }
        if let Some(kept) = &mut self.kept {
            let key = key.map(Q::to_owned);
            let weight = key.as_ref().map_or(0, |key| self.table.weight.of(key));
            kept.push(mark, key, weight);
        }
        if self.table.len() >= self.sweep_at[0] || self.ledger.transitions.len() >= self.sweep_at[1]
        {
            self.sweep();
        }
        let mut fault = None;
        if self.bytes() > self.budget.memory() {
            let cause = GaveUp::Memory(self.budget.memory());
            self.kept = None;
            let is_hopeless = self.bytes() > self.budget.memory();
            if is_hopeless {
                // With no letter known, each further event is refused.
                self.roles.clear();
                self.table = Table::new();
            }
            self.gave_up = Some((cause, is_hopeless));
            fault = Some(Fault::GaveUp(cause));
        }
        MonitorError::unless_empty(sorted(breaches), fault)
    }

    /// Ends every value but that of the keyless events.
    fn reset(&mut self, mark: Mark, breaches: &mut Vec<(usize, Breach)>) {
        let mut owed = Vec::new();
        let mut end = |key: Option<&K>, entry: &mut Entry| {
            owed.extend(
                self.ledger.owed_by(entry).into_iter().map(|finding| (finding, key.cloned())),
            );
            self.ledger.release(entry);
        };
        self.table.update_all(|key, entry| end(Some(key), entry));
        for role in [Role::Keyed, Role::Reset] {
            end(None, &mut self.unkeyed[role as usize]);
        }
        owed.sort_by_key(|(finding, _)| finding.earlier);
        for (finding, key) in owed {
            if let Some(orphan) = self.ledger.adopt(&finding) {
                self.values[orphan] = (self.epoch, key);
            } else {
                self.broken[finding.check] = true;
                breaches.extend(self.breach(&finding, Some((mark, None)), key.as_ref()));
            }
        }
        self.epoch += 2;
    }

    /// It takes time in the size of the table, so the next comes after as many changes.
    fn sweep(&mut self) {
        self.ledger.sweep(|change| {
            self.table.update_all(|_, entry| change(entry));
            self.unkeyed.iter_mut().for_each(change);
        });
        let next = 2 * self.table.len() + Self::FIRST_SWEEP;
        self.sweep_at = [if self.sweep_at[0] == usize::MAX { usize::MAX } else { next }, next];
    }

    /// `None` for a check that is only part of a rule. `key` is that of the finding's value.
    pub(super) fn breach(
        &self,
        finding: &Finding,
        arrived: Option<(Mark, Option<&K>)>,
        key: Option<&K>,
    ) -> Option<(usize, Breach)> {
        let rule = self.rules.names.get(finding.check)?.clone();
        let event =
            |mark, key: Option<&K>| Piece::event(&self.alphabet, mark, key.and_then(self.show));
        let key = finding.extreme.map_or(key, |extreme| self.values[extreme].1.as_ref());
        let earlier = finding.earlier.map(|mark| event(mark, key));
        let position = arrived.map(|_| self.ledger.len - 1);
        let arrived = arrived.map(|(mark, key)| event(mark, key));
        let pieces = pieces(self.ledger.plan(), &self.alphabet, finding, arrived, earlier);
        Some((
            finding.check,
            Breach { rule, position, earlier: finding.earlier.map(Mark::place), pieces },
        ))
    }
}
