//! Patterns: what the events of one value, or of one slice, must spell.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::budget::Meter;
use crate::base::held::Held;
use crate::base::wording::{nearest, shortened};
use crate::model::matcher::Matcher;
use crate::model::regular::pattern::{Mistake, Outline, Wildcard};
use crate::model::regular::{MAX_DFA_STATES, Machine, Word, pattern_meter};
use crate::words::alphabet::{Alphabet, Letter};

/// A regular language over some letters of an alphabet. It does not see the other letters.
///
/// Clones share their tables.
///
/// ```
/// use pebble_intervals::Alphabet;
/// use pebble_intervals::logic::Pattern;
///
/// let slots = Alphabet::new("Slot", ["Insert", "Get", "Remove"])?;
/// let paired = Pattern::new(&slots, "(Insert Remove)*")?;
/// assert!(paired.matches(&slots.parse_word("Insert Get Remove")?));
/// assert_eq!(Pattern::new(&slots, "Insert Remvoe").unwrap_err().position(), 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Pattern<L = Letter> {
    pub(crate) alphabet: Alphabet<L>,
    pub(crate) matcher: Held<Matcher>,
    /// Its states as they were written, unless it is from a text.
    pub(crate) machine: Option<Held<Machine>>,
}

/// A text is no pattern over the alphabet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    /// `None` if the whole pattern is at fault.
    position: Option<usize>,
    cause: String,
}

impl PatternError {
    /// The number of characters before the fault; 0 if the pattern is too large.
    pub fn position(&self) -> usize {
        self.position.unwrap_or(0)
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position {
            write!(f, "character {} of the pattern: ", position + 1)?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for PatternError {}

impl Pattern {
    /// The most states that a pattern's deterministic automaton may have.
    pub const MAX_STATES: usize = MAX_DFA_STATES;
}

impl<L> Pattern<L> {
    /// Reads a regular expression over the names of letters, which must match a whole history.
    ///
    /// The operators are `|`, `*`, `+`, `?`, `{n}`, `{n,}`, `{n,m}`, parentheses, `[A B]`, `[^A B]`
    /// and `.`. Single quotes hold any name, or else a spelling.
    ///
    /// The last two name every letter that has a value, and those that the pattern names anyway. If
    /// those are all keyless, and the alphabet has no named keys, they name every keyless letter
    /// instead. In a [slice](super::Builder::each_matches) or a set, they go by its keys.
    ///
    /// # Errors
    /// If the text is malformed, names an unknown letter, or has [too large](Pattern::MAX_STATES)
    /// an automaton.
    pub fn new(alphabet: &Alphabet<L>, text: &str) -> Result<Pattern<L>, PatternError> {
        let error =
            |(span, cause): Mistake| PatternError { position: span.map(|span| span.start), cause };
        let matcher = read(&alphabet.untyped(), text, Wildcard::Value, &mut pattern_meter())
            .map_err(error)?;
        Ok(Pattern::of_matcher(alphabet, matcher))
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet<L> {
        &self.alphabet
    }

    /// Its matcher where a wildcard means this. The error says what is too large.
    pub(crate) fn matcher_with(
        &self,
        wildcard: Wildcard,
        meter: &mut Meter,
    ) -> Result<Arc<Matcher>, String> {
        let own = || Ok(Arc::clone(self.matcher.shared()));
        match (self.machine.as_deref(), &self.matcher.text) {
            _ if wildcard == Wildcard::Value => own(),
            (Some(machine), _) if machine.has_wildcard() => {
                let machine = machine.clone().with_wildcard(&self.alphabet.roles, wildcard);
                machine.matcher(meter).map(Arc::new)
            }
            (None, Some(text)) if text.contains(['.', '^']) => {
                let matcher = read(&self.alphabet.untyped(), text, wildcard, meter);
                matcher.map(Arc::new).map_err(|(_, cause)| cause)
            }
            _ => own(),
        }
    }

    pub(crate) fn of_matcher(alphabet: &Alphabet<L>, matcher: Matcher) -> Pattern<L> {
        Pattern { alphabet: alphabet.clone(), matcher: Held::new(matcher), machine: None }
    }

    /// Whether the letters of `history` that the pattern names spell one of its words.
    pub fn matches(&self, history: &[L]) -> bool {
        let letters = history.iter().map(|letter| self.alphabet.index(letter));
        let known = letters.filter(|letter| letter.index() < self.alphabet.len());
        self.matcher.accepts(self.matcher.after(known))
    }
}

fn read(
    alphabet: &Alphabet,
    text: &str,
    wildcard: Wildcard,
    meter: &mut Meter,
) -> Result<Matcher, Mistake> {
    let outline = Outline::new(text, meter)?;
    let names: FxHashMap<_, _> = alphabet.indices().map(|l| (alphabet.name_at(l), l)).collect();
    let spellings: FxHashMap<_, _> =
        alphabet.indices().map(|l| (alphabet.spelling_at(l), l)).collect();
    let letter = |word: &Word| {
        let spelled = spellings.get(word.text.as_str());
        let letter = names.get(word.text.as_str()).or(spelled.filter(|_| word.quoted));
        letter.map(std::slice::from_ref).ok_or_else(|| unknown(alphabet, word, spelled))
    };
    let meanings = outline.words().map(letter).collect::<Result<Vec<_>, _>>()?;
    outline.matcher(alphabet, &meanings, wildcard, meter)
}

/// `spelled` is the letter that has the word as its spelling.
fn unknown(alphabet: &Alphabet, word: &Word, spelled: Option<&Letter>) -> Mistake {
    let mut cause =
        format!("`{}` is not a letter of `{}`", shortened(&word.text), shortened(alphabet.name()));
    let names = alphabet.indices().map(|letter| alphabet.name_at(letter));
    let near = || nearest(&word.text, names).filter(|_| word.habit().is_none());
    if let Some(meant) = spelled.map(|&letter| alphabet.name_at(letter)).or_else(near) {
        cause += &format!("; did you mean `{}`?", shortened(meant));
    }
    (Some(word.span.clone()), word.explained(cause))
}

impl<L> Clone for Pattern<L> {
    fn clone(&self) -> Self {
        Pattern {
            alphabet: self.alphabet.clone(),
            matcher: self.matcher.clone(),
            machine: self.machine.clone(),
        }
    }
}

/// Compares alphabets, named letters and languages.
impl<L> PartialEq for Pattern<L> {
    fn eq(&self, other: &Self) -> bool {
        self.alphabet == other.alphabet && *self.matcher == *other.matcher
    }
}

impl<L> Eq for Pattern<L> {}

impl<L> fmt::Debug for Pattern<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pattern")
            .field("alphabet", &self.alphabet)
            .field("text", &self.matcher.text)
            .finish_non_exhaustive()
    }
}
