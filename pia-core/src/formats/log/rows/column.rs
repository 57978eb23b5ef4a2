//! The columns that a log is read for, and finding one among the names of a header or an object.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::base::wording::{nearest, shortened};
use crate::formats::log::domains::{Domains, Slot};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::{Given, Options};
use crate::formats::log::text::{decoded, decodings, folded, trimmed};
use crate::model::term::ValueUse;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyId;

/// The columns that are needed. `all` has the letter's, then the keys', then those to sort by,
/// and each range indexes it.
pub(super) struct Columns {
    pub(super) all: Vec<Column>,
    pub(super) letter: Range<usize>,
    /// This range is empty if the formula ignores values.
    pub(super) value: Range<usize>,
    pub(super) sort: Range<usize>,
    /// The keys that are read for each letter.
    keys: Vec<Vec<KeyColumns>>,
}

/// The columns of one key of a letter.
pub(super) struct KeyColumns {
    pub(super) key: KeyId,
    pub(super) domain: usize,
    pub(super) columns: Range<usize>,
    /// Whether some rule looks at the key. If not, a row may lack it.
    pub(super) is_needed: bool,
}

impl Columns {
    pub(super) fn new(
        alphabet: &Alphabet,
        domains: &Domains,
        options: &Options,
    ) -> Result<Columns, Error> {
        let roles = &alphabet.roles;
        let mut all: Vec<Column> =
            Column::named_or(&options.letter_columns, "letter", Remedy::LetterColumn);
        let letter = 0..all.len();
        let last_number = all.iter().filter_map(|column| column.name.parse().ok()).max();
        // Without a header, a key's column depends on where its letter lists it.
        let number = |key: KeyId, place: usize| {
            let is_numbered = options.lacks_header
                && roles.has_lists()
                && domains.columns[key.index()].is_empty();
            is_numbered.then(|| last_number.unwrap_or(1_usize).saturating_add(1 + place))
        };
        let mut ranges = BTreeMap::new();
        let mut key_columns = |(place, &Slot { key, domain, .. }): (usize, &Slot)| {
            let number = number(key, place);
            let columns = ranges.entry((key, number)).or_insert_with(|| {
                let start = all.len();
                let usual = number.map_or(roles.key_name(key).to_owned(), |n| n.to_string());
                for column in
                    Column::named_or(&domains.columns[key.index()], &usual, Remedy::ValueColumn)
                {
                    let is_default = column.is_default && !roles.has_lists();
                    all.push(Column {
                        is_default,
                        given: Some(domains.of(key).given.clone()),
                        ..column
                    });
                }
                start..all.len()
            });
            let is_needed = domains.of(key).value_use != ValueUse::Ignored;
            KeyColumns { key, domain, columns: columns.clone(), is_needed }
        };
        let keys = alphabet
            .indices()
            .map(|letter| domains.slots(letter).iter().enumerate().map(&mut key_columns).collect())
            .collect();
        let value = letter.end..all.len();
        all.extend(options.sort_columns.iter().map(|name| Column::new(name, Remedy::SortColumn)));
        let mut columns = Columns { letter, sort: value.end..all.len(), value, all, keys };
        if roles.has_lists() {
            columns.keep_apart(alphabet, domains)?;
        }
        Ok(columns)
    }

    /// Makes sure that no key is read from another's column, or the letter's, by its name alone.
    fn keep_apart(&mut self, alphabet: &Alphabet, domains: &Domains) -> Result<(), Error> {
        let unnamed =
            |own: &&KeyColumns| own.is_needed && domains.columns[own.key.index()].is_empty();
        for own in self.keys.iter().flatten().filter(unnamed) {
            let name = &self.all[own.columns.start].name;
            if self.all[self.letter.clone()].iter().any(|letter| letter.name == *name) {
                let cause =
                    format!("the key `{}` has the name of the column of letters", shortened(name));
                let key = alphabet.roles.key_name(own.key);
                return Err(Error::new(cause).with(Remedy::ValueColumn).with_key(key));
            }
        }
        for index in self.value.clone() {
            let own = &self.all[index];
            let is_alike =
                |other: &Column| other.name != own.name && own.resembles(other.name.as_bytes());
            if self.all[..self.value.end].iter().any(is_alike) {
                self.all[index].bare.clear();
            }
        }
        Ok(())
    }

    /// Whether the rules see the field with this name, as the letter or as a key.
    pub(super) fn is_seen(&self, name: &[u8]) -> bool {
        let keys = self.keys.iter().flatten().filter(|key| key.is_needed);
        let mut seen = self.letter.clone().chain(keys.flat_map(|key| key.columns.clone()));
        seen.any(|column| self.all[column].resembles(name))
    }

    /// The keys that are read for this letter, in the order in which it lists them.
    #[inline]
    pub(super) fn of(&self, letter: Letter) -> &[KeyColumns] {
        &self.keys[letter.index()]
    }
}

#[derive(Clone)]
pub(super) struct Column {
    pub(super) name: String,
    /// The [`letters_and_digits`] of the name. If it is empty, only the name itself matches.
    bare: String,
    pub(super) remedy: Remedy,
    /// Whether this is the column `letter` or `value`, which nobody has named.
    pub(super) is_default: bool,
    /// What the user has said about the order of its cells. It is `None` unless they are values.
    pub(super) given: Option<Given>,
}

/// Maps `case_id`, `Case ID` and `caseId` to one text.
fn letters_and_digits(name: &str) -> String {
    let mut name = folded(name);
    name.retain(char::is_alphanumeric);
    name
}

impl Column {
    pub(super) fn new(name: &str, remedy: Remedy) -> Column {
        let bare = letters_and_digits(name);
        Column { name: name.to_owned(), bare, remedy, is_default: false, given: None }
    }

    /// The columns with these names, or the usual one if there are none.
    fn named_or(names: &[String], usual: &str, remedy: Remedy) -> Vec<Column> {
        if names.is_empty() {
            return vec![Column { is_default: true, ..Column::new(usual, remedy) }];
        }
        names.iter().map(|name| Column::new(name, remedy)).collect()
    }

    /// A column like this one with another name, such as a part of its own.
    pub(super) fn renamed(&self, name: &str) -> Column {
        let bare = if name == self.name { self.bare.clone() } else { letters_and_digits(name) };
        Column { name: name.to_owned(), bare, is_default: false, ..self.clone() }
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
