//! Keeps all events of a log, compactly, and ranks their values at the end.

use super::domains::Domains;
use super::error::Error;
use super::options::{Options, Order};
use super::rows::events::{Sink, Value};
use super::text::cell_text;
use super::values::columns::LogColumns;
use super::values::line_numbers::LineNumbers;
use super::values::{Collector, Values};
use crate::api::logic::Formula;
use crate::base::budget::Meter;
use crate::base::wording::counted;
use crate::check::verify::{KeyRows, Ranks, Trace};
use crate::words::alphabet::{Letter, OTHER};
use crate::words::roles::Roles;

/// The bytes that an event takes with one key: a letter, an entry, a rank and some columns of the
/// checker. Each further key takes as much.
const EVENT_BYTES: usize = 12;
/// The bytes that an entry takes beside its text, while it is sorted.
const ENTRY_BYTES: usize = 32;
/// The bytes that an event takes for each column to sort by: an entry, ranks, and its line once it
/// has moved.
const SORTING_BYTES: usize = 32;

/// What was read from a whole log. Its events are in the order of the trace, after any sorting.
#[derive(Debug)]
pub(super) struct Contents {
    pub(super) trace: Trace,
    pub(super) domains: Domains,
    /// The values of each domain.
    pub(super) ranked: Vec<Ranked>,
    pub(super) lines: LineNumbers,
    /// The number of values, if they are cases of a process.
    pub(super) cases: Option<usize>,
    pub(super) notes: Vec<String>,
}

/// The values of one domain.
#[derive(Debug)]
pub(super) struct Ranked {
    pub(super) values: Values,
    /// The rank of each entry of `values`. The ranks in the trace follow this order only if the
    /// formula needs that.
    ranks: Ranks,
    /// The order of the values, unless no rule looks at any or they are the traces of XES.
    pub(super) order: Option<Order>,
}

/// The rank of each key of an event. It is 1 for a key that no rule looks at.
pub(super) fn key_ranks(
    domains: &Domains,
    ranked: &[Ranked],
    position: usize,
    letter: Letter,
) -> impl Iterator<Item = u32> {
    domains.slots(letter).iter().map(move |slot| {
        let Ranked { values, ranks, .. } = &ranked[slot.domain];
        values.entry(position, slot.index).map_or(1, |entry| ranks.by_position[entry])
    })
}

/// The events so far, in the order of the file.
pub(super) struct Collection {
    letters: Vec<Letter>,
    /// The values of each domain.
    values: Vec<Collector>,
    /// For each domain, the places of the values that one event alone has.
    own: Vec<Vec<u32>>,
    /// The number of values that are kept for each event, or 1 if there are none.
    width: usize,
    /// The number of the last event's trace, if the values are traces.
    trace: Option<u64>,
    /// The cells of each column to sort by, with one cell for every event.
    sort_keys: Vec<Collector>,
    lines: LineNumbers,
    notes: Vec<String>,
    semicolons: bool,
    meter: Meter,
}

impl Collection {
    pub(super) fn new(domains: &Domains, options: &Options, meter: Meter) -> Collection {
        Collection {
            letters: Vec::new(),
            values: domains.all.iter().map(|domain| Collector::new(domain.width)).collect(),
            own: vec![Vec::new(); domains.all.len()],
            width: domains.all.iter().map(|domain| domain.width).sum::<usize>().max(1),
            trace: None,
            sort_keys: options.sort_columns.iter().map(|_| Collector::new(1)).collect(),
            lines: LineNumbers::default(),
            notes: Vec::new(),
            semicolons: false,
            meter,
        }
    }

    pub(super) fn finish(
        self,
        formula: &Formula,
        domains: Domains,
        options: &Options,
    ) -> Result<Contents, Error> {
        let Collection { mut letters, mut lines, mut notes, semicolons, .. } = self;
        let values: Vec<Values> = self.values.into_iter().map(Collector::finish).collect();
        let sort_keys: Vec<Values> = self.sort_keys.into_iter().map(Collector::finish).collect();
        let columns = LogColumns {
            domains: &domains.all,
            values: &values,
            sort_keys: &sort_keys,
            lines: &lines,
            semicolons,
            options,
        };
        let is_sorted = !sort_keys.is_empty() && !letters.is_empty();
        let row_ranks = is_sorted.then(|| columns.rank_rows(&mut notes)).transpose()?;
        let rank = |(domain, values): (usize, &Values)| {
            if self.trace.is_none() {
                return columns.rank_values(domain, &mut notes);
            }
            let layers = values.iter().len() as u32;
            Ok((None, Ranks { by_position: (1..=layers).collect(), layers }))
        };
        let ranks = values.iter().enumerate().map(rank).collect::<Result<Vec<_>, Error>>()?;
        let mut ranked = Vec::new();
        for ((mut values, (order, mut ranks)), own) in values.into_iter().zip(ranks).zip(&self.own)
        {
            values.add_own(own, &mut ranks);
            ranked.push(Ranked { values, ranks, order });
        }
        if let Some(positions) = row_ranks.and_then(|ranks| sorted(&ranks, &lines, &mut notes)) {
            ranked.iter_mut().for_each(|domain| domain.values.rearrange(&positions));
            letters = positions.iter().map(|&position| letters[position as usize]).collect();
            let unsorted = std::mem::take(&mut lines);
            for &position in &positions {
                lines.push(unsorted.of(position as usize));
            }
        }
        if letters.is_empty() {
            notes.push("the log has no events".to_owned());
        }
        let roles = &formula.rules.roles;
        let trace = trace(letters, roles, &domains, &ranked);
        let Ranked { ranks, order, .. } = &ranked[0];
        let has_cases =
            self.trace.is_some() || formula.alphabet().letter(OTHER).is_some() && order.is_some();
        // Resets, keyless events and further keys would make values that are no cases.
        let cases = (has_cases && roles.all_keyed() && !roles.has_several_keys())
            .then_some(ranks.layers as usize);
        Ok(Contents { trace, domains, ranked, lines, cases, notes })
    }
}

