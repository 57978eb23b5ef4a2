//! Regular expressions whose letters are written as in a word, and which see every letter.

use super::fault::Fault;
use super::finite::Finite;
use super::lexer::{Dialect, Lexer, Member, Set, Token, Word};
use super::thompson::thompson;
use crate::base::budget::Meter;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::text::Lexicon;

pub(crate) fn finite(alphabet: &Alphabet, text: &str, meter: &mut Meter) -> Result<Finite, Fault> {
    let lexicon = Lexicon::new(alphabet);
    let lexer = lexer(alphabet, &lexicon, text);
    let finite = thompson(lexer, |set, meter| letters(alphabet, &lexicon, &set, meter), meter)?;
    Ok(Finite { named: vec![true; alphabet.len()], ..finite })
}

/// The position of each plain `^` and `$` that is read as a letter, up to the first fault.
pub(crate) fn false_anchors(alphabet: &Alphabet, text: &str) -> Vec<usize> {
    let lexicon = Lexicon::new(alphabet);
    let mut lexer = lexer(alphabet, &lexicon, text);
    let mut positions = Vec::new();
    while let Ok(Some((position, token))) = lexer.next() {
        if let Token::OneOf(Set { members, .. }) = token
            && let [Member::Word(word)] = &members[..]
            && word.span == (position..position + 1)
            && matches!(word.text.as_str(), "^" | "$")
            && lexicon.letter(&word.text).is_some()
        {
            positions.push(position);
        }
    }
    positions
}

fn lexer<'a>(alphabet: &Alphabet, lexicon: &'a Lexicon<'a>, text: &str) -> Lexer<'a> {
    match alphabet.spelled_by_characters() {
        true => Lexer::new(Dialect::Characters(lexicon), text),
        false => Lexer::new(Dialect::Spellings, text),
    }
}

fn letters(
    alphabet: &Alphabet,
    lexicon: &Lexicon,
    set: &Set,
    meter: &mut Meter,
) -> Result<Vec<Letter>, Fault> {
    let letter = |word: &Word| {
        let unknown =
            || Fault::Text(word.span.clone(), word.explained(lexicon.no_letter(&word.text)));
        lexicon.letter(&word.text).ok_or_else(unknown)
    };
    let mut listed = Vec::new();
    for member in &set.members {
        match member {
            Member::Word(word) => listed.push(letter(word)?),
            Member::Range(first, last) => {
                meter.spend(alphabet.len())?;
                let range =
                    alphabet.spelling_at(letter(first)?)..=alphabet.spelling_at(letter(last)?);
                if range.is_empty() {
                    let cause = "this range runs backwards".to_owned();
                    return Err(Fault::Text(first.span.start..last.span.end, cause));
                }
                listed.extend(
                    alphabet.indices().filter(|&l| range.contains(&alphabet.spelling_at(l))),
                );
            }
            Member::Class(contains) => {
                meter.spend(alphabet.len())?;
                let inside =
                    |&letter: &Letter| alphabet.spelling_at(letter).parse().is_ok_and(contains);
                listed.extend(alphabet.indices().filter(inside));
            }
        }
        // Ranges and classes can list a letter any number of times.
        if listed.len() > 2 * alphabet.len() {
            listed.sort_unstable();
            listed.dedup();
        }
    }
    Ok(set.select(listed, alphabet.indices(), meter)?)
}
