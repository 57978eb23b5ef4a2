//! Words and data words as text.

use std::cmp::Reverse;
use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use crate::base::wording::nearest;
use crate::base::wording::shortened;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// A text is not a word or data word of the alphabet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordError {
    position: usize,
    cause: String,
}

impl WordError {
    fn no_event(position: usize, text: &str) -> WordError {
        let cause = format!("expected `letter:integer`, found `{}`", shortened(text));
        WordError { position, cause }
    }

    fn no_letter(position: usize, text: &str) -> WordError {
        WordError { position, cause: format!("`{}` is not a letter", shortened(text)) }
    }

    /// The number of letters before the fault.
    pub fn position(&self) -> usize {
        self.position
    }
}

impl fmt::Display for WordError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "letter {}: {}", self.position + 1, self.cause)
    }
}

impl std::error::Error for WordError {}

impl<L> Alphabet<L> {
    /// Reads a word. If every spelling is one character, the text is those characters, and other
    /// white space is ignored. Otherwise it is spellings or names, separated by white space.
    ///
    /// # Errors
    /// At the first part of the text that is no letter.
    pub fn parse_word(&self, text: &str) -> Result<Vec<L>, WordError> {
        Ok(self.decode(&Lexicon::new(&self.untyped()).word(text)?))
    }

    /// Reads a data word: `letter:integer`, separated by white space. Integers have any size.
    ///
    /// An event [without a value](Role) is the bare letter, and an integer after it is ignored.
    /// With [named keys](Alphabet::with_keys), an event is like `Lock(1, 7)`. If the alphabet has
    /// just one key, `Send:5` is `Send(5)` too.
    ///
    /// ```
    /// let ops = pebble_intervals::Alphabet::new("Op", ["Open", "Close"])?;
    /// let word = ops.parse_data_word("Open:70 Open:-3 Close:70")?;
    /// assert_eq!(ops.format_data_word(&word), "Open:2 Open:1 Close:2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At the first event with an unknown letter or without the integers that it needs.
    pub fn parse_data_word(&self, text: &str) -> Result<DataWord<L>, WordError> {
        Ok(Lexicon::new(&self.untyped()).data_word(text)?.typed(self))
    }

    /// The text that [`Alphabet::parse_word`] reads as this word.
    pub fn format_word(&self, word: &[L]) -> String {
        if self.spelled_by_characters() {
            return word.iter().map(|letter| self.spelling_of(letter)).collect();
        }
        word.iter().map(|letter| self.token(letter)).collect::<Vec<_>>().join(" ")
    }

    /// The text that [`Alphabet::parse_data_word`] reads as these pairs.
    ///
    /// A pair has room for one key, and `?` stands for each further one. [`Alphabet::format_trace`]
    /// prints them all.
    pub fn format_data_word(&self, word: &[(L, u32)]) -> String {
        let event = |(letter, value): &(L, u32)| self.event(letter, std::slice::from_ref(value));
        word.iter().map(event).collect::<Vec<_>>().join(" ")
    }

    /// The text that [`Alphabet::parse_data_word`] reads as this data word, with all its keys.
    ///
    /// ```
    /// let ops = pebble_intervals::Alphabet::new("Op", ["Lock", "Tick"])?;
    /// let lock = ops.letter("Lock").unwrap();
    /// let ops = ops.with_keys([(lock, ["thread", "lock"])])?;
    /// let trace = ops.parse_data_word("Lock(5, 70) Tick Lock(5, 30)")?;
    /// assert_eq!(ops.format_trace(&trace), "Lock(1, 2) Tick Lock(1, 1)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn format_trace(&self, trace: &DataWord<L>) -> String {
        if !trace.has_several_keys() {
            return self.format_data_word(trace);
        }
        let event = |(position, letter)| self.event(letter, trace.keys_at(position));
        trace.letters().enumerate().map(event).collect::<Vec<_>>().join(" ")
    }

    fn event(&self, letter: &L, values: &[u32]) -> String {
        let token = self.token(letter);
        let value = |at: usize| values.get(at).map_or_else(|| "?".to_owned(), u32::to_string);
        // Without a value, such a token could be read as another letter that has one.
        match (self.keys_of(letter).len(), self.roles.has_lists()) {
            (0, false) if token.contains(':') => format!("{token}:0"),
            (0, true) if token.contains([':', '(', ')']) => format!("{token}()"),
            (0, _) => token.to_owned(),
            (_, false) => format!("{token}:{}", values.first().unwrap_or(&0)),
            (keys, true) => with_list(token, (0..keys).map(value)),
        }
    }

    pub(crate) fn spelled_by_characters(&self) -> bool {
        self.indices().all(|letter| self.spelling_at(letter).chars().count() == 1)
    }

    /// The spelling, unless it has white space and the name stands for the letter too.
    fn token(&self, letter: &L) -> &str {
        let name = self.name_of(letter);
        let spelling = self.spelling_of(letter);
        let by_name = spelling.contains(char::is_whitespace)
            && self.indices().all(|other| self.spelling_at(other) != name);
        if by_name { name } else { spelling }
    }
}

