//! Whether an automaton accepts any word, and one that it accepts.

use std::ops::ControlFlow::{self, Break, Continue};

use super::Draft;
use super::order::realize;
use super::search::{SearchTables, SubsumptionSet, SymbolicSearch};
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::Accepted;

/// The steps that one search takes before the other joins in.
const HEAD_START: u64 = 50_000;

/// After the head start, the second search takes one step in this many.
const SHARE: u64 = 5;

/// Finds an accepted word, with the fewest letters if `shortest` is set. Two searches take turns,
/// because each is slow on some automata. The greedy one can stay for ever among symbolic states
/// that look close to acceptance. The one for fewest letters must visit more to show that nothing
/// is accepted. So the one that was not asked for gets a share of the steps.
pub(crate) fn witness(
    draft: &Draft,
    shortest: bool,
    meter: &mut Meter,
) -> Result<Option<Accepted>, GaveUp> {
    let tables = SearchTables::new(draft, meter)?;
    let start = |shortest, meter: &mut Meter| {
        if shortest {
            SymbolicSearch::shortest(&tables, meter)
        } else {
            Ok(SymbolicSearch::new(&tables, tables.start()))
        }
    };
    let mut asked = start(shortest, meter)?;
    let mut other = None;
    let mut its_turn = meter.steps() + HEAD_START;
    loop {
        if let Break(found) = advance(&mut asked, draft, meter)? {
            return Ok(found);
        }
        let before = meter.steps();
        if before >= its_turn {
            let search = match &mut other {
                Some(search) => search,
                None => other.insert(start(!shortest, meter)?),
            };
            its_turn = match advance(search, draft, meter)? {
                // A word that may not be the shortest is of no help.
                Break(Some(_)) if shortest => u64::MAX,
                Break(found) => return Ok(found),
                Continue(()) => before + SHARE * (meter.steps() - before),
            };
        }
    }
}

/// Visits one more symbolic state, and breaks with the answer if that decides it.
fn advance(
    search: &mut SymbolicSearch<'_>,
    draft: &Draft,
    meter: &mut Meter,
) -> Result<ControlFlow<Option<Accepted>>, GaveUp> {
    Ok(match search.advance(&SubsumptionSet::default(), meter)? {
        None => Break(None),
        Some((state, _)) if draft.accepting[state.index()] => {
            let path: Vec<u32> = search.path().into_iter().map(|step| step.1).collect();
            Break(Some(realize(&draft.transitions, &path)))
        }
        Some(_) => Continue(()),
    })
}
