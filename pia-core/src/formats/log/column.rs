//! Finding a column among the names of a header or the keys of an object.

use super::text::{folded, readings, trimmed};
use super::{Error, Remedy};
use crate::base::wording::{nearest, shortened};

/// A column that the user asked for.
pub(super) struct Column<'a> {
    pub(super) name: &'a str,
    pub(super) remedy: Remedy,
}

/// The same for `case_id`, `Case ID` and `caseId`.
fn letters_and_digits(name: &str) -> String {
    let mut name = folded(name);
    name.retain(char::is_alphanumeric);
    name
}

impl Column<'_> {
    /// The place of the name that is the column's, or else of the one that is nearly so.
    pub(super) fn find(
        &self,
        line: u64,
        names: &[impl AsRef<[u8]>],
    ) -> Result<Option<usize>, Error> {
        let only = |is_it: &dyn Fn(&[u8]) -> bool| {
            let mut places = (0..names.len()).filter(|&place| is_it(names[place].as_ref()));
            match (places.next(), places.next()) {
                (Some(first), Some(second)) => {
                    let name = shortened(self.name);
                    let first = first + 1;
                    let second = second + 1;
                    Err(Error::at(line, format!("columns {first} and {second} are both `{name}`")))
                }
                (place, _) => Ok(place),
            }
        };
        if let Some(place) = only(&|name| name.trim_ascii() == self.name.as_bytes())? {
            return Ok(Some(place));
        }
        let wanted = letters_and_digits(self.name);
        only(&|name| {
            readings(name).any(|name| match &*wanted {
                "" => trimmed(&name) == self.name,
                wanted => letters_and_digits(&name) == wanted,
            })
        })
    }

    /// The error for a header or an object that lacks it. `noun` is `column` or `key`.
    pub(super) fn missing(&self, line: u64, noun: &str, names: &[String]) -> Error {
        const LISTED: usize = 12;
        let mut cause = format!("there is no {noun} `{}`", shortened(self.name));
        let names: Vec<&str> = names.iter().map(|n| trimmed(n)).filter(|n| !n.is_empty()).collect();
        if !names.is_empty() {
            let listed = names.iter().take(LISTED).map(|name| format!("`{}`", shortened(name)));
            let more = (names.len() > LISTED).then(|| "…".to_owned());
            cause += &format!(" among {}", listed.chain(more).collect::<Vec<_>>().join(", "));
        }
        if let Some(meant) = nearest(self.name, names) {
            cause += &format!("; did you mean `{}`?", shortened(meant));
        }
        Error::at(line, cause).with(self.remedy)
    }
}