fn trace(letters: Vec<Letter>, roles: &Roles, domains: &Domains, ranked: &[Ranked]) -> Trace {
    if roles.has_several_keys() {
        let mut rows = KeyRows::new(roles);
        for (position, &letter) in letters.iter().enumerate() {
            rows.push(key_ranks(domains, ranked, position, letter).map(u64::from));
        }
        return Trace::with_keys(letters, rows);
    }
    let Ranked { values, ranks, .. } = &ranked[0];
    let value_use = domains.all[0].value_use;
    let layers = match ranks.layers {
        0 => Ranks::equal(letters.len()),
        _ => ranks.at_positions(values.padded_entries(), value_use),
    };
    Trace::new(letters, layers, roles, value_use)
}

/// The positions of the events, sorted by their ranks. It is `None` if they are in that order
/// already.
fn sorted(ranks: &Ranks, lines: &LineNumbers, notes: &mut Vec<String>) -> Option<Vec<u32>> {
    let ranks = &ranks.by_position;
    let mut early = (1..ranks.len()).filter(|&position| ranks[position] < ranks[position - 1]);
    let first = lines.of(early.next()?);
    let rows = counted(1 + early.count(), "row");
    notes.push(format!("sorted the log, with {rows} out of order, first on line {first}"));
    let mut positions: Vec<u32> = (0..ranks.len() as u32).collect();
    positions.sort_by_key(|&position| ranks[position as usize]);
    Some(positions)
}

/// Adds a cell whose bytes are not those of a recent entry.
#[inline(always)]
fn add(column: &mut Collector, line: u64, cell: &[u8], meter: &mut Meter) -> Result<(), Error> {
    add_with(column, line, meter, |column| column.push(cell, &cell_text(cell)))
}

/// Calls `push`, and charges the meter for the entry that it may add.
fn add_with(
    column: &mut Collector,
    line: u64,
    meter: &mut Meter,
    push: impl FnOnce(&mut Collector),
) -> Result<(), Error> {
    let before = column.bytes();
    push(column);
    if column.bytes() > Ranks::MAX_LEN {
        return Err(Error::at(line, "past the limit of 4 GiB of values"));
    }
    let added = column.bytes() - before;
    Ok(meter.hold(if added == 0 { 0 } else { ENTRY_BYTES + added })?)
}

impl Sink for Collection {
    type Error = Error;

    fn expect_decimal_comma(&mut self) {
        self.semicolons = true;
    }

    fn sort_key(&mut self, line: u64, column: usize, cell: &[u8]) -> Result<(), Error> {
        let column = &mut self.sort_keys[column];
        self.meter.hold(SORTING_BYTES)?;
        if column.repeat(cell) { Ok(()) } else { add(column, line, cell, &mut self.meter) }
    }

    #[inline]
    fn event(&mut self, line: u64, letter: Letter, values: &[(usize, Value)]) -> Result<(), Error> {
        let count = self.letters.len() + 1;
        if count.saturating_mul(self.width) > Ranks::MAX_LEN {
            return Err(Error::at(line, "past the limit of 2^32 events or keys"));
        }
        self.meter.hold(EVENT_BYTES * self.width + self.lines.push(line))?;
        for (domain, value) in values {
            let column = &mut self.values[*domain];
            match value {
                Value::Cell(cell) if column.repeat(cell) => {}
                Value::Cell(cell) => add(column, line, cell, &mut self.meter)?,
                &Value::Trace(number, _) if self.trace == Some(number) => column.repeat_last(),
                Value::Trace(number, name) => {
                    self.trace = Some(*number);
                    add_with(column, line, &mut self.meter, |column| column.push_entry(name))?;
                }
                Value::Own => {
                    self.meter.hold(ENTRY_BYTES)?;
                    self.own[*domain].push(column.skip());
                }
                Value::Absent => _ = column.skip(),
            }
        }
        self.values.iter_mut().for_each(|column| column.end_event(count));
        self.letters.push(letter);
        Ok(())
    }

    fn note(&mut self, note: String) -> Result<(), Error> {
        self.notes.push(note);
        Ok(())
    }
}