fn with_list(letter: impl fmt::Display, values: impl Iterator<Item = impl ToString>) -> String {
    let values: Vec<String> = values.map(|value| value.to_string()).collect();
    format!("{letter}({})", values.join(", "))
}

/// The events as `letter:value`, with a space between them. One without a value is the bare letter.
/// If the alphabet has several keys, an event is like `Lock(1, 7)`.
impl<L: fmt::Display> fmt::Display for DataWord<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let event = |(position, letter): (usize, &L)| match self.keys_at(position) {
            [] => letter.to_string(),
            [value] if !self.has_several_keys() => format!("{letter}:{value}"),
            values => with_list(letter, values.iter()),
        };
        f.pad(&self.letters().enumerate().map(event).collect::<Vec<_>>().join(" "))
    }
}

/// Reads `letter:integer`, separated by white space. Integers have any size.
///
/// An event ends at the first `:integer` before white space, so a letter may have spaces inside.
/// If that text is not one letter, it may begin with bare letters, which have no colon and get the
/// value 0. Only [`Alphabet::parse_data_word`] knows which letters need a value and which reset,
/// and reads a letter that begins with white space.
///
/// A text without any `:integer` may have events like `Lock(1, 7)`. Their domains are not known
/// here, so all values are ranked together.
impl<L: FromStr> FromStr for DataWord<L> {
    type Err = WordError;

    fn from_str(text: &str) -> Result<DataWord<L>, WordError> {
        let with_values = || read_events(text, first_event).map(DataWord::with_gaps);
        if first_event(text).is_some() || first_listing_event(text).is_none() {
            return with_values();
        }
        let listed = |(letter, values): (L, Option<_>)| (letter, values.unwrap_or_default());
        match read_events(text, first_listing_event) {
            Ok(events) => Ok(DataWord::ranked_together(events.into_iter().map(listed).collect())),
            // The parentheses may also be part of letters that have no value.
            Err(fault) => with_values().or(Err(fault)),
        }
    }
}

impl<L> DataWord<L> {
    /// The data word of events with several keys whose domains are not known. The order within each
    /// domain is kept, and so are ranks.
    pub(crate) fn ranked_together<V: Ord>(events: Vec<(L, Vec<V>)>) -> DataWord<L> {
        let values = events.iter().flat_map(|(_, values)| values);
        let ranked = DataWord::new(values.map(|value| ((), value)));
        let mut ranks = ranked.values();
        let event =
            |(letter, values): (L, Vec<V>)| (letter, ranks.by_ref().take(values.len()).collect());
        DataWord::ranked_keys(events.into_iter().map(event))
    }
}

/// `first` splits a text at the first value: into what is before, the value, and what is after.
fn read_events<'t, L: FromStr, V>(
    text: &'t str,
    first: impl Fn(&'t str) -> Option<(&'t str, V, &'t str)>,
) -> Result<Vec<(L, Option<V>)>, WordError> {
    let mut events = Vec::new();
    let mut rest = text.trim_start();
    while let Some((letters, value, after)) = first(rest) {
        match letters.parse() {
            Ok(letter) => events.push((letter, Some(value))),
            Err(_) => push_letters(letters, Some(value), &mut events)?,
        }
        rest = after.trim_start();
    }
    push_letters(rest, None, &mut events)?;
    Ok(events)
}

