//! The one reader of logs: bytes become lines, lines rows, and rows events for a [`Sink`].
//!
//! No stage waits for more input than the row at hand needs, and none keeps past rows.

mod colour;
mod column;
mod comment;
mod double_byte;
pub(super) mod events;
mod foreign;
mod header;
pub(super) mod input;
mod json;
mod json_document;
mod json_object;
mod json_path;
mod key;
mod label;
mod letters;
pub(super) mod lines;
mod logfmt;
mod pairs;
mod plain;
mod record;
mod row;
mod table;
mod tally;
mod time_order;
#[cfg(feature = "xes")]
mod xes;
#[cfg(feature = "xes")]
mod xml;

use std::io::Read;

use column::Columns;
use events::{Events, Sink};
use header::HeaderSearch;
use lines::{Lines, MAX_ROW_BYTES};
use table::Table;

use super::domains::Domains;
use super::error::Error;
use super::options::Options;
use super::text::is_blank;
use crate::base::wording::{counted, shortened};
use crate::model::term::ValueUse;
use crate::words::alphabet::Alphabet;

/// The most lines that are not blank and may come before the one that shows the format.
const MAX_TITLE_LINES: usize = 100;

/// Gives the sink each event in turn. It gets the notes even if the reading ends early. `memory`
/// limits what a small file may unpack to.
pub(super) fn read<S: Sink>(
    input: &mut dyn Read,
    alphabet: &Alphabet,
    domains: &Domains,
    options: &Options,
    memory: usize,
    sink: &mut S,
) -> Result<(), S::Error> {
    let roles = &alphabet.roles;
    for key in roles.keys().filter(|&key| domains.of(key).value_use == ValueUse::Ignored) {
        let Some(name) = domains.columns[key.index()].first() else { continue };
        let name = shortened(name);
        sink.note(if roles.has_several_keys() {
            let key = shortened(roles.key_name(key));
            format!("no rule looks at the key `{key}`, so `{name}` is read only for messages")
        } else {
            format!(
                "no rule looks at values, so `{name}` is not read: the rules are about the whole log, and not about each value"
            )
        })?;
    }
    let columns = Columns::new(alphabet, domains, options)?;
    let mut events = Events::new(alphabet, &columns, options, sink)?;
    let mut lines = Lines::new(input, options.encoding.as_deref(), memory)?;
    let outcome = match &options.regex {
        regex
            if options.rows.is_some()
                && (regex.is_some() || lines.is_xml || options.lacks_header) =>
        {
            Err(rows_need_json().into())
        }
        Some(regex) => plain::read(regex, &mut lines, &mut events),
        None if lines.is_xml => read_xml(&mut lines, memory, &mut events),
        None if options.lacks_header => {
            Table::without_header(&columns, options)?.read(&mut lines, &mut events)
        }
        None => read_any_format(&mut lines, &mut events),
    };
    let summary = events.finish(outcome.is_ok());
    outcome.and(summary)
}

#[cfg(feature = "xes")]
use xes::read as read_xml;

#[cfg(not(feature = "xes"))]
fn read_xml<S: Sink>(_: &mut Lines, _: usize, _: &mut Events<S>) -> Result<(), S::Error> {
    Err(Error::new("the log is XML, and XES needs the feature `xes`").into())
}

fn rows_need_json() -> Error {
    Error::new("there is a path to the rows, but the log is not JSON")
}

/// Reads all rows in the format that the first lines show.
fn read_any_format<S: Sink>(lines: &mut Lines, events: &mut Events<S>) -> Result<(), S::Error> {
    let mut search = HeaderSearch::new(events);
    // These are the lines so far. Above a header they are titles, and in a format without one they
    // are bad rows.
    let mut above: Vec<(u64, Vec<u8>)> = Vec::new();
    let has_room = |above: &[(u64, Vec<u8>)]| {
        above.len() <= MAX_TITLE_LINES
            && above.iter().map(|line| line.1.len()).sum::<usize>() <= MAX_ROW_BYTES
    };
    while let Some(start) = lines.peek()?.filter(|_| has_room(&above)) {
        if foreign::starts_edn(start) {
            return Err(foreign::edn().into());
        }
        if let Some(layout) = json::Layout::of(start, events.options) {
            return json::read(layout, &above, lines, events);
        }
        let Some(line) = lines.next()? else { break };
        let letter = &events.columns.all[0];
        let has_rows = events.options.rows.is_some();
        let prefix = json::prefix(line.bytes, (!has_rows).then_some(letter));
        if prefix.is_some_and(|prefix| !logfmt::has_key(prefix, letter)) {
            above.push((line.number, line.bytes.to_vec()));
            return json::read(json::Layout::Prefixed, &above, lines, events);
        }
        if has_rows {
            above.extend((!is_blank(line.bytes)).then(|| (line.number, line.bytes.to_vec())));
            continue;
        }
        if let Some(table) = search.feed(line)? {
            let header = table.header_line();
            if let count @ 1.. = above.iter().filter(|title| title.0 < header).count() {
                let titles = counted(count, "line");
                events.sink.note(format!("skipped {titles} above the header on line {header}"))?;
            }
            return table.read(lines, events);
        }
        if !is_blank(line.bytes) {
            above.push((line.number, line.bytes.to_vec()));
        }
        if logfmt::has_key(line.bytes, &events.columns.all[0]) {
            return logfmt::read(&above, lines, events);
        }
    }
    if events.options.rows.is_some() && !above.is_empty() {
        return Err(rows_need_json().into());
    }
    if 2 * above.iter().filter(|line| logfmt::is_all_pairs(&line.1)).count() > above.len() {
        return logfmt::read(&above, lines, events);
    }
    if above.first().is_some_and(|line| json::prefix(&line.1, None).is_some()) {
        return json::read(json::Layout::Prefixed, &above, lines, events);
    }
    match search.failure() {
        None if above.is_empty() => Ok(()),
        failure => Err(failure.unwrap_or_else(|| Error::new("the log has no header")).into()),
    }
}
