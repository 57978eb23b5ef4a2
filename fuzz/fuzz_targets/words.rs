//! Words and data words: they survive printing, and values are ranked as integers are.
//!
//! The input's first line is the alphabet, such as `Open=o,Close`. A name that starts with `?` is
//! keyless, and one that starts with `!` resets. The rest is the text.

#![no_main]

use libfuzzer_sys::fuzz_target;
use pia_core::{Alphabet, DataWord, Letter, Role, json};

fuzz_target!(|bytes: &[u8]| {
    let Ok(input) = str::from_utf8(bytes) else { return };
    let Some((letters, text)) = input.split_once('\n') else { return };
    let letters = letters.split(',').map(|both| both.split_once('=').unwrap_or((both, both)));
    let Ok(alphabet) = Alphabet::with_spellings("L", letters) else { return };
    let marked = |mark: char| -> Vec<Letter> {
        alphabet.letters().filter(|letter| alphabet.name_of(letter).starts_with(mark)).collect()
    };
    let keyless = marked('?');
    let resets = marked('!');
    let all_keyed = keyless.is_empty() && resets.is_empty();
    let alphabet = alphabet.with_role(keyless, Role::Keyless).with_role(resets, Role::Reset);
    match alphabet.parse_word(text) {
        Ok(word) => assert_word_survives(&alphabet, &word),
        Err(error) => assert!(error.position() < text.chars().count(), "{error}"),
    }
    match alphabet.parse_data_word(text) {
        Ok(word) => {
            if all_keyed {
                assert_ranked(&word, text);
            }
            assert_data_word_survives(&alphabet, &word);
        }
        Err(error) => assert!(error.position() < text.split_whitespace().count(), "{error}"),
    }
    // Some words may be the reading of no text, so the bytes also pick letters directly.
    let letters: Vec<Letter> = alphabet.letters().collect();
    let events = text.bytes().take(8).map(|byte| (letters[byte as usize % letters.len()], byte));
    let word = DataWord::new(events);
    assert_word_survives(&alphabet, &word.letters().copied().collect::<Vec<_>>());
    // Reading takes the values off the events that have none.
    let read = json::read_data_word(&alphabet, &json::write_data_word(&alphabet, &word)).unwrap();
    assert!(read.letters().eq(word.letters()) && (!all_keyed || read == word));
    assert_data_word_survives(&alphabet, &read);
});

/// Words have no quotes: `a b` cannot stand both for a letter `a b` and for `a` and then `b`. So
/// text is sure to tell letters apart only if each has a spelling or a name that is one token.
fn has_tokens(alphabet: &Alphabet) -> bool {
    alphabet.letters().all(|letter| {
        [alphabet.spelling_of(&letter), alphabet.name_of(&letter)].iter().any(|text| {
            !text.contains(char::is_whitespace) && alphabet.letter(text) == Some(letter)
        })
    })
}

fn assert_word_survives(alphabet: &Alphabet, word: &[Letter]) {
    assert_eq!(json::read_word(alphabet, &json::write_word(alphabet, word)).as_deref(), Ok(word));
    if has_tokens(alphabet) {
        assert_eq!(alphabet.parse_word(&alphabet.format_word(word)).as_deref(), Ok(word));
    }
}

fn assert_data_word_survives(alphabet: &Alphabet, word: &DataWord) {
    let document = json::write_data_word(alphabet, word);
    assert_eq!(json::read_data_word(alphabet, &document).as_ref(), Ok(word));
    if has_tokens(alphabet) {
        assert_eq!(alphabet.parse_data_word(&alphabet.format_data_word(word)).as_ref(), Ok(word));
    }
}

fn assert_ranked(word: &DataWord, text: &str) {
    let value = |event: &str| event.rsplit_once(':')?.1.parse::<i128>().ok();
    let values: Option<Vec<i128>> = text.split_whitespace().map(value).collect();
    if let Some(values) = values.filter(|values| values.len() == word.len()) {
        assert_eq!(*word, DataWord::new(word.letters().copied().zip(values)));
    }
}
