//! The transitions that the slices of a trace take, for a sliced pattern or the pattern of a set.
//!
//! One pass finds those whose letter has all the keys. Any other letter is in many slices, even of
//! tuples that occur only later, and no pass visits all of those. But some slice takes a transition
//! exactly if it breaks the pattern [`avoiding`] that transition, and a pass can tell that.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::budget::{GaveUp, Meter};
use crate::base::numbering::numbered;
use crate::check::keys::{Change, Layout, Row, SliceTable};
use crate::check::verify::Trace;
use crate::model::matcher::{DfaState, Matcher};
use crate::model::regular::prefixes;
use crate::model::slicing::Slicing;
use crate::model::term::Rules;
use crate::words::alphabet::Letter;

/// The transitions that the trace takes, each as its state and letter. None leads to a dead state.
/// Those that are `known` to be taken by some trace may be among them, even if this one does not.
pub(super) fn transitions(
    slicing: &Slicing,
    rules: &Rules,
    trace: &Trace,
    known: impl Fn(DfaState, Letter) -> bool,
    meter: &mut Meter,
) -> Result<FxHashSet<(DfaState, Letter)>, GaveUp> {
    let matcher = &slicing.matcher;
    let mut taken = FxHashSet::default();
    follow(SliceTable::new(slicing, &rules.roles), rules, trace, meter, |letter, change| {
        if !matcher.is_dead(change.to) {
            taken.insert((change.from, letter));
        }
        false
    })?;
    if !slicing.has_shared_letters(&rules.roles) {
        return Ok(taken);
    }
    // Only a state that the transitions so far lead to, and a letter that occurs, is worth a pass.
    let occurring: FxHashSet<Letter> = trace.letters.iter().copied().collect();
    let letters: Vec<Letter> =
        matcher.named().filter(|letter| occurring.contains(letter)).collect();
    let is_shared = |letter| !rules.roles.key_set(letter).includes(slicing.key_set());
    let mut reached = FxHashSet::from_iter([DfaState::START]);
    let mut todo = vec![DfaState::START];
    while let Some(from) = todo.pop() {
        meter.spend(letters.len())?;
        for &letter in letters.iter().filter(|&&by| !matcher.is_dead(matcher.step(from, by))) {
            if known(from, letter)
                || taken.contains(&(from, letter))
                || is_shared(letter)
                    && breaks(&avoiding(slicing, from, letter, meter)?, rules, trace, meter)?
            {
                taken.insert((from, letter));
                let to = matcher.step(from, letter);
                todo.extend(reached.insert(to).then_some(to));
            }
        }
    }
    Ok(taken)
}

/// The same keys, with a pattern for the slices that never take this transition.
pub(super) fn avoiding(
    slicing: &Slicing,
    from: DfaState,
    letter: Letter,
    meter: &mut Meter,
) -> Result<Slicing, GaveUp> {
    let matcher = &slicing.matcher;
    let sink = matcher.states().len();
    meter.spend(8 * (matcher.columns.len() + sink * matcher.width))?;
    meter.scope(|meter| meter.hold(64 * sink * matcher.width))?;
    // The letter gets a column of its own. Column 0 stays that of the letters that are not named.
    let letters = (0..matcher.columns.len()).map(Letter::at);
    let kinds = letters.clone().map(|other| (matcher.columns[other.index()], other == letter));
    let columns = numbered([(0, false)].into_iter().chain(kinds)).split_off(1);
    let mut firsts = Vec::new();
    for (other, &column) in letters.zip(&columns) {
        firsts.extend((column > firsts.len()).then_some(other));
    }
    let mut table = Vec::new();
    for state in matcher.states() {
        let target = |&by: &Letter| match (state, by) == (from, letter) {
            true => DfaState::at(sink),
            false => matcher.step(state, by),
        };
        table.extend([state].into_iter().chain(firsts.iter().map(target)));
    }
    table.extend(vec![DfaState::at(sink); 1 + firsts.len()]);
    let accepting: Vec<bool> = (0..=sink).map(|state| state != sink).collect();
    let columns = columns.into_iter().map(|column| column as u16).collect();
    // It has the beginnings of its words already, so this only makes it canonical.
    let matcher = prefixes(&Matcher::new(columns, table.into(), &accepting));
    Ok(Slicing { keys: slicing.keys.clone(), matcher: Arc::new(matcher) })
}

/// Whether some slice comes to the dead state.
fn breaks(
    slicing: &Slicing,
    rules: &Rules,
    trace: &Trace,
    meter: &mut Meter,
) -> Result<bool, GaveUp> {
    let is_dead = |state| slicing.matcher.is_dead(state);
    let mut table = SliceTable::new(slicing, &rules.roles);
    table.keep(is_dead);
    follow(table, rules, trace, meter, |_, change| is_dead(change.to))
}

/// Shows `is_wanted` each change that the table reports, until an event has one that it wants.
/// Returns whether one has.
fn follow(
    mut table: SliceTable,
    rules: &Rules,
    trace: &Trace,
    meter: &mut Meter,
    mut is_wanted: impl FnMut(Letter, Change) -> bool,
) -> Result<bool, GaveUp> {
    meter.spend(rules.letters)?;
    let layout = Layout::new(rules);
    let mut row = Row::new();
    let mut found = false;
    for (event, &letter) in trace.letters.iter().enumerate() {
        trace.load(event, &layout, &mut row);
        let moved = table.step(&row, event as u64, |_, change| found |= is_wanted(letter, change));
        meter.spend(1 + moved)?;
        if found {
            break;
        } else if event % 1024 == 0 {
            meter.scope(|meter| meter.hold(table.bytes()))?;
        }
    }
    Ok(found)
}
