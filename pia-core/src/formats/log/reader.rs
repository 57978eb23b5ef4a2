//! The one reader of logs: bytes become lines, lines rows, and rows events for a [`Sink`].
//!
//! No stage waits for more input than the row at hand needs, and none keeps past rows.

use std::io::Read;

use super::column::Column;
use super::events::{Events, Sink};
use super::lines::Lines;
use super::table::HeaderSearch;
use super::{Error, Options, Remedy, json_lines, text};
use crate::api::logic::Formula;
use crate::base::wording::counted;
use crate::model::term::ValueUse;

/// The most lines that are not blank and may stand above a table's header.
const MAX_TITLE_LINES: usize = 100;

/// Gives the sink each event in turn. It gets the notes even if the reading ends early.
pub(super) fn read<S: Sink>(
    input: &mut dyn Read,
    formula: &Formula,
    options: &Options,
    sink: &mut S,
) -> Result<(), S::Error> {
    let reads_values = formula.rules.checker().values != ValueUse::Ignored;
    let letter = Column { name: &options.letter_column, remedy: Remedy::LetterColumn };
    let value = Column { name: &options.value_column, remedy: Remedy::ValueColumn };
    let mut events = Events::new(formula.alphabet(), options, sink)?;
    let mut lines = Lines::new(input, options.encoding.as_deref())?;
    let outcome = read_rows(&mut lines, (&letter, reads_values.then_some(&value)), &mut events);
    outcome.and(events.finish())
}

/// Reads all rows in the format that the first lines show.
fn read_rows<S: Sink>(
    lines: &mut Lines,
    columns: (&Column, Option<&Column>),
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    let mut search = HeaderSearch::new(columns.0, columns.1);
    let mut titles = Vec::new();
    // JSON Lines has no header, so anything but a comment above it may be a damaged row.
    let mut first_text = None;
    while let Some((number, line)) = lines.next()? {
        if json_lines::starts_json(line) {
            if let Some(number) = first_text {
                return Err(
                    Error::at(number, "not a JSON object, unlike the lines below it").into()
                );
            }
            let mut reader = json_lines::Reader::new(columns, events);
            reader.read(number, line)?;
            while let Some((number, line)) = lines.next()? {
                reader.read(number, line)?;
            }
            return Ok(reader.finish()?);
        }
        if let Some(table) = search.feed(number, line)? {
            let header = table.header_line();
            if table.separator() == b';' {
                events.sink.expect_decimal_comma();
            }
            if let count @ 1.. = titles.iter().filter(|&&title| title < header).count() {
                events.sink.note(format!(
                    "skipped {} above the header on line {header}",
                    counted(count, "line")
                ))?;
            }
            return table.read(lines, events);
        }
        if !text::is_blank(line) {
            first_text = first_text.or((!json_lines::is_comment(line)).then_some(number));
            titles.push(number);
        }
        if titles.len() > MAX_TITLE_LINES {
            break;
        }
    }
    match search.failure() {
        None if titles.is_empty() => Ok(()),
        failure => Err(failure.unwrap_or_else(|| Error::new("the log has no header")).into()),
    }
}
