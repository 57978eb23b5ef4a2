//! The monitor of one trace: its [`MonitorCore`], and all the state that has keys in it.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::breach::{Breach, Breaches, Fault, MonitorError};
use super::clauses::plan;
use super::core::{Entry, EventTag, Failure, MonitorCore};
use super::kept::KeptTrace;
use super::plan::Requirement;
use super::table::Table;
use super::transitions::FailureKind;
use super::wording::{finding, named};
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
    /// The role of each letter. It is empty once the monitor has given up on all rules.
    roles: Vec<Role>,
    pub(super) core: MonitorCore,
    /// Whether any rule follows values one by one.
    has_entries: bool,
    pub(super) table: Table<K>,
    /// For each role, the entry of the events without a key. A keyed letter's key may be optional.
    pub(super) unkeyed: [Entry; 3],
    /// The first part of the [`Value`] of a keyed event that arrives now.
    epoch: u64,
    /// The value of the event in each extreme.
    values: Vec<Value<K>>,
    /// The extremes whose value matters.
    compared: Vec<usize>,
    pub(super) kept: Option<KeptTrace<K>>,
    /// For each check, whether it has failed.
    pub(super) broken: Vec<bool>,
    /// The sizes of the table and of the list of states at which garbage is next collected.
    collect_at: [usize; 2],
    pub(crate) budget: Budget,
    /// Why the trace is no longer kept, and whether the other rules have been given up too.
    pub(super) gave_up: Option<(GaveUp, bool)>,
    pub(crate) show: fn(&K) -> Option<String>,
}

impl<K: Ord + Clone> Session<K> {
    const FIRST_COLLECTION: usize = 4096;

