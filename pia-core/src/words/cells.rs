//! Letters as the cells of a table.

use super::alphabet::Alphabet;
use super::text::Lexicon;
use crate::base::escape;

/// For each letter, the cell that stands for it in a table that is safe to show and to open in a
/// spreadsheet. Mostly that is its spelling. No cell is the name or spelling of another letter.
pub fn letter_cells(alphabet: &Alphabet) -> Vec<String> {
    let lexicon = Lexicon::new(alphabet);
    let cell = |letter| {
        let mut cell = escape::spreadsheet(alphabet.spelling_at(letter)).into_owned();
        while lexicon.letter(&cell).is_some_and(|other| other != letter) {
            cell.insert(0, '\'');
        }
        cell
    };
    alphabet.indices().map(cell).collect()
}
