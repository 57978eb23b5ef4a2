//! One trace under watch: the ledger, and all that has keys in it.

use std::borrow::Borrow;
use std::sync::Arc;

use super::breach::{Breach, Fault, MonitorError, Piece, pieces};
use super::clauses::plan;
use super::kept::Kept;
use super::ledger::{Entry, Finding, Ledger, Mark};
use super::plan::Combination;
use super::table::Table;
use crate::base::budget::{Budget, GaveUp};
use crate::engines::verify::Rulebook;
use crate::model::term::Shape;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

/// A value as rules compare it. The first part is 0 for keyless events, and goes up by one before
/// and after each reset.
type Value<K> = (u64, Option<K>);

#[derive(Clone)]
pub(crate) struct Session<K> {
    rules: Arc<Rulebook>,
    alphabet: Alphabet,
    /// By letter.
    roles: Vec<Role>,
    ledger: Ledger,
    /// Whether any rule follows values one by one.
    has_entries: bool,
    table: Table<K>,
    keyless: Entry,
    /// That of events with a keyed letter whose optional key is missing.
    blank: Entry,
    epoch: u64,
    /// By extreme.
    values: Vec<Value<K>>,
    /// The extremes whose value matters.
    compared: Vec<usize>,
    kept: Option<Kept<K>>,
    /// By check.
    broken: Vec<bool>,
    /// The sizes of the table and of the standings at which they are swept.
    sweep_at: [usize; 2],
    pub(crate) budget: Budget,
    /// Why the trace is no longer kept, and whether the other rules have been given up too.
    gave_up: Option<(GaveUp, bool)>,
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
            keyless: Entry::default(),
            blank: Entry::default(),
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
    pub(crate) fn weigh_keys(&mut self, weigh: fn(&K) -> usize) {
        self.table.weigh = weigh;
    }

    pub(crate) fn kept_rules(&self) -> impl Iterator<Item = &str> {
        self.ledger.plan().kept.iter().map(|&rule| self.rules.names[rule].as_str())
    }

    pub(crate) fn broken_rules(&self) -> impl Iterator<Item = &str> {
        self.rules.names.iter().zip(&self.broken).filter(|rule| *rule.1).map(|rule| rule.0.as_str())
    }