    pub(crate) fn new(
        rules: &Arc<Rulebook>,
        alphabet: Alphabet,
        show: fn(&K) -> Option<String>,
    ) -> Session<K> {
        let plan = plan(rules);
        let has_global_answers =
            plan.obligations.iter().any(|obligation| obligation.global.is_some());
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
            kept: (!plan.kept.is_empty()).then(KeptTrace::new),
            broken: vec![false; plan.checks],
            collect_at: [
                if has_global_answers { Self::FIRST_COLLECTION } else { usize::MAX },
                Self::FIRST_COLLECTION,
            ],
            budget: Budget::default().with_steps(u64::MAX),
            gave_up: None,
            show,
            core: MonitorCore::new(plan, rules.letters),
        }
    }

    /// The number of events so far.
    #[inline]
    pub(crate) fn len(&self) -> u64 {
        self.core.len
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
        self.core.plan().kept.iter().map(|&rule| self.rules.names[rule].as_str())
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
        let tag = EventTag::new(place, letter);
        let (epoch, key) = match role {
            Role::Keyed => (self.epoch, key),
            Role::Keyless => (0, None),
            Role::Reset => (self.epoch + 1, None),
        };
        for &extreme in &self.compared {
            if self.core.comparisons.get(extreme).is_some() {
                let (other_epoch, other) = &self.values[extreme];
                let order = (*other_epoch, other.as_ref().map(K::borrow)).cmp(&(epoch, key));
                self.core.comparisons.set(extreme, Some(order));
            }
        }
        let mut needs_room = false;
        match key {
            Some(key) if self.has_entries => {
                needs_room = self.table.update(key, hash, &mut self.core, tag) && self.needs_room();
            }
            _ => self.core.step(&mut self.unkeyed[role as usize], tag),
        }
        self.core.len += 1;
        if self.core.needs_attention || needs_room || role == Role::Reset || self.kept.is_some() {
            return self.attend(tag, epoch, key);
        }
        Ok(())
    }

    /// Counts an event that cannot be judged, and says why.
    #[cold]
    fn refuse(&mut self) -> Result<(), MonitorError> {
        let fault = match self.gave_up {
            Some((cause, true)) => Fault::GaveUp(cause),
            _ => Fault::Foreign(self.core.len),
        };
        self.core.len += 1;
        Breaches::new(0).finish(Some(fault))
    }

    #[inline]
    fn needs_room(&self) -> bool {
        self.table.len() >= self.collect_at[0] || self.bytes() > self.budget.memory()
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.table.bytes() + self.core.bytes() + self.kept.as_ref().map_or(0, |kept| kept.bytes)
    }

    /// An empty list of breaches, which may take what is left of the memory budget.
    pub(super) fn breaches(&self) -> Breaches {
        Breaches::new(self.budget.memory().saturating_sub(self.bytes()))
    }

    /// Adds the breaches of the event at hand.
    #[cold]
    fn arrived(&mut self, tag: EventTag, key: Option<K>, breaches: &mut Breaches) {
        for failure in std::mem::take(&mut self.core.failures) {
            self.broken[failure.check] = true;
            if self.is_rule(failure.check) {
                let arrived = Some((tag, key.as_ref()));
                breaches.add(failure.check, || self.breach(&failure, arrived, key.as_ref()));
            }
        }
    }

    /// Does all that an event only seldom needs: reports, resets and the upkeep of memory.
    #[inline(never)]
    fn attend<Q>(&mut self, tag: EventTag, epoch: u64, key: Option<&Q>) -> Result<(), MonitorError>
    where
        Q: ToOwned<Owned = K> + ?Sized,
    {
        self.core.needs_attention = false;
        let mut breaches = self.breaches();
        if !self.core.failures.is_empty() {
            self.arrived(tag, key.map(Q::to_owned), &mut breaches);
        }
        while let Some(extreme) = self.core.filled.pop() {
            let (old_epoch, old) = &mut self.values[extreme];
            *old_epoch = epoch;
            match (key, old) {
                (Some(key), Some(old)) => key.clone_into(old),
                (key, old) => *old = key.map(Q::to_owned),
            }
        }
        if self.roles[tag.letter().index()] == Role::Reset {
            self.reset(tag, &mut breaches);
        }
        if let Some(kept) = &mut self.kept {
            let key = key.map(Q::to_owned);
            let weight = key.as_ref().map_or(0, |key| self.table.weight.of(key));
            kept.push(tag, key, weight);
        }
        if self.table.len() >= self.collect_at[0]
            || self.core.transitions.len() >= self.collect_at[1]
        {
            self.collect_garbage();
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
        breaches.finish(fault)
    }

    /// Ends every value but that of the keyless events.
    fn reset(&mut self, tag: EventTag, breaches: &mut Breaches) {
        let ended = [Role::Keyed, Role::Reset];
        for (check, requirements) in self.core.plan().requirements().iter().enumerate() {
            let mut is_broken = false;
            let mut adopted = BTreeMap::new();
            for (kind, waiting, key) in self.unmet(requirements, &ended) {
                if let FailureKind::Unanswered(index) = kind
                    && let Some(global) = self.core.plan().obligations[index].global
                {
                    adopted.insert(global.after_reset, (waiting, key.cloned()));
                    continue;
                }
                is_broken = true;
                let failure = Failure { check, kind, earlier: Some(waiting), extreme: None };
                if self.is_rule(check) {
                    breaches.add(check, || self.breach(&failure, Some((tag, None)), key));
                }
            }
            self.broken[check] |= is_broken;
            for (extreme, (waiting, key)) in adopted {
                self.core.adopt(extreme, waiting);
                self.values[extreme] = (self.epoch, key);
            }
        }
        self.table.update_all(|_, entry| self.core.release(entry));
        ended.into_iter().for_each(|role| self.core.release(&mut self.unkeyed[role as usize]));
        self.epoch += 2;
    }

    /// What fails of the requirements if no value gets a further event, in the order of the events
    /// that are left waiting. Of the events without a key, only those with these roles count.
    pub(super) fn unmet(
        &self,
        requirements: &[Requirement],
        roles: &[Role],
    ) -> Vec<(FailureKind, EventTag, Option<&K>)> {
        let mut unmet = Vec::new();
        for &requirement in requirements {
            let keyed = self.table.iter().map(|(key, entry)| (Some(key), entry));
            let unkeyed = roles.iter().map(|&role| (None, &self.unkeyed[role as usize]));
            for (key, entry) in keyed.chain(unkeyed) {
                let owed = self.core.owed_by(entry, requirement);
                unmet.extend(owed.map(|(kind, waiting)| (kind, waiting, key)));
            }
        }
        unmet.sort_by_key(|&(_, waiting, _)| waiting);
        unmet
    }

    /// This takes time in the size of the table, so the next collection comes after as many changes.
    fn collect_garbage(&mut self) {
        self.core.collect_garbage(|change| {
            self.table.update_all(|_, entry| change(entry));
            self.unkeyed.iter_mut().for_each(change);
        });
        let next = 2 * self.table.len() + Self::FIRST_COLLECTION;
        self.collect_at = [if self.collect_at[0] == usize::MAX { usize::MAX } else { next }, next];
    }

    /// Whether the check is a rule, and not only a part of one.
    pub(super) fn is_rule(&self, check: usize) -> bool {
        check < self.rules.names.len()
    }

    /// Words the failure of a rule. `key` is that of the failure's value.
    pub(super) fn breach(
        &self,
        failure: &Failure,
        arrived: Option<(EventTag, Option<&K>)>,
        key: Option<&K>,
    ) -> Breach {
        let rule = self.rules.names[failure.check].clone();
        let event = |tag, key: Option<&K>| named(&self.alphabet, tag, key.and_then(self.show));
        let key = failure.extreme.map_or(key, |extreme| self.values[extreme].1.as_ref());
        let earlier = failure.earlier.map(|tag| event(tag, key));
        let position = arrived.map(|_| self.core.len - 1);
        let arrived = arrived.map(|(tag, key)| event(tag, key));
        let finding = finding(self.core.plan(), &self.alphabet, failure.kind, arrived, earlier);
        Breach { rule, position, earlier: failure.earlier.map(EventTag::place), finding }
    }
}