/// Adds an event for each letter of the text, the longest first. The last one has `value`.
fn push_letters<L: FromStr, V>(
    text: &str,
    mut value: Option<V>,
    events: &mut Vec<(L, Option<V>)>,
) -> Result<(), WordError> {
    /// The most tokens of one letter. Without a limit, the time would be cubic.
    const LONGEST: usize = 16;
    let tokens: Vec<&str> = text.split_whitespace().collect();
    let mut rest = &tokens[..];
    if rest.is_empty() && value.is_some() {
        return Err(WordError::no_letter(events.len(), text));
    }
    while let [first, ..] = rest {
        let has_value = |span: usize| span == rest.len() && value.is_some();
        let read = |span: usize| {
            let part = rest[..span].join(" ");
            let letter = (has_value(span) || !part.contains(':')).then(|| part.parse().ok())??;
            Some((span, letter))
        };
        let Some((span, letter)) = (1..=LONGEST.min(rest.len())).rev().find_map(read) else {
            let lacks_integer = first.contains(':') && !has_value(1);
            let fault = if lacks_integer { WordError::no_event } else { WordError::no_letter };
            return Err(fault(events.len(), first));
        };
        rest = &rest[span..];
        events.push((letter, value.take_if(|_| rest.is_empty())));
    }
    Ok(())
}

/// The text before the first `:integer` that ends a token, that integer, and the text after it.
fn first_event(text: &str) -> Option<(&str, Integer, &str)> {
    let mut end = 0;
    text.split_inclusive(char::is_whitespace).find_map(|token| {
        let start = end;
        end += token.len();
        let (before, value) = token.trim_end().rsplit_once(':')?;
        Some((&text[..start + before.len()], Integer::parse(value)?, &text[end..]))
    })
}

/// Like [`first_event`], for the first `(integer, …)` that ends a token and does not begin one.
fn first_listing_event(text: &str) -> Option<(&str, Vec<Integer>, &str)> {
    let mut end = 0;
    text.split_inclusive(')').find_map(|part| {
        let start = end;
        end += part.len();
        let (before, values) = split_list(part)?;
        let (before, after) = (&text[..start + before.len()], &text[end..]);
        let is_event = before.ends_with(|last: char| !last.is_whitespace())
            && after.chars().next().is_none_or(char::is_whitespace);
        (is_event && !values.is_empty()).then_some((before, values, after))
    })
}

/// The text before a final `(integer, …)`, and those integers.
fn split_list(text: &str) -> Option<(&str, Vec<Integer>)> {
    let (before, list) = text.strip_suffix(')')?.rsplit_once('(')?;
    let values = list.trim().split_terminator(',').map(|value| Integer::parse(value.trim()));
    Some((before, values.collect::<Option<_>>()?))
}

/// The letters by their spellings and names.
pub(crate) struct Lexicon<'a> {
    alphabet: &'a Alphabet,
    letters: FxHashMap<&'a str, Letter>,
    /// The most tokens that one spelling has.
    longest: usize,
}

