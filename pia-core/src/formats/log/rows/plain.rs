//! Plain text, in which a regular expression finds the rows and their cells.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::WINDOWS_1252;
use regex::{CaptureLocations, Regex};

use super::column::Columns;
use super::events::{Events, Sink};
use super::lines::Lines;
use super::record::{Cell, Record};
use super::tally::Remark;
use crate::base::wording::{counted, shortened};
use crate::formats::log::error::Error;
use crate::formats::log::text::is_blank;

static NO_MATCH: Remark = Remark {
    wording: |count, line| {
        format!(
            "skipped {} that the regex does not match, first line {line}",
            counted(count, "line")
        )
    },
    loses_row: true,
};

static FURTHER_MATCH: Remark = Remark {
    wording: |count, line| {
        let lines = counted(count, "line");
        format!("took only the first match in {lines} with several, first on line {line}")
    },
    loses_row: false,
};

static NOT_UTF_8: Remark = Remark {
    wording: |count, line| {
        let lines = counted(count, "line");
        format!(
            "read {lines} in the encoding windows-1252 where a byte is not UTF-8, first on line {line}"
        )
    },
    loses_row: false,
};

pub(super) fn read<S: Sink>(
    pattern: &str,
    lines: &mut Lines,
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    let regex = Regex::new(pattern)
        .map_err(|cause| Error::new(format!("the regex is not valid: {cause}")))?;
    let names: Vec<&str> = regex.capture_names().map(Option::unwrap_or_default).collect();
    let groups = groups(&names, events.columns, events.optional_columns())?;
    let mut spans = regex.capture_locations();
    while let Some(line) = lines.next()? {
        // The line is decoded first, since `\S` or `.` would stop at a byte that is not UTF-8.
        let text = decoded_bytewise(line.bytes);
        if matches!(text, Cow::Owned(_)) {
            events.remarks.add(&NOT_UTF_8, line.number);
        }
        let Some(found) = regex.captures_read(&mut spans, &text) else {
            if !is_blank(line.bytes) {
                events.remarks.add(&NO_MATCH, line.number);
            }
            continue;
        };
        if found.end() < text.len() && regex.is_match_at(&text, found.end()) {
            events.remarks.add(&FURTHER_MATCH, line.number);
        }
        events.row(
            line.number,
            &mut Match { text: &text, spans: &spans, names: &names, groups: &groups },
        )?;
    }
    Ok(())
}

/// Reads as Windows-1252 only those bytes that are not UTF-8, so that they change no other field.
fn decoded_bytewise(line: &[u8]) -> Cow<'_, str> {
    str::from_utf8(line).map(Cow::from).unwrap_or_else(|_| {
        let parts = line.utf8_chunks().flat_map(|chunk| {
            [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
        });
        Cow::Owned(parts.collect())
    })
}

/// The index of the regex's group for each column. Only an optional column may have none.
fn groups(
    names: &[&str],
    columns: &Columns,
    optional: Range<usize>,
) -> Result<Vec<Result<usize, Error>>, Error> {
    let groups = columns.all.iter().map(|column| {
        names.iter().position(|&name| !name.is_empty() && name == column.name).ok_or_else(|| {
            let name = shortened(&column.name);
            Error::new(format!("the regex has no group `{name}`, such as `(?<{name}>\\S+)`"))
        })
    });
    let checked = |(column, group)| match group {
        Err(error) if !optional.contains(&column) => Err(error),
        group => Ok(group),
    };
    groups.enumerate().map(checked).collect()
}

struct Match<'a> {
    text: &'a str,
    spans: &'a CaptureLocations,
    /// The name of each group, which is empty if the group has none.
    names: &'a [&'a str],
    groups: &'a [Result<usize, Error>],
}

impl<'a> Match<'a> {
    /// The text of a group, which is empty if the group has no part in the match.
    fn group(&self, group: usize) -> Cell<'a> {
        self.spans
            .get(group)
            .map_or(&[][..], |(start, end)| &self.text.as_bytes()[start..end])
            .into()
    }
}

impl<'a> Record<'a> for Match<'a> {
    fn cell(&mut self, column: usize) -> Result<Option<Cell<'a>>, Error> {
        Ok(Some(self.group(self.groups[column].clone()?)))
    }

    fn field(&self, place: usize) -> Option<(&[u8], Cell<'a>)> {
        let name = self.names.get(place)?;
        Some((name.as_bytes(), if name.is_empty() { Cell::default() } else { self.group(place) }))
    }
}
