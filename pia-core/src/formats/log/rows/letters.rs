//! Finds the letter that a cell of the letter column stands for.

use rustc_hash::FxHashMap;

use crate::base::wording::{nearest, shortened};
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::text::{decoded, decodings, folded, tidied};
use crate::words::alphabet::{Alphabet, Letter, OTHER};
use crate::words::cells::letter_cells;

/// The most bytes of cells whose letter is remembered. A column of free text has no end of them.
const REMEMBERED: usize = 1 << 20;

/// Maps texts that should match each other to one text.
type Normalize = fn(&str) -> String;

pub(super) struct Letters<'a> {
    alphabet: &'a Alphabet,
    /// The letter of each spelling and name, and the outcome for each other cell that was met while
    /// there was room.
    cells: FxHashMap<Box<[u8]>, Option<Letter>>,
    /// The bytes that those other cells take.
    remembered: usize,
    /// The letters for each text, from the strictest way of matching to the loosest.
    tables: Vec<(Normalize, FxHashMap<String, Vec<Letter>>)>,
}

impl<'a> Letters<'a> {
    pub(super) fn new(alphabet: &'a Alphabet) -> Letters<'a> {
        type Text = fn(&Alphabet, Letter) -> &str;
        let (spelling, name): (Text, Text) = (Alphabet::spelling_at, Alphabet::name_at);
        let table = |normalize: Normalize, text: Text| {
            let mut table = FxHashMap::<_, Vec<_>>::default();
            for letter in alphabet.indices() {
                table.entry(normalize(text(alphabet, letter))).or_default().push(letter);
            }
            // A letter that is spelled as a space is not what an empty cell means.
            table.remove("");
            (normalize, table)
        };
        let tidied = |text: &str| tidied(text).into_owned();
        let exact = |text: Text| {
            alphabet.indices().map(move |l| (text(alphabet, l).as_bytes().into(), Some(l)))
        };
        let escaped = letter_cells(alphabet).into_iter().zip(alphabet.indices());
        let escaped = escaped.map(|(cell, letter)| (cell.into_bytes().into(), Some(letter)));
        let mut tables = vec![table(tidied, spelling), table(tidied, name)];
        // Where every text is some letter, `pay` is another activity than `Pay`.
        if alphabet.letter(OTHER).is_none() {
            tables.extend([table(folded, spelling), table(folded, name)]);
        }
        Letters {
            alphabet,
            // Spellings come last, to win over an equal name of another letter.
            cells: escaped.chain(exact(name)).chain(exact(spelling)).collect(),
            remembered: 0,
            tables,
        }
    }

    /// The cell's letter, if it has one.
    #[inline]
    pub(super) fn of(&mut self, line: u64, cell: &[u8]) -> Result<Option<Letter>, Error> {
        match self.cells.get(cell) {
            Some(&letter) => Ok(letter),
            None => self.match_loosely(line, cell),
        }
    }

    #[cold]
    fn match_loosely(&mut self, line: u64, cell: &[u8]) -> Result<Option<Letter>, Error> {
        // Bytes of a code page are rarely UTF-8 by chance, so other decodings come second.
        let utf8: Vec<_> = str::from_utf8(cell).into_iter().map(Into::into).collect();
        let all: Vec<_> = decodings(cell).collect();
        let mut found = Vec::new();
        for texts in [utf8, all] {
            for (normalize, table) in &self.tables {
                if found.is_empty() {
                    found.extend(
                        texts.iter().filter_map(|text| table.get(&normalize(text))).flatten(),
                    );
                }
            }
        }
        let letter: Option<Letter> = found.first().copied();
        if let Some((one, &other)) = letter.zip(found.iter().find(|&&other| Some(other) != letter))
        {
            let [one, other] = [one, other].map(|letter| self.alphabet.name_at(letter));
            let cause = format!("`{}` could be `{one}` or `{other}`", shortened(&decoded(cell)));
            return Err(with_encoding(cell, line, cause));
        }
        if self.remembered < REMEMBERED {
            self.remembered += 32 + cell.len();
            self.cells.insert(cell.into(), letter);
        }
        Ok(letter)
    }

    /// The letter that an unknown one may be a slip for.
    pub(super) fn nearest(&self, text: &str) -> Option<&'a str> {
        // Nobody has asked for these guesses, so they must be good ones.
        let is_close = |meant: &&str| strsim::osa_distance(&folded(text), &folded(meant)) <= 2;
        nearest_letter(self.alphabet, text).filter(is_close)
    }

    pub(super) fn unknown(&self, line: u64, cell: &[u8]) -> Error {
        let cause = match &*tidied(&decoded(cell)) {
            "" => "the letter is empty".to_owned(),
            text => unknown_letter(self.alphabet, text),
        };
        let error = with_encoding(cell, line, cause);
        if error.remedy().is_some() { error } else { error.with(Remedy::UnknownLetters) }
    }
}

fn with_encoding(cell: &[u8], line: u64, cause: String) -> Error {
    match str::from_utf8(cell) {
        Ok(_) => Error::at(line, cause),
        Err(_) => Error::at(line, cause + " (the cell is not UTF-8)").with(Remedy::Encoding),
    }
}

fn nearest_letter<'a>(alphabet: &'a Alphabet, text: &str) -> Option<&'a str> {
    let known = alphabet.indices().flat_map(|l| [alphabet.spelling_at(l), alphabet.name_at(l)]);
    // Any two single characters are one slip apart.
    nearest(text, known).filter(|_| text.chars().count() > 1)
}

/// Names the nearest letter, or the first few if none is near.
pub(super) fn unknown_letter(alphabet: &Alphabet, text: &str) -> String {
    const LISTED: usize = 8;
    let cause = format!("`{}` is not a letter of `{}`", shortened(text), alphabet.name());
    if let Some(meant) = nearest_letter(alphabet, text) {
        return format!("{cause}; did you mean `{meant}`?");
    }
    let listed = alphabet.indices().take(LISTED).map(|l| format!("`{}`", alphabet.spelling_at(l)));
    let more = (alphabet.len() > LISTED).then(|| "…".to_owned());
    format!("{cause} ({})", listed.chain(more).collect::<Vec<_>>().join(", "))
}
