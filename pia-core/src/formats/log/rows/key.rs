//! Finds a column in rows that each name their own fields.
//!
//! A key that only resembles the column's name may be its spelling in this log, or in a part of it:
//! `caseId` for `case_id`. It may also be another field: `_id` beside `id`. Two such keys are taken for
//! different fields if one row has both, or if they differ in the marks at their ends. Whichever row
//! shows that, no verdict rests on having taken one for the other.

use super::column::Column;
use crate::base::wording::shortened;
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::text::decoded;

/// The most spellings that are remembered of one key.
const MAX_SPELLINGS: usize = 32;

pub(super) struct KeyFinder {
    pub(super) column: Column,
    /// The spellings that were taken, each with its first line.
    taken: Vec<(Box<[u8]>, u64)>,
    /// The keys that resemble the column's name, but are other fields since they shared a row with
    /// a key in `taken`.
    others: Vec<Box<[u8]>>,
    /// The notes on what was assumed, which the reader has not yet passed on.
    pub(super) notes: Vec<String>,
}

impl KeyFinder {
    pub(super) fn new(column: Column) -> KeyFinder {
        KeyFinder { column, taken: Vec::new(), others: Vec::new(), notes: Vec::new() }
    }

    /// The place of the column's key among the keys of a row, if the row has it.
    #[inline]
    pub(super) fn find(
        &mut self,
        line: u64,
        keys: &[impl AsRef<[u8]>],
    ) -> Result<Option<usize>, Error> {
        let mut alike = (0..keys.len()).filter(|&at| self.column.resembles(keys[at].as_ref()));
        match (alike.next(), alike.next()) {
            (None, _) => Ok(None),
            (Some(place), None) if self.has_taken(keys[place].as_ref()) => Ok(Some(place)),
            _ => self.choose(line, &keys.iter().map(AsRef::as_ref).collect::<Vec<_>>()),
        }
    }

    fn has_taken(&self, key: &[u8]) -> bool {
        self.taken.iter().any(|(taken, _)| **taken == *key)
    }

    #[cold]
    fn choose(&mut self, line: u64, keys: &[&[u8]]) -> Result<Option<usize>, Error> {
        // Unlike a column that a header has twice, a key that comes twice spoils only its row.
        let in_row = |error: Error| error.with(Remedy::BadLines).bad_line_if(true);
        let Some(place) = self.column.find(line, keys).map_err(in_row)? else { return Ok(None) };
        let key = keys[place];
        let is_exact = self.column.is_called(key);
        let unlike = self.taken.iter().find(|(taken, _)| marks(taken) != marks(key));
        if !is_exact && (unlike.is_some() || self.others.iter().any(|other| **other == *key)) {
            return Ok(None);
        }
        let beside = keys.iter().filter(|&&other| other != key && self.column.resembles(other));
        let mistaken = self.taken.iter().find(|(taken, _)| beside.clone().any(|o| **o == **taken));
        if let Some((taken, first)) = mistaken.or(unlike) {
            let name = shortened(&self.column.name);
            let taken = shortened(&decoded(taken));
            let cause =
                format!("there is no key `{name}`; line {line} shows that `{taken}` is another");
            return Err(Error::at(*first, cause).with(self.column.remedy));
        }
        for &other in beside {
            if !self.others.iter().any(|known| **known == *other) {
                self.others.push(other.into());
                self.check_spellings(line)?;
            }
        }
        if !self.has_taken(key) {
            self.taken.push((key.into(), line));
            self.check_spellings(line)?;
            if !is_exact {
                let name = shortened(&self.column.name);
                let key = shortened(&decoded(key));
                self.notes.push(format!("took the key `{key}` for `{name}`, first on line {line}"));
            }
        }
        Ok(Some(place))
    }

    fn check_spellings(&self, line: u64) -> Result<(), Error> {
        if self.taken.len() + self.others.len() <= MAX_SPELLINGS {
            return Ok(());
        }
        let name = shortened(&self.column.name);
        Err(Error::at(line, format!("more than {MAX_SPELLINGS} keys resemble `{name}`")))
    }
}

/// The punctuation at the start of a key, and that at its end.
fn marks(key: &[u8]) -> [&[u8]; 2] {
    let key = key.trim_ascii();
    let start = key.iter().take_while(|byte| byte.is_ascii_punctuation()).count();
    let end = key.iter().rev().take_while(|byte| byte.is_ascii_punctuation()).count();
    [&key[..start], &key[key.len() - end..]]
}
