//! Stored patterns: a deterministic automaton, with a column for each group of letters.

use serde::{Deserialize, Serialize};

use crate::formats::print::machine::written_start;
use crate::model::matcher::Matcher;
use crate::model::regular::Finite;
use crate::words::alphabet::{Alphabet, Letter};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a pattern")]
pub(super) struct StoredPattern {
    /// The letters of each column of the transition table.
    columns: Vec<Vec<u16>>,
    start: usize,
    accepting: Vec<usize>,
    /// The transition table: `next[state][column]` is the state after a letter of that column.
    next: Vec<Vec<usize>>,
}

impl StoredPattern {
    pub(super) fn new(matcher: &Matcher) -> StoredPattern {
        let mut columns = vec![Vec::new(); matcher.width - 1];
        for letter in matcher.named() {
            columns[usize::from(matcher.columns[letter.index()]) - 1].push(letter.0);
        }
        let accepting = matcher.states().filter(|&state| matcher.accepts(state));
        let rows = matcher.table.chunks(matcher.width);
        StoredPattern {
            columns,
            start: written_start(matcher).index(),
            accepting: accepting.map(|state| state.index()).collect(),
            next: rows.map(|row| row[1..].iter().map(|to| to.index()).collect()).collect(),
        }
    }

    /// The canonical matcher. It is made over the columns, so a column of many letters costs little.
    pub(super) fn checked(self, alphabet: &Alphabet) -> Result<Matcher, String> {
        let width = self.columns.len();
        let group_of = self.groups(alphabet)?;
        let states = self.next.len();
        let mut mentioned = self.next.iter().flatten().chain(&self.accepting).chain([&self.start]);
        if let Some(state) = mentioned.find(|&&state| state >= states) {
            return Err(format!("state {state} does not exist"));
        }
        let mut finite = Finite {
            named: vec![true; width],
            start: self.start,
            accepting: vec![false; states],
            transitions: Vec::new(),
        };
        self.accepting.iter().for_each(|&state| finite.accepting[state] = true);
        for (from, row) in self.next.iter().enumerate() {
            if row.len() != width {
                return Err(format!("state {from} has {} targets for {width} columns", row.len()));
            }
            let groups = self.columns.iter().map(|letters| group_of[usize::from(letters[0])]);
            finite.transitions.extend(groups.zip(row).map(|(group, &to)| (from, group, to)));
        }
        let small = finite.matcher().map_err(|error| error.to_string())?;
        let column = |group: &Option<Letter>| group.map_or(0, |g| small.columns[g.index()]);
        let accepting: Vec<bool> = small.states().map(|state| small.accepts(state)).collect();
        Ok(Matcher::new(group_of.iter().map(column).collect(), small.table.clone(), &accepting))
    }

    /// For each letter, the index of its column when the columns are ordered by their lowest
    /// letters.
    fn groups(&self, alphabet: &Alphabet) -> Result<Vec<Option<Letter>>, String> {
        let mut columns: Vec<&Vec<u16>> = self.columns.iter().collect();
        columns.sort_by_cached_key(|letters| letters.iter().min().copied());
        let mut group_of = vec![None; alphabet.len()];
        for (group, letters) in columns.into_iter().enumerate() {
            if letters.is_empty() {
                return Err("a column has no letter".to_owned());
            }
            for &letter in letters {
                let fault = match group_of.get_mut(usize::from(letter)) {
                    None => "does not exist",
                    Some(Some(_)) => "comes twice",
                    Some(place) => {
                        *place = Some(Letter::at(group));
                        continue;
                    }
                };
                return Err(format!("letter {letter} {fault}"));
            }
        }
        Ok(group_of)
    }
}
