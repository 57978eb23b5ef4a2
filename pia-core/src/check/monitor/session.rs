//! The monitor of one trace: its [`MonitorCore`], and all the state that has keys in it.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::breach::{Breach, Breaches, Fault, MonitorError};
use super::clauses::plan;
use super::comparisons::Comparisons;
use super::core::{Entry, EventTag, Failure, MonitorCore};
use super::kept::KeptTrace;
use super::keyed::{KeyedState, KeyedWording};
use super::numbering::{Numbering, Value, Values};
use super::plan::Requirement;
use super::table::Table;
use super::transitions::FailureKind;
use super::wording::{finding, named};
use crate::base::budget::{Budget, GaveUp};
use crate::check::finding::Finding;
use crate::check::keys::Row;
use crate::check::verify::Rulebook;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

/// For some extremes, the event that is to fill it, with its key.
type Adopted<K> = BTreeMap<usize, (EventTag, Option<K>)>;

/// All that only rules with several keys, sets or slices need.
#[derive(Clone)]
pub(super) struct Keyed<K> {
    pub(super) state: KeyedState,
    pub(super) numbering: Numbering<K>,
    /// The event at hand.
    pub(super) row: Row,
    /// The size of `numbering` at which garbage is next collected.
    pub(super) collect_at: usize,
}

/// An event as the words of a breach need it. The row is there if the monitor has a [`Keyed`] part.
pub(super) struct Arrived<'a, K> {
    pub(super) tag: EventTag,
    pub(super) key: Option<&'a K>,
    pub(super) row: Option<(&'a Row, &'a KeyedWording<'a>)>,
}

#[derive(Clone)]
pub(crate) struct Session<K> {
    pub(super) rules: Arc<Rulebook>,
    pub(super) alphabet: Alphabet,
    /// The role of each letter. It is empty once the monitor has given up on all rules.
    pub(super) roles: Vec<Role>,
    pub(super) core: MonitorCore,
    pub(super) has_resets: bool,
    /// Whether any rule follows values one by one.
    pub(super) has_entries: bool,
    pub(super) table: Table<K>,
    /// For each role, the entry of the events without a key. A keyed letter's key may be optional.
    pub(super) unkeyed: [Entry; 3],
    /// The first part of the [`Value`] of a keyed event that arrives now.
    pub(super) epoch: u64,
    /// The value of the event in each extreme.
    pub(super) values: Vec<Value<K>>,
    /// The extremes whose value matters.
    pub(super) compared: Vec<usize>,
    pub(super) kept: Option<KeptTrace<K>>,
    pub(super) keyed: Option<Box<Keyed<K>>>,
    /// The memory of that part, when it was last worked out.
    pub(super) keyed_bytes: usize,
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
    pub(super) const FIRST_COLLECTION: usize = 4096;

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
            has_resets: rules.roles.letters(Role::Reset).next().is_some(),
            has_entries: plan.flags + plan.matchers.len() > 0,
            table: Table::new(),
            unkeyed: [Entry::default(); 3],
            epoch: 1,
            values: vec![(0, None); plan.extremes.len()],
            compared: (0..plan.extremes.len()).filter(|&extreme| plan.extremes[extreme]).collect(),
            kept: (!plan.kept.is_empty()).then(|| KeptTrace::new(&rules.roles)),
            keyed: (!rules.is_decidable()).then(|| {
                let state = KeyedState::new(&plan, rules);
                let collect_at = Self::FIRST_COLLECTION;
                Box::new(Keyed { state, numbering: Numbering::new(), row: Row::new(), collect_at })
            }),
            keyed_bytes: 0,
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

    /// The number of keys and tuples that it remembers.
    pub(crate) fn keys(&self) -> usize {
        self.table.len() + self.keyed.as_ref().map_or(0, |keyed| keyed.state.len())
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

    /// Whether the rules have several keys, sets or slices.
    #[inline]
    pub(crate) fn is_keyed(&self) -> bool {
        self.keyed.is_some()
    }

    /// Takes an event with at most one key, which messages name by `place`. A key that has had a hash
    /// must have that one ever after.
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
        if self.is_keyed() {
            return self.push_only_key(letter, key.map(Q::to_owned), hash, place);
        }
        self.push_value(letter, key, hash, place)
    }

