//! Counts what is skipped or assumed, for the notes at the end.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::letters::Letters;
use crate::base::wording::{counted, shortened};
use crate::formats::log::error::Error;
use crate::formats::log::text::cell_text;

/// Something that may happen to many rows. Each is a `static`, and known by its address.
pub(super) struct Remark {
    /// Words the note, given the count and the first line.
    pub(super) wording: fn(usize, u64) -> String,
    /// Whether such a line might have been an event.
    pub(super) loses_row: bool,
}

/// Each remark that was made, with its count and first line.
#[derive(Default)]
pub(super) struct Remarks(Vec<(&'static Remark, usize, u64)>);

impl Remarks {
    pub(super) fn add(&mut self, remark: &'static Remark, line: u64) {
        match self.0.iter_mut().find(|made| std::ptr::eq(made.0, remark)) {
            Some(made) => made.1 += 1,
            None => self.0.push((remark, 1, line)),
        }
    }

    /// The notes of those remarks whose `loses_row` equals `lost`.
    pub(super) fn notes(&self, lost: bool) -> impl Iterator<Item = String> {
        let chosen = self.0.iter().filter(move |made| made.0.loses_row == lost);
        chosen.map(|&(remark, count, line)| (remark.wording)(count, line))
    }
}

#[derive(Default)]
pub(super) struct BadLines {
    count: usize,
    first: Vec<Error>,
}

impl BadLines {
    const LISTED: usize = 3;

    pub(super) fn add(&mut self, error: Error) {
        self.count += 1;
        if self.count <= Self::LISTED {
            self.first.push(error);
        }
    }

    pub(super) fn note(&self) -> Option<String> {
        let more = (self.count > Self::LISTED).then(|| "…".to_owned());
        let listed: Vec<String> = self.first.iter().map(Error::to_string).chain(more).collect();
        let lines = counted(self.count, "bad line");
        (self.count > 0).then(|| format!("skipped {lines}: {}", listed.join("; ")))
    }
}

#[derive(Default)]
pub(super) struct UnknownLetters {
    rows: usize,
    /// The first unknown letter and its line, as the note cites them.
    first: String,
    counts: FxHashMap<Box<[u8]>, usize>,
}

impl UnknownLetters {
    /// The most different cells that are counted, since a column of free text has no end of them.
    const COUNTED: usize = 1000;
    const LONGEST: usize = 256;
    const LISTED: usize = 12;

    pub(super) fn add(&mut self, line: u64, cell: &[u8]) {
        let cell = &cell[..cell.len().min(Self::LONGEST)];
        if self.rows == 0 {
            self.first = format!("`{}` on line {line}", shortened(&cell_text(cell)));
        }
        self.rows += 1;
        if let Some(count) = self.counts.get_mut(cell) {
            *count += 1;
        } else if self.counts.len() < Self::COUNTED {
            self.counts.insert(cell.into(), 1);
        }
    }

    /// How many rows there were, and with which letters. Likely slips come first, and then the most
    /// frequent.
    pub(super) fn summary(&self, letters: &Letters) -> Option<(String, String)> {
        let mut all: Vec<_> = self
            .counts
            .iter()
            .map(|(cell, &count)| {
                let text = cell_text(cell);
                let meant = letters.nearest(&text);
                (meant.is_none(), Reverse(count), text, meant)
            })
            .collect();
        all.sort_unstable();
        let mut details = format!("first {}", self.first);
        if all.len() > 1 || all.first()?.3.is_some() {
            let listed = all.iter().take(Self::LISTED).map(|(_, Reverse(count), text, meant)| {
                let like = meant.map(|meant| format!(", like `{}`", shortened(meant)));
                format!("`{}` ({count}{})", shortened(text), like.unwrap_or_default())
            });
            let more = (all.len() > Self::LISTED).then(|| "…".to_owned());
            details += &format!(": {}", listed.chain(more).collect::<Vec<_>>().join(", "));
        }
        Some((counted(self.rows, "row"), details))
    }
}
