//! Which states and transitions some accepting run uses.
//!
//! A transition is used if it leads from a symbolic state that can be reached to one from which a
//! run can be finished. One search meets the first kind, up to those that allow less. Further
//! searches decide the second kind, and remember their answers. Each run that is found goes on
//! through as many new transitions as it can, which keeps the runs few.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Draft;
use super::search::{SearchTables, SubsumptionSet, SymbolicSearch, SymbolicState};
use crate::base::budget::{GaveUp, Meter};

/// Adds accepting sequences of transitions to `paths` until they have every transition that any
/// has.
pub(crate) fn cover(
    draft: &Draft,
    paths: &mut Vec<Vec<u32>>,
    meter: &mut Meter,
) -> Result<(), GaveUp> {
    let tables = SearchTables::new(draft, meter)?;
    let mut cover = Coverage::new(&tables);
    let mut search = SymbolicSearch::new(&tables, tables.start());
    let nothing = SubsumptionSet::default();
    while cover.missing > 0 {
        let Some(symbolic) = search.advance(&nothing, meter)?.cloned() else { break };
        while cover.new_step(&symbolic, meter)?.is_some() {
            let mut path: Vec<u32> = search.path().into_iter().map(|step| step.1).collect();
            cover.finish(symbolic.clone(), &mut path, meter)?;
            path.iter().for_each(|&index| cover.take(index));
            meter.spend(4 * path.len())?;
            meter.hold(128 + 24 * path.len())?;
            paths.push(path);
        }
    }
    Ok(())
}

struct Coverage<'a> {
    tables: &'a SearchTables<'a>,
    /// Whether each transition is on a path that has been found.
    taken: Vec<bool>,
    /// The number of transitions that lead towards acceptance and are not taken yet.
    missing: usize,
    /// Lists for each state at least the missing transitions that leave it. The last is tried
    /// first.
    untried: Vec<Vec<u32>>,
    /// Maps each symbolic state from which a run is known to finish to that run's next transition,
    /// or to `None` if the run ends there.
    onward: FxHashMap<SymbolicState, Option<u32>>,
    /// The symbolic states from which no run can be finished.
    hopeless: SubsumptionSet,
}

impl<'a> Coverage<'a> {
    fn new(tables: &'a SearchTables<'a>) -> Coverage<'a> {
        let mut untried = tables.leaving.clone();
        for indices in &mut untried {
            // Loops and detours go first, since a run may not come back from the way out.
            indices.sort_by_key(|&index| {
                let transition = tables.draft.transition(index);
                let looping = transition.from == transition.to;
                (looping, tables.distance[transition.to.index()], Reverse(index))
            });
        }
        Coverage {
            tables,
            taken: vec![false; tables.draft.transitions.len()],
            missing: untried.iter().map(Vec::len).sum(),
            untried,
            onward: FxHashMap::default(),
            hopeless: SubsumptionSet::default(),
        }
    }

    fn take(&mut self, transition: u32) {
        self.missing -= usize::from(!std::mem::replace(&mut self.taken[transition as usize], true));
    }

    /// Extends `path`, which leads to `at`, to an accepting one. There must be a way.
    fn finish(
        &mut self,
        mut at: SymbolicState,
        path: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        while let Some(index) = self.new_step(&at, meter)?.or_else(|| *self.onward.get(&at)?) {
            self.take(index);
            path.push(index);
            at = self.tables.after(&at.1, index, meter)?.expect("the step was tried before");
        }
        Ok(())
    }

    /// A transition that is not taken yet, and after which a run can be finished.
    fn new_step(&mut self, at: &SymbolicState, meter: &mut Meter) -> Result<Option<u32>, GaveUp> {
        let state = at.0.index();
        for place in (0..self.untried[state].len()).rev() {
            let index = self.untried[state][place];
            if self.taken[index as usize] {
                self.untried[state].swap_remove(place);
            } else if let Some(next) = self.tables.after(&at.1, index, meter)?
                && self.can_finish(next, meter)?
            {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn can_finish(&mut self, first: SymbolicState, meter: &mut Meter) -> Result<bool, GaveUp> {
        meter.spend(2)?;
        if self.onward.contains_key(&first) {
            return Ok(true);
        }
        let mut search = SymbolicSearch::new(self.tables, first);
        let last = meter.scope(|meter| {
            while let Some(at) = search.advance(&self.hopeless, meter)? {
                if self.tables.draft.accepting[at.0.index()] || self.onward.contains_key(at) {
                    return Ok(Some(at.clone()));
                }
            }
            Ok(None)
        })?;
        let Some(last) = last else {
            meter.hold(search.add_to(&mut self.hopeless))?;
            return Ok(false);
        };
        let path = search.path().into_iter().map(|(at, index)| (at.clone(), Some(index)));
        for (at, next) in path.chain([(last, None)]) {
            meter.hold(64 + 2 * at.1.bytes())?;
            self.onward.entry(at).or_insert(next);
        }
        Ok(true)
    }
}
