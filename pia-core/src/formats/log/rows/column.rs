//! The columns that a log is read for, and finding one among the names of a header or an object.

use std::ops::Range;

use crate::base::wording::{nearest, shortened};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::Options;
use crate::formats::log::text::{decoded, decodings, folded, trimmed};

/// The columns that are needed. `all` has the letter's, then the value's, then those to sort by,
/// and each range indexes it.
pub(super) struct Columns {
    pub(super) all: Vec<Column>,
    pub(super) letter: Range<usize>,
    /// This range is empty if the formula ignores values.
    pub(super) value: Range<usize>,
    pub(super) sort: Range<usize>,
}

impl Columns {
    pub(super) fn new(options: &Options, reads_values: bool) -> Columns {
        let mut all = Vec::new();
        let mut add = |names: &[String], usual: Option<&str>, remedy| {
            let start = all.len();
            all.extend(names.iter().map(|name| Column::new(name, remedy)));
            let usual = usual.filter(|_| names.is_empty());
            all.extend(usual.map(|name| Column { is_default: true, ..Column::new(name, remedy) }));
            start..all.len()
        };
        let letter = add(&options.letter_columns, Some("letter"), Remedy::LetterColumn);
        let value = if reads_values {
            add(&options.value_columns, Some("value"), Remedy::ValueColumn)
        } else {
            letter.end..letter.end
        };
        let sort = add(&options.sort_columns, None, Remedy::SortColumn);
        Columns { all, letter, value, sort }
    }
}

pub(super) struct Column {
    pub(super) name: String,
    /// The [`letters_and_digits`] of the name.
    bare: String,
    pub(super) remedy: Remedy,
    /// Whether this is a default column, which the user has not named.
    pub(super) is_default: bool,
}

/// Maps `case_id`, `Case ID` and `caseId` to one text.
fn letters_and_digits(name: &str) -> String {
    let mut name = folded(name);
    name.retain(char::is_alphanumeric);
    name
}

impl Column {
    pub(super) fn new(name: &str, remedy: Remedy) -> Column {
        Column { name: name.to_owned(), bare: letters_and_digits(name), remedy, is_default: false }
    }

    /// The name that process mining has for this column, if it is a default one.
    pub(super) fn standard_name(&self) -> Option<&'static str> {
        let is_letter = self.remedy == Remedy::LetterColumn;
        self.is_default.then_some(if is_letter { "concept:name" } else { "case:concept:name" })
    }

    pub(super) fn is_called(&self, name: &[u8]) -> bool {
        name.trim_ascii() == self.name.as_bytes()
    }

    /// Whether the name is the column's, but for letter case, spaces and punctuation.
    #[inline]
    pub(super) fn resembles(&self, name: &[u8]) -> bool {
        if self.bare.is_empty() {
            decodings(name).any(|name| trimmed(&name) == self.name)
        } else if name.is_ascii() {
            let bare = name.iter().filter(|byte| byte.is_ascii_alphanumeric());
            bare.map(u8::to_ascii_lowercase).eq(self.bare.bytes())
        } else {
            decodings(name).any(|name| letters_and_digits(&name) == self.bare)
        }
    }

    /// The place of the name that is the column's, or else of the one that resembles it.
    pub(super) fn find(
        &self,
        line: u64,
        names: &[impl AsRef<[u8]>],
    ) -> Result<Option<usize>, Error> {
        let only = |is_it: fn(&Column, &[u8]) -> bool| {
            let mut places = (0..names.len()).filter(|&place| is_it(self, names[place].as_ref()));
            match (places.next(), places.next()) {
                (Some(first), Some(second)) => {
                    let name = shortened(&self.name);
                    let first = first + 1;
                    let second = second + 1;
                    Err(Error::at(line, format!("columns {first} and {second} are both `{name}`")))
                }
                (place, _) => Ok(place),
            }
        };
        only(Column::is_called)?.map_or_else(|| only(Column::resembles), |place| Ok(Some(place)))
    }

    /// The error for a header or a row that lacks it. `noun` is such as `column` or `key`.
    pub(super) fn missing(&self, line: u64, noun: &str, names: &[impl AsRef<[u8]>]) -> Error {
        const LISTED: usize = 12;
        let mut cause = format!("there is no {noun} `{}`", shortened(&self.name));
        let names: Vec<_> = names.iter().map(|name| decoded(name.as_ref())).collect();
        let names: Vec<&str> = names.iter().map(|n| trimmed(n)).filter(|n| !n.is_empty()).collect();
        if !names.is_empty() {
            let listed = names.iter().take(LISTED).map(|name| format!("`{}`", shortened(name)));
            let more = (names.len() > LISTED).then(|| "…".to_owned());
            cause += &format!(" among {}", listed.chain(more).collect::<Vec<_>>().join(", "));
        }
        if let Some(meant) = nearest(&self.name, names) {
            cause += &format!("; did you mean `{}`?", shortened(meant));
        }
        Error::bad_line(line, cause).with(self.remedy)
    }
}
