//! logfmt: `key=value` pairs with spaces between them. Other words on a line are passed over.

use super::column::Column;
use super::comment::{COMMENT, is_comment};
use super::events::{Events, Sink};
use super::key::KeyFinder;
use super::lines::Lines;
use super::record::{Cell, Record};
use crate::formats::log::error::Error;
use crate::formats::log::text::is_blank;

pub(super) fn has_key(line: &[u8], column: &Column) -> bool {
    let is_its = |key: &&[u8]| column.resembles(key);
    !is_comment(line) && Pairs::parse(line).is_ok_and(|pairs| pairs.keys.iter().any(is_its))
}

pub(super) fn is_all_pairs(line: &[u8]) -> bool {
    Pairs::parse(line).is_ok_and(|pairs| pairs.other_words == 0)
}

/// `above` are the lines that have been read already.
pub(super) fn read<S: Sink>(
    above: &[(u64, Vec<u8>)],
    lines: &mut Lines,
    events: &mut Events<S>,
) -> Result<(), S::Error> {
    let columns = events.columns;
    let mut keys: Vec<KeyFinder> =
        columns.all.iter().map(|c| KeyFinder::new(Column::new(&c.name, c.remedy))).collect();
    let mut read_line = |line: u64, bytes: &[u8]| {
        if is_comment(bytes) {
            events.remarks.add(&COMMENT, line);
        } else if !is_blank(bytes) {
            match Pairs::parse(bytes) {
                Ok(pairs) => events.row(line, &mut LogfmtRow { line, pairs, keys: &mut keys })?,
                Err(cause) => events.fault(Error::bad_line(line, cause))?,
            }
        }
        keys.iter_mut().flat_map(|key| key.notes.drain(..)).try_for_each(|n| events.sink.note(n))
    };
    above.iter().try_for_each(|(line, bytes)| read_line(*line, bytes))?;
    while let Some(line) = lines.next()? {
        read_line(line.number, line.bytes)?;
    }
    Ok(())
}

#[derive(Default)]
struct Pairs<'a> {
    keys: Vec<&'a [u8]>,
    /// The value of each key, still with its quotes.
    values: Vec<&'a [u8]>,
    other_words: usize,
}

impl<'a> Pairs<'a> {
    fn parse(line: &'a [u8]) -> Result<Pairs<'a>, &'static str> {
        let mut pairs = Pairs::default();
        let mut rest = line.trim_ascii();
        while !rest.is_empty() {
            let len =
                rest.iter().take_while(|b| !b"=\"".contains(b) && !b.is_ascii_whitespace()).count();
            let is_pair = len > 0 && rest.get(len) == Some(&b'=');
            let (key, word) = rest.split_at(if is_pair { len + 1 } else { 0 });
            let (value, after) = word.split_at(word_len(word)?);
            if is_pair && !after.first().is_none_or(u8::is_ascii_whitespace) {
                return Err("a value goes on after its closing quote");
            } else if is_pair {
                pairs.keys.push(&key[..len]);
                pairs.values.push(value);
            } else {
                pairs.other_words += 1;
            }
            rest = after.trim_ascii_start();
        }
        if pairs.keys.is_empty() {
            Err("there is no `key=value`, unlike on other lines")
        } else {
            Ok(pairs)
        }
    }
}

/// The length of the first word, which ends at a space or with its closing quote.
fn word_len(bytes: &[u8]) -> Result<usize, &'static str> {
    if !bytes.starts_with(b"\"") {
        return Ok(bytes.iter().take_while(|byte| !byte.is_ascii_whitespace()).count());
    }
    let mut len = 1;
    loop {
        match bytes.get(len).ok_or("a value opens with a quote that is not closed")? {
            b'"' => return Ok(len + 1),
            b'\\' => len += 2,
            _ => len += 1,
        }
    }
}

/// Escapes are those of JSON. A value with any other stays as it is written.
fn unquoted(value: &[u8]) -> Cell<'_> {
    let [b'"', inner @ .., b'"'] = value else { return value.into() };
    let unescaped = inner.contains(&b'\\').then(|| serde_json::from_slice::<String>(value).ok());
    unescaped.flatten().map_or(inner.into(), |text| text.into_bytes().into())
}

struct LogfmtRow<'a, 'b> {
    line: u64,
    pairs: Pairs<'a>,
    /// There is one finder for each column that is needed.
    keys: &'b mut [KeyFinder],
}

impl<'a> Record<'a> for LogfmtRow<'a, '_> {
    fn cell(&mut self, column: usize) -> Result<Option<Cell<'a>>, Error> {
        let place = self.keys[column].find(self.line, &self.pairs.keys)?;
        Ok(place.map(|place| unquoted(self.pairs.values[place])))
    }

    fn field(&self, place: usize) -> Option<(&[u8], Cell<'a>)> {
        Some((self.pairs.keys.get(place)?, unquoted(self.pairs.values[place])))
    }
}
