//! Explains patterns and sets: which events are at fault, and what came before them.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::keyed::AtomPass;
use super::past::mismatch;
use super::trace::Column;
use crate::base::blocks::{insert, members};
use crate::base::budget::GaveUp;
use crate::check::finding::Reason;
use crate::check::keys::{Atom, Mismatch};
use crate::check::wording;
use crate::model::matcher::DfaState;
use crate::model::past::Past;
use crate::model::set::SetTest;
use crate::model::slicing::Slicing;
use crate::words::alphabet::{Alphabet, Letter};

/// What is lacking where a rule wants some value to break a pattern.
pub(super) const NO_MISMATCH: &str = "value that breaks the pattern";

/// Finds reasons for the properties that the past decides. It remembers its passes, so that many
/// offences in the trace's order cost no more than one.
#[derive(Default)]
pub(super) struct PastReasons {
    /// For each pattern, the events at fault, each with one slice that it fails in.
    mismatches: FxHashMap<Arc<Slicing>, BTreeMap<usize, Mismatch>>,
    passes: FxHashMap<Arc<SetTest>, AtomPass>,
}

impl PastReasons {
    /// One event of each slice that breaks the sentence: the one after which it no longer could
    /// match, or else its last.
    pub(super) fn offenders(
        &mut self,
        columns: &mut Columns,
        sentence: &Past,
    ) -> Result<Column, GaveUp> {
        let Past::EachSlice(slicing) = sentence else {
            return columns.trace.mismatches(sentence.matcher(), columns.meter);
        };
        let mut column = columns.trace.constant(false);
        self.mismatches(columns, slicing)?.keys().for_each(|&event| insert(&mut column, event));
        Ok(column)
    }

    fn mismatches(
        &mut self,
        columns: &mut Columns,
        slicing: &Arc<Slicing>,
    ) -> Result<&BTreeMap<usize, Mismatch>, GaveUp> {
        if !self.mismatches.contains_key(slicing) {
            let Columns { rules, trace, meter, .. } = columns;
            let bytes = 2 * size_of::<(usize, Mismatch)>() + 16 * (1 + slicing.keys.len());
            let mut found = BTreeMap::new();
            let mut pass = AtomPass::new(&[Atom::EachSlice(Arc::clone(slicing))], rules);
            let mut charged = 0;
            while pass.taken < trace.len() {
                let end = trace.len().min(pass.taken + 1024);
                pass.advance(
                    trace,
                    end,
                    meter,
                    |_, _, _| (),
                    |event, slice| _ = found.insert(event, slice),
                )?;
                meter.hold(bytes * (found.len() - charged))?;
                charged = found.len();
            }
            for slice in pass.atoms.unfinished(0) {
                meter.hold(bytes)?;
                if let Some(latest) = slice.latest {
                    found.entry(latest as usize).or_insert(slice);
                }
            }
            pass.end(meter);
            self.mismatches.insert(Arc::clone(slicing), found);
        }
        Ok(&self.mismatches[slicing])
    }

    /// Why a sentence without [offenders](PastReasons::offenders) is false: its one slice has no event.
    pub(super) fn without_offender(sentence: &Past, alphabet: &Alphabet) -> Option<Reason<usize>> {
        let (matcher, start) = (sentence.matcher(), DfaState::START);
        (!matcher.is_dead(start)).then(|| Reason::Lacks(wording::needs(alphabet, matcher, start)))
    }

    /// Why the property has the truth that it has for `event`.
    pub(super) fn at(
        &mut self,
        columns: &mut Columns,
        alphabet: &Alphabet,
        (past, truth): (&Past, bool),
        event: usize,
    ) -> Result<Vec<Reason<usize>>, GaveUp> {
        let trace = columns.trace;
        let reason = match past {
            Past::History(matcher, _) => {
                Some(trace.history_reason(matcher, alphabet, event, columns.meter)?)
            }
            Past::Set(test, _) => self.members(columns, test, event)?,
            _ if truth => Some(Reason::Lacks(NO_MISMATCH.to_owned())),
            _ => match members(&self.offenders(columns, past)?).next() {
                Some(first) if first == event => {
                    return self.of_offender(columns, alphabet, past, event);
                }
                Some(other) => Some(Reason::Clash(other)),
                None => Self::without_offender(past, alphabet),
            },
        };
        Ok(Vec::from_iter(reason))
    }

    /// What is wrong with one of the [offenders](PastReasons::offenders).
    pub(super) fn of_offender(
        &mut self,
        columns: &mut Columns,
        alphabet: &Alphabet,
        sentence: &Past,
        event: usize,
    ) -> Result<Vec<Reason<usize>>, GaveUp> {
        let (trace, roles, matcher) = (columns.trace, &alphabet.roles, sentence.matcher());
        let Past::EachSlice(slicing) = sentence else {
            return Ok(vec![trace.mismatch(matcher, alphabet, event, columns.meter)?]);
        };
        columns.meter.spend(1 + event / 4)?;
        let slice = &self.mismatches(columns, slicing)?[&event];
        let is_inside = |&other: &usize| {
            let agrees =
                |&(key, value): &_| trace.key(other, key, roles).is_none_or(|own| own == value);
            matcher.names(trace.letters[other]) && slice.tuple.iter().all(agrees)
        };
        let history: Vec<Letter> =
            (0..=event).filter(is_inside).map(|at| trace.letters[at]).collect();
        let is_shared = !roles.key_set(trace.letters[event]).includes(slicing.key_set());
        let named = slice.first.filter(|_| is_shared).map(|first| Reason::Slice(first as usize));
        Ok(named.into_iter().chain([mismatch(matcher, alphabet, &history)]).collect())
    }

    /// What the test finds in its set just before `event`.
    fn members(
        &mut self,
        columns: &mut Columns,
        test: &Arc<SetTest>,
        event: usize,
    ) -> Result<Option<Reason<usize>>, GaveUp> {
        let Columns { rules, trace, meter, .. } = columns;
        let fresh = || AtomPass::new(&[Atom::Set(Arc::clone(test))], rules);
        let pass = self.passes.entry(Arc::clone(test)).or_insert_with(fresh);
        if pass.taken > event {
            std::mem::replace(pass, fresh()).end(meter);
        }
        pass.advance(trace, event, meter, |_, _, _| (), |_, _| ())?;
        let reason = pass.atoms.reason(0, &pass.row, &rules.roles);
        Ok(reason.map(|reason| reason.map(&|(entered, _)| *entered as usize)))
    }
}