impl<'a> Lexicon<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet) -> Lexicon<'a> {
        let names = alphabet.indices().map(|letter| (alphabet.name_at(letter), letter));
        let spellings = alphabet.indices().map(|letter| (alphabet.spelling_at(letter), letter));
        // Spellings come last, to win over an equal name of another letter.
        let letters: FxHashMap<_, _> = names.chain(spellings).collect();
        let longest =
            letters.keys().map(|text| text.split_whitespace().count()).fold(1, usize::max);
        Lexicon { alphabet, letters, longest }
    }

    pub(crate) fn letter(&self, text: &str) -> Option<Letter> {
        self.letters.get(text).copied()
    }

    fn word(&self, text: &str) -> Result<Vec<Letter>, WordError> {
        let tokens = || self.split(text, self.longest, |part| self.letter(part));
        if self.alphabet.spelled_by_characters() {
            return self.characters(text).or_else(|fault| tokens().map_err(|_| fault));
        }
        tokens().map_err(|(position, token)| self.unknown(position, token))
    }

    fn characters(&self, text: &str) -> Result<Vec<Letter>, WordError> {
        let mut word = Vec::new();
        for (at, character) in text.char_indices() {
            let part = &text[at..at + character.len_utf8()];
            match self
                .letters
                .get(part)
                .filter(|&&letter| self.alphabet.spelling_at(letter) == part)
            {
                Some(&letter) => word.push(letter),
                None if character.is_whitespace() => {}
                None => return Err(self.unknown(word.len(), part)),
            }
        }
        Ok(word)
    }

    fn data_word(&self, text: &str) -> Result<DataWord, WordError> {
        let roles = &self.alphabet.roles;
        if roles.has_lists() {
            return self.data_word_with_lists(text);
        }
        let events = self.split(text, self.longest, |part| self.event(part));
        events.map(DataWord::new).map_err(|(position, token)| match token.rsplit_once(':') {
            Some((letter, _)) if self.letter(letter).is_none() => self.unknown(position, letter),
            None if !roles.all_keyed() && self.letter(token).is_none() => {
                self.unknown(position, token)
            }
            _ => WordError::no_event(position, token),
        })
    }

    /// Reads `letter:integer`, or a bare letter that needs no value.
    fn event(&self, text: &str) -> Option<(Letter, Option<Integer>)> {
        let valued = text
            .rsplit_once(':')
            .and_then(|(letter, value)| Some((self.letter(letter)?, Some(Integer::parse(value)?))));
        let is_bare = |&letter: &Letter| self.alphabet.roles.of(letter) != Role::Keyed;
        valued.or_else(|| Some((self.letter(text).filter(is_bare)?, None)))
    }

    fn data_word_with_lists(&self, text: &str) -> Result<DataWord, WordError> {
        let roles = &self.alphabet.roles;
        let listing = |part: &str| {
            let (letter, values) = split_list(part)?;
            let letter = self.letter(letter).or_else(|| self.letter(letter.trim_end()))?;
            (values.len() == roles.keys_of(letter).len()).then_some((letter, values))
        };
        let plain = |part: &str| {
            let (letter, value) = self.event(part)?;
            (value.is_none() || !roles.has_several_keys()).then(|| (letter, Vec::from_iter(value)))
        };
        // Each value, comma and parenthesis may be a token of its own.
        let keys = self.alphabet.indices().map(|letter| roles.keys_of(letter).len());
        let longest = self.longest + 2 * keys.fold(0, usize::max) + 1;
        match self.split(text, longest, |part| listing(part).or_else(|| plain(part))) {
            Ok(events) => Ok(DataWord::of_keys(roles, &events)),
            Err((position, token)) => {
                let start = token.as_ptr().addr() - text.as_ptr().addr();
                Err(self.no_listing_event(position, token, &text[start..]))
            }
        }
    }

    /// Says why `rest`, whose first token is `token`, does not begin with an event.
    fn no_listing_event(&self, position: usize, token: &str, rest: &str) -> WordError {
        let name = token.split(['(', ':']).next().filter(|name| !name.is_empty()).unwrap_or(token);
        let Some(letter) = self.letter(token).or_else(|| self.letter(name)) else {
            return self.unknown(position, name);
        };
        let is_open = token.contains('(') && !token.contains(')');
        let found = rest.split_inclusive(')').next().filter(|_| is_open).unwrap_or(token);
        let (name, keys) = (self.alphabet.token(&letter), self.alphabet.keys_of(&letter));
        let expected = match keys.len() {
            0 => format!("`{}`, which has no keys", shortened(name)),
            _ => format!("`{}` with an integer for each key", with_list(shortened(name), keys)),
        };
        WordError { position, cause: format!("expected {expected}, found `{}`", shortened(found)) }
    }

    /// Reads each token by itself. If that fails, a part may span up to `longest` tokens, the
    /// longest first. The error is the number of parts read and the token after them.
    fn split<'t, T>(
        &self,
        text: &'t str,
        longest: usize,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<T>, (usize, &'t str)> {
        if let Some(parts) = text.split_whitespace().map(&read).collect() {
            return Ok(parts);
        }
        let tokens: Vec<&str> = text.split_whitespace().collect();
        let mut parts = Vec::new();
        let mut rest = &tokens[..];
        while let [first, ..] = rest {
            let mut spans = (1..=longest.min(rest.len())).rev();
            let found = spans.find_map(|span| Some((span, read(&rest[..span].join(" "))?)));
            let (span, part) = found.ok_or((parts.len(), *first))?;
            parts.push(part);
            rest = &rest[span..];
        }
        Ok(parts)
    }

    fn unknown(&self, position: usize, text: &str) -> WordError {
        WordError { position, cause: self.no_letter(text) }
    }

    /// Says that the text is no letter, and which one may be meant.
    pub(crate) fn no_letter(&self, text: &str) -> String {
        let alphabet = self.alphabet;
        let mut cause = format!("`{}` is not a letter of `{}`", shortened(text), alphabet.name());
        let known = alphabet
            .indices()
            .flat_map(|letter| [alphabet.spelling_at(letter), alphabet.name_at(letter)]);
        // Any two single characters are one typo apart, so for those only a wrong case is likely.
        let likely =
            |other: &&str| text.chars().count() > 1 || other.to_lowercase() == text.to_lowercase();
        if let Some(meant) = nearest(text, known.filter(|other| *other != text)).filter(likely) {
            cause += &format!("; did you mean `{meant}`?");
        }
        cause
    }
}