    /// Takes an event, which messages name by `place`. A key that has had a hash must have that one
    /// ever after.
    #[inline]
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
            if let Some(order) = &mut self.ledger.sight[extreme] {
                let (other_epoch, other) = &self.values[extreme];
                *order = (*other_epoch, other.as_ref().map(K::borrow)).cmp(&(epoch, key));
            }
        }
        let standings = self.ledger.transitions.len();
        let mut has_grown = false;
        let mut own = Entry::default();
        match (role, key) {
            (_, Some(key)) if self.has_entries => {
                has_grown = self.table.update(key, hash, |entry| self.ledger.step(entry, mark));
            }
            (Role::Keyless, _) => self.ledger.step(&mut self.keyless, mark),
            (Role::Keyed, _) => self.ledger.step(&mut self.blank, mark),
            (Role::Reset, _) => self.ledger.step(&mut own, mark),
        }
        self.ledger.len += 1;
        let is_quiet = self.ledger.findings.is_empty()
            && role != Role::Reset
            && self.kept.is_none()
            && standings == self.ledger.transitions.len()
            && !(has_grown && self.is_crowded());
        let breaches = if self.ledger.findings.is_empty() {
            Vec::new()
        } else {
            self.arrived(mark, key.map(Q::to_owned))
        };
        while let Some(extreme) = self.ledger.filled.pop() {
            let (old_epoch, old) = &mut self.values[extreme];
            *old_epoch = epoch;
            match (key, old) {
                (Some(key), Some(old)) => key.clone_into(old),
                (key, old) => *old = key.map(Q::to_owned),
            }
        }
        if is_quiet {
            return Ok(());
        }
        let key = key.filter(|_| self.kept.is_some()).map(Q::to_owned);
        self.settle(mark, key, (role == Role::Reset).then_some(own), breaches)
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

    /// All that an event only seldom needs. `reset` is its own entry, if it is one.
    #[inline(never)]
    fn settle(
        &mut self,
        mark: Mark,
        key: Option<K>,
        reset: Option<Entry>,
        mut breaches: Vec<(usize, Breach)>,
    ) -> Result<(), MonitorError> {
        if let Some(own) = reset {
            self.reset(mark, own, &mut breaches);
        }
        if let Some(kept) = &mut self.kept {
            let weight = key.as_ref().map_or(0, self.table.weigh);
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
    fn reset(&mut self, mark: Mark, own: Entry, breaches: &mut Vec<(usize, Breach)>) {
        let mut owed = Vec::new();
        let mut end = |key: Option<&K>, entry: &mut Entry| {
            owed.extend(
                self.ledger.owed_by(entry).into_iter().map(|finding| (finding, key.cloned())),
            );
            self.ledger.release(entry);
        };
        self.table.update_all(|key, entry| end(Some(key), entry));
        [&mut self.blank, &mut { own }].into_iter().for_each(|entry| end(None, entry));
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
            change(&mut self.keyless);
            change(&mut self.blank);
        });
        let next = 2 * self.table.len() + Self::FIRST_SWEEP;
        self.sweep_at = [if self.sweep_at[0] == usize::MAX { usize::MAX } else { next }, next];
    }

    /// `None` for a check that is only part of a rule. `key` is that of the finding's value.
    fn breach(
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

    /// What would be broken if the trace ended here, besides what is known to be.
    pub(crate) fn owed(&self) -> Result<(), MonitorError> {
        let whole = |rule: usize, text: &str| {
            let name = self.rules.names[rule].clone();
            (
                rule,
                Breach {
                    rule: name,
                    position: None,
                    earlier: None,
                    pieces: vec![Piece::text(text)],
                },
            )
        };
        let mut fault = match self.gave_up {
            Some((cause, true)) => {
                return MonitorError::unless_empty(Vec::new(), Some(Fault::GaveUp(cause)));
            }
            gave_up => gave_up.map(|(cause, _)| Fault::GaveUp(cause)),
        };
        if self.len() == 0 {
            let broken = self.rules.on_empty_word().into_iter().enumerate().filter(|rule| !rule.1);
            let breaches = broken.map(|(rule, _)| whole(rule, "the empty trace breaks it"));
            return MonitorError::unless_empty(sorted(breaches.collect()), None);
        }
        let mut broken = self.broken.clone();
        let mut breaches = Vec::new();
        let keyed = self.table.iter().map(|(key, entry)| (Some(key), entry));
        let entries = keyed.chain([(None, &self.keyless), (None, &self.blank)]);
        let findings = entries
            .flat_map(|(key, entry)| self.ledger.owed_by(entry).into_iter().map(move |f| (key, f)));
        for (key, finding) in
            findings.chain(self.ledger.owed_by_extremes().map(|finding| (None, finding)))
        {
            broken[finding.check] = true;
            breaches.extend(self.breach(&finding, None, key));
        }
        let plan = self.ledger.plan();
        for combination in &plan.combinations {
            if !broken[combination.rule] && !holds(&self.rules, combination, &broken) {
                broken[combination.rule] = true;
                breaches.push(whole(combination.rule, "the trace as a whole breaks it"));
            }
        }
        let open: Vec<usize> = plan.kept.iter().copied().filter(|&rule| !broken[rule]).collect();
        if let Some(kept) = self.kept.as_ref().filter(|_| !open.is_empty()) {
            match kept.breaches(
                &self.rules,
                &self.alphabet,
                &open,
                self.show,
                &mut self.budget.meter(),
            ) {
                Ok(found) => breaches.extend(found),
                Err(cause) => fault = Some(Fault::GaveUp(cause)),
            }
        }
        MonitorError::unless_empty(sorted(breaches), fault)
    }
}

/// By rule and position, each once.
fn sorted(mut breaches: Vec<(usize, Breach)>) -> Vec<Breach> {
    breaches.sort_by_key(|(rule, breach)| (*rule, breach.earlier));
    breaches.dedup();
    breaches.into_iter().map(|(_, breach)| breach).collect()
}

/// The truth of a combination on a trace that is not empty. `broken` is by check.
fn holds(rules: &Rulebook, combination: &Combination, broken: &[bool]) -> bool {
    // Terms that are not made of its parts alone get some truth that nothing reads.
    let mut truths = vec![false; combination.term.index() + 1];
    for &(part, check, truth) in &combination.parts {
        truths[part.index()] = truth != broken[check];
    }
    for (term, shape) in rules.shapes.iter().enumerate().take(truths.len()) {
        let mut parts = shape.parts().iter().map(|part| truths[part.index()]);
        truths[term] = match *shape {
            Shape::Constant(truth) => truth,
            Shape::Not(part) => !truths[part.index()],
            Shape::And(_) => parts.all(|truth| truth),
            Shape::Or(_) => parts.any(|truth| truth),
            Shape::Implies([premise, conclusion]) => {
                !truths[premise.index()] || truths[conclusion.index()]
            }
            Shape::Iff([left, right]) => truths[left.index()] == truths[right.index()],
            _ => truths[term],
        };
    }
    truths[combination.term.index()]
}