    /// The first part of the [`Value`] of an event with this role, and its key if that counts.
    #[inline(always)]
    pub(super) fn value<'k, Q: ?Sized>(
        &self,
        role: Role,
        key: Option<&'k Q>,
    ) -> (u64, Option<&'k Q>) {
        match role {
            Role::Keyed => (self.epoch, key),
            Role::Keyless => (0, None),
            Role::Reset => (self.epoch + 1, None),
        }
    }

    /// Compares the value of an event with those in the extremes.
    #[inline(always)]
    pub(super) fn compare<Q: Ord + ?Sized>(
        (compared, values): (&[usize], &[Value<K>]),
        value: (u64, Option<&Q>),
        comparisons: &mut Comparisons,
    ) where
        K: Borrow<Q>,
    {
        for &extreme in compared {
            if comparisons.get(extreme).is_some() {
                let (epoch, other) = &values[extreme];
                comparisons.set(extreme, Some((*epoch, other.as_ref().map(K::borrow)).cmp(&value)));
            }
        }
    }

    /// Does all of a push but for the [`Keyed`] part.
    #[inline(always)]
    pub(super) fn push_value<Q>(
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
        let Some(&role) = self.roles.get(letter.index()) else {
            return self.refuse(self.unjudged());
        };
        let tag = EventTag::new(place, letter);
        let (epoch, key) = self.value(role, key);
        Self::compare((&self.compared, &self.values), (epoch, key), &mut self.core.comparisons);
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

    /// Why an event whose letter has no role is not judged.
    #[cold]
    pub(super) fn unjudged(&self) -> Fault {
        match self.gave_up {
            Some((cause, true)) => Fault::GaveUp(cause),
            _ => Fault::Misfit(self.len(), "has a letter of another alphabet".to_owned()),
        }
    }

    /// Counts an event that cannot be judged, and says why.
    #[cold]
    pub(super) fn refuse(&mut self, fault: Fault) -> Result<(), MonitorError> {
        self.core.len += 1;
        fault.outcome()
    }

    #[inline]
    fn needs_room(&self) -> bool {
        self.table.len() >= self.collect_at[0] || self.bytes() > self.budget.memory()
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.table.bytes()
            + self.core.bytes()
            + self.keyed_bytes
            + self.kept.as_ref().map_or(0, |kept| kept.bytes)
    }

    /// An empty list of breaches, which may take what is left of the memory budget.
    pub(super) fn breaches(&self) -> Breaches {
        Breaches::new(self.budget.memory().saturating_sub(self.bytes()))
    }

    /// Calls `work` with the words for the [`Keyed`] part, if there is one.
    pub(super) fn with_wording<T>(&self, work: impl FnOnce(Option<&KeyedWording>) -> T) -> T {
        let Some(keyed) = &self.keyed else { return work(None) };
        keyed.numbering.with_values((keyed.numbering.meanings, &[]), self.show, |values| {
            work(Some(&self.wording(&keyed.state, values)))
        })
    }

    pub(super) fn wording<'a>(
        &'a self,
        state: &'a KeyedState,
        values: &'a Values<'a>,
    ) -> KeyedWording<'a> {
        KeyedWording { state, plan: self.core.plan(), alphabet: &self.alphabet, values }
    }

    /// Adds the breaches of the event at hand.
    #[cold]
    fn arrived(&mut self, tag: EventTag, key: Option<K>, breaches: &mut Breaches) {
        let failures = std::mem::take(&mut self.core.failures);
        failures.iter().for_each(|failure| self.broken[failure.check] = true);
        self.with_wording(|wording| {
            let row = self.keyed.as_ref().map(|keyed| &keyed.row).zip(wording);
            let arrived = Arrived { tag, key: key.as_ref(), row };
            self.add_breaches(&failures, (self.len() - 1, &arrived), breaches);
        });
    }

    /// Adds the failures of the event at this position, as far as they are of rules.
    pub(super) fn add_breaches(
        &self,
        failures: &[Failure],
        arrived: (u64, &Arrived<K>),
        breaches: &mut Breaches,
    ) {
        for failure in failures.iter().filter(|failure| self.is_rule(failure.check)) {
            breaches.add(failure.check, || self.breach(failure, Some(arrived), arrived.1.key));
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
                self.keyed = None;
            }
            self.gave_up = Some((cause, is_hopeless));
            fault = Some(Fault::GaveUp(cause));
        }
        breaches.finish(fault)
    }

    /// Ends every value but that of the keyless events.
    fn reset(&mut self, tag: EventTag, breaches: &mut Breaches) {
        let (broken, adopted) = self.owed_at_reset((self.len() - 1, tag), breaches);
        broken.into_iter().for_each(|check| self.broken[check] = true);
        for (extreme, (waiting, key)) in adopted {
            self.core.adopt(extreme, waiting);
            self.values[extreme] = (self.epoch, key);
        }
        self.table.update_all(|_, entry| self.core.release(entry));
        for role in [Role::Keyed, Role::Reset] {
            self.core.release(&mut self.unkeyed[role as usize]);
        }
        self.epoch += 2;
    }

    /// Adds the breaches of the values that the reset at this position ends. Returns the checks that
    /// fail, and the waiting events that a global answer can still serve, by their extremes.
    pub(super) fn owed_at_reset(
        &self,
        (position, tag): (u64, EventTag),
        breaches: &mut Breaches,
    ) -> (Vec<usize>, Adopted<K>) {
        let arrived = Arrived { tag, key: None, row: None };
        let mut broken = Vec::new();
        let mut adopted = BTreeMap::new();
        for (check, requirements) in self.core.plan().requirements().iter().enumerate() {
            for (kind, waiting, key) in self.unmet(requirements, &[Role::Keyed, Role::Reset]) {
                if let FailureKind::Unanswered(index) = kind
                    && let Some(global) = self.core.plan().obligations[index].global
                {
                    adopted.insert(global.after_reset, (waiting, key.cloned()));
                    continue;
                }
                broken.extend((broken.last() != Some(&check)).then_some(check));
                let failure = Failure { check, kind, earlier: Some(waiting), extreme: None };
                if self.is_rule(check) {
                    breaches.add(check, || self.breach(&failure, Some((position, &arrived)), key));
                }
            }
        }
        (broken, adopted)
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

    /// Words the failure of a rule. `arrived` is the event at hand with its position, unless the
    /// trace ends. `key` is that of the failure's value.
    pub(super) fn breach(
        &self,
        failure: &Failure,
        arrived: Option<(u64, &Arrived<K>)>,
        key: Option<&K>,
    ) -> Breach {
        let (position, arrived) = arrived.unzip();
        let event = |tag, key: Option<&K>| named(&self.alphabet, tag, key.and_then(self.show));
        let row = arrived.and_then(|arrived| arrived.row);
        let arrived = arrived.map(|arrived| match row {
            Some((row, wording)) => wording.arrived(arrived.tag, row),
            None => event(arrived.tag, arrived.key),
        });
        if let (FailureKind::Input(input), Some((row, wording))) = (failure.kind, row) {
            let finding = Finding::new(arrived, wording.input(input, row));
            return Breach::new(&self.rules, failure.check, position, finding);
        }
        let key = failure.extreme.map_or(key, |extreme| self.values[extreme].1.as_ref());
        let earlier = failure.earlier.map(|tag| event(tag, key));
        let finding = finding(self.core.plan(), &self.alphabet, failure.kind, arrived, earlier);
        let earlier = failure.earlier.map(EventTag::place);
        Breach { earlier, ..Breach::new(&self.rules, failure.check, position, finding) }
    }
}