/// An integer of any size, as its number of digits and the digits.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Integer {
    Negative(Reverse<(usize, String)>),
    Natural((usize, String)),
}

impl Integer {
    fn parse(text: &str) -> Option<Integer> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let digits = digits.trim_start_matches('0');
        let size = (digits.len(), digits.to_owned());
        let negative = text.starts_with('-') && !digits.is_empty();
        Some(if negative { Integer::Negative(Reverse(size)) } else { Integer::Natural(size) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn indices(alphabet: &Alphabet, text: &str) -> Vec<usize> {
        alphabet.parse_word(text).unwrap().iter().map(|letter| letter.index()).collect()
    }

    #[test]
    fn characters_ignore_white_space_that_is_no_spelling() {
        let alphabet = Alphabet::with_spellings("L", [("A", "é"), ("Space", " ")]).unwrap();
        assert_eq!(indices(&alphabet, "é \té"), [0, 1, 0]);
        assert_eq!(indices(&alphabet, "Space A"), [1, 0]);
        assert_eq!(
            alphabet.parse_word("éx").unwrap_err().to_string(),
            "letter 2: `x` is not a letter of `L`"
        );
    }

    #[test]
    fn spellings_may_have_spaces() {
        let alphabet =
            Alphabet::with_spellings("L", [("Er", "ER"), ("Triage", "ER Triage")]).unwrap();
        assert_eq!(indices(&alphabet, "ER ER Triage"), [0, 0, 1]);
        let alphabet = Alphabet::with_spellings("L", [("Er", "ER"), ("T", "ER Triage")]).unwrap();
        assert_eq!(indices(&alphabet, "ER ER Triage T"), [0, 1, 1]);
        let word = alphabet.parse_data_word("ER Triage:5 ER:2").unwrap();
        assert_eq!(alphabet.format_data_word(&word), "T:2 ER:1");
    }

    #[test]
    fn values_are_integers_of_any_size() {
        let alphabet = Alphabet::with_spellings("L", [("Colon", ":")]).unwrap();
        let word = alphabet
            .parse_data_word(&format!("::10 ::9 ::-9 ::-10 ::-0 ::+00 ::{}", "9".repeat(50)))
            .unwrap();
        assert!(word.values().eq([5, 4, 2, 1, 3, 3, 6]));
    }

    #[test]
    fn a_data_word_parses_as_it_prints() {
        let letters = ["a", ":", "é:", "7", "ER Triage", "a:b  c"];
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let event = |_| (letters[rng.usize(..letters.len())].to_owned(), rng.u8(..12));
            let word = DataWord::new((0..len % 20).map(event));
            assert_eq!(word.to_string().parse(), Ok(word));
        }
        assert_eq!("\ta:+9\u{a0} b:-1\r\n".parse(), Ok(DataWord::new([('a', 2), ('b', 1)])));
    }

    #[test]
    fn an_event_without_a_value_is_its_bare_letter() {
        let alphabet = Alphabet::new("Map", ["Put", "Len", "Clear", "Put:1"]).unwrap();
        let alphabet = alphabet.with_role([Letter(1), Letter(3)], Role::Keyless);
        let alphabet = alphabet.with_role([Letter(2)], Role::Reset);
        let word = alphabet.parse_data_word("Put:7 Len Put:5 Len:6 Clear Put:9 Put:1:4").unwrap();
        assert!(word.values().eq([2, 0, 1, 0, 0, 1, 0]));
        assert_eq!(alphabet.format_data_word(&word), "Put:2 Len Put:1 Len Clear Put:1 Put:1:0");
        let fault = |text| alphabet.parse_data_word(text).unwrap_err().to_string();
        assert_eq!(fault("Len Put"), "letter 2: expected `letter:integer`, found `Put`");
        assert_eq!(
            fault("Claer"),
            "letter 1: `Claer` is not a letter of `Map`; did you mean `Clear`?"
        );

        let word: DataWord<char> = "n p:7 n c p:5 n".parse().unwrap();
        assert!(word.values().eq([0, 2, 0, 0, 1, 0]));
        assert_eq!(word.to_string(), "n p:2 n c p:1 n");
    }

    fn with_keys(letters: &[(&str, &[&str])]) -> Alphabet {
        let alphabet = Alphabet::new("Op", letters.iter().map(|letter| letter.0)).unwrap();
        alphabet.with_keys((0..).map(Letter::at).zip(letters.iter().map(|l| l.1))).unwrap()
    }

    #[test]
    fn an_event_lists_its_keys() {
        let ops = with_keys(&[("Lock", &["thread", "lock"]), ("Nap", &["thread"]), ("Tick", &[])]);
        let trace = ops.parse_data_word("Lock(5, 70) Tick Nap(-1)\nLock ( 5 , 3 ) Tick()").unwrap();
        assert_eq!(ops.format_trace(&trace), "Lock(2, 2) Tick Nap(1) Lock(2, 1) Tick");
        assert_eq!(ops.format_data_word(&trace[..3]), "Lock(2, ?) Tick Nap(1)");

        let fault = |text| ops.parse_data_word(text).unwrap_err().to_string();
        for event in ["Lock", "Lock:1", "Lock(1)", "Lock(1, 2, 3)", "Lock(1, x)", "Lock(1, 2"] {
            let expected = "letter 1: expected `Lock(thread, lock)` with an integer for each key";
            assert_eq!(fault(event), format!("{expected}, found `{event}`"));
        }
        assert_eq!(
            fault("Tick(1)"),
            "letter 1: expected `Tick`, which has no keys, found `Tick(1)`"
        );
        assert_eq!(
            fault("Tick Lcok(1, 2)"),
            "letter 2: `Lcok` is not a letter of `Op`; did you mean `Lock`?"
        );
    }

    #[test]
    fn one_listed_key_may_follow_a_colon() {
        let ops = with_keys(&[("Send", &["item"]), ("Tick", &[])]);
        let trace = ops.parse_data_word("Send(5) Tick Send:3").unwrap();
        assert_eq!(ops.format_trace(&trace), "Send(2) Tick Send(1)");
        assert_eq!(ops.format_data_word(&trace), "Send(2) Tick Send(1)");
    }

    #[test]
    fn a_trace_with_keys_parses_as_it_prints() {
        let mut rng = fastrand::Rng::with_seed(1);
        for second in [&["p"][..], &["q", "r: p"]] {
            let bare = ["a(1)", "a:1", "a(", "1", ")"].map(|name| (name, &[][..]));
            let keyed = [("a", &["p"][..]), ("(", second), ("b c", second)];
            let ops = with_keys(&[&keyed[..], &bare].concat());
            for len in 0..200 {
                let event = |_| {
                    let letter = Letter::at(rng.usize(..ops.len()));
                    (letter, ops.keys_of(&letter).map(|_| rng.u8(..12)).collect())
                };
                let events: Vec<_> = (0..len % 20).map(event).collect();
                let trace = DataWord::of_keys(&ops.roles, &events);
                assert_eq!(ops.parse_data_word(&ops.format_trace(&trace)), Ok(trace));
            }
        }
        let trace: DataWord<char> = "t l(5,70) t n(5) l(9, 5) t".parse().unwrap();
        assert_eq!(trace.to_string(), "t l(1, 3) t n(1) l(2, 1) t");
        assert_eq!(trace.to_string().parse(), Ok(trace));
    }

    #[test]
    fn parsing_a_data_word_names_the_first_fault() {
        let fault = |text: &str| text.parse::<DataWord<char>>().unwrap_err().to_string();
        assert_eq!(fault("a:1 bc:2"), "letter 2: `bc` is not a letter");
        assert_eq!(fault("a:1 b cd"), "letter 3: `cd` is not a letter");
        assert_eq!(fault(":1"), "letter 1: `` is not a letter");
        assert_eq!(fault("a:x b:1"), "letter 1: expected `letter:integer`, found `a:x`");
    }

    #[test]
    fn errors_name_the_place_and_the_nearest_letter() {
        let alphabet = Alphabet::new("Op", ["Open", "Close"]).unwrap();
        let fault = |text| alphabet.parse_data_word(text).unwrap_err().to_string();
        assert_eq!(
            fault("Open:1 Clsoe:1"),
            "letter 2: `Clsoe` is not a letter of `Op`; did you mean `Close`?"
        );
        assert_eq!(fault("Open:x"), "letter 1: expected `letter:integer`, found `Open:x`");
    }
}
