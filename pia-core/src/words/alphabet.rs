//! Alphabets, which convert between a user's letter type and the indices that algorithms use.
//!
//! The conversion is a pair of functions and not a trait, so that it works for an enum of another
//! crate, for one that derives nothing, and for one that several macro calls declare.

use std::fmt;
use std::sync::Arc;

use super::keys::{KeyLists, MAX_KEYS};
pub use super::letter::Letter;
use super::roles::{Role, Roles};
use crate::base::error::{BuildError, require_distinct};

/// The spelling of the letter that stands for every activity that a Declare model does not name.
pub(crate) const OTHER: &str = "(other)";

/// The alphabet's name, then each letter's name and spelling.
#[derive(Clone)]
enum Texts {
    Static(&'static [&'static str]),
    Shared(Arc<[String]>),
}

/// A finite, ordered set of letters of type `L`, each with a name and a spelling.
///
/// The macros make one for an enum. [`Alphabet::new`] makes one at run time.
///
/// ```
/// use pebble_intervals::Alphabet;
///
/// let brackets = Alphabet::with_spellings("Bracket", [("Open", "["), ("Close", "]")])?;
/// let word = brackets.parse_word("[ ]")?;
/// assert_eq!(brackets.name_of(&word[1]), "Close");
/// assert_eq!(brackets.format_word(&word), "[]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Alphabet<L = Letter> {
    texts: Texts,
    pub(crate) roles: Roles,
    to_index: fn(&L) -> u16,
    from_index: fn(u16) -> L,
}

impl Alphabet {
    /// The most letters that an alphabet can have.
    pub const MAX_LETTERS: usize = u16::MAX as usize;

    /// The most keys that an alphabet can have, counted by their names.
    pub const MAX_KEYS: usize = MAX_KEYS;

    /// An alphabet whose letters are spelled as they are named.
    ///
    /// # Errors
    /// As for [`Alphabet::with_spellings`].
    pub fn new(
        name: &str,
        letters: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Alphabet, BuildError> {
        let named = letters.into_iter().map(Into::into);
        Alphabet::with_spellings(name, named.map(|name: String| (name.clone(), name)))
    }

    /// An alphabet from each letter's name and spelling.
    ///
    /// # Errors
    /// If a name or spelling is empty or comes twice, or there are too many letters.
    pub fn with_spellings(
        name: &str,
        letters: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Result<Alphabet, BuildError> {
        let mut texts = vec![name.to_owned()];
        for (name, spelling) in letters.into_iter().take(Self::MAX_LETTERS + 1) {
            texts.extend([name.into(), spelling.into()]);
        }
        if texts.len() / 2 > Self::MAX_LETTERS {
            let limit = Self::MAX_LETTERS;
            return Err(BuildError::new(format!(
                "the alphabet `{name}` has more than {limit} letters"
            )));
        }
        require_distinct("name of an alphabet", [name])?;
        require_distinct("letter name", texts.iter().skip(1).step_by(2).map(String::as_str))?;
        require_distinct("spelling", texts.iter().skip(2).step_by(2).map(String::as_str))?;
        Ok(Alphabet::of_indices(Texts::Shared(texts.into()), Roles::KEYED))
    }

    fn of_indices(texts: Texts, roles: Roles) -> Alphabet {
        Alphabet { texts, roles, to_index: |letter| letter.0, from_index: Letter }
    }
}

impl<L> Alphabet<L> {
    /// An alphabet for a constant. `texts` is the alphabet's name, then each letter's name and
    /// spelling.
    pub(crate) const fn constant(
        texts: &'static [&'static str],
        roles: Roles,
        to_index: fn(&L) -> u16,
        from_index: fn(u16) -> L,
    ) -> Alphabet<L> {
        Alphabet { texts: Texts::Static(texts), roles, to_index, from_index }
    }

    fn text(&self, index: usize) -> &str {
        match &self.texts {
            Texts::Static(texts) => texts.get(index).copied(),
            Texts::Shared(texts) => texts.get(index).map(String::as_str),
        }
        .unwrap_or("?")
    }

    /// The alphabet's name.
    pub fn name(&self) -> &str {
        self.text(0)
    }

    /// The number of letters.
    pub fn len(&self) -> usize {
        match &self.texts {
            Texts::Static(texts) => texts.len() / 2,
            Texts::Shared(texts) => texts.len() / 2,
        }
    }

    /// Whether there are no letters.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The letters, in order.
    pub fn letters(&self) -> impl Iterator<Item = L> + '_ {
        self.indices().map(|letter| self.typed(letter))
    }

    /// The letter with this spelling, or else with this name.
    pub fn letter(&self, text: &str) -> Option<L> {
        let spelled = self.indices().find(|&letter| self.spelling_at(letter) == text);
        let found = spelled.or_else(|| self.indices().find(|&letter| self.name_at(letter) == text));
        found.map(|letter| self.typed(letter))
    }

    /// A letter's name; `?` for a [`Letter`] of a larger alphabet.
    pub fn name_of(&self, letter: &L) -> &str {
        self.name_at(self.index(letter))
    }

    /// A letter's spelling; `?` for a [`Letter`] of a larger alphabet.
    pub fn spelling_of(&self, letter: &L) -> &str {
        self.spelling_at(self.index(letter))
    }

    /// Whether a letter's events have a value.
    pub fn role_of(&self, letter: &L) -> Role {
        self.roles.of(self.index(letter))
    }

    /// The same alphabet, with this role for these letters. A [`Letter`] of a larger alphabet is
    /// ignored. An alphabet [with keys](Alphabet::with_keys) stays as it is.
    ///
    /// ```
    /// use pebble_intervals::{Alphabet, Role};
    ///
    /// let slots = Alphabet::new("Slot", ["Insert", "Len"])?;
    /// let len = slots.letter("Len").unwrap();
    /// assert_eq!(slots.with_role([len], Role::Keyless).role_of(&len), Role::Keyless);
    /// # Ok::<(), pebble_intervals::BuildError>(())
    /// ```
    #[must_use]
    pub fn with_role(self, letters: impl IntoIterator<Item = L>, role: Role) -> Alphabet<L> {
        if self.roles.has_lists() {
            return self;
        }
        let mut roles: Vec<Role> = self.indices().map(|letter| self.roles.of(letter)).collect();
        for letter in letters {
            if let Some(old) = roles.get_mut(self.index(&letter).index()) {
                *old = role;
            }
        }
        Alphabet { roles: Roles::new(roles), ..self }
    }

    /// The same alphabet, in which these letters have these keys and all others have none. A key is
    /// written as in the language: `name`, or `name: domain`.
    ///
    /// ```
    /// use pebble_intervals::Alphabet;
    ///
    /// let graph = Alphabet::new("Graph", ["Add", "Link", "Clear"])?;
    /// let [add, link] = ["Add", "Link"].map(|name| graph.letter(name).unwrap());
    /// let graph = graph.with_keys([(add, &["node"][..]), (link, &["from: node", "to: node"])])?;
    /// assert!(graph.keys_of(&link).eq(["from", "to"]));
    /// assert_eq!(graph.domain_of("to"), Some("node"));
    /// # Ok::<(), pebble_intervals::BuildError>(())
    /// ```
    ///
    /// # Errors
    /// If a letter resets or is of a larger alphabet, a name is no identifier, a letter has a key
    /// twice, a key has two domains, or there are [too many](Alphabet::MAX_KEYS) keys.
    pub fn with_keys(
        self,
        lists: impl IntoIterator<Item = (L, impl IntoIterator<Item = impl AsRef<str>>)>,
    ) -> Result<Alphabet<L>, BuildError> {
        if let Some(reset) = self.roles.letters(Role::Reset).next() {
            let name = self.name_at(reset);
            return Err(BuildError::new(format!("`{name}` resets, which named keys do not allow")));
        }
        let mut by_letter = vec![Vec::new(); self.len()];
        for (letter, keys) in lists {
            let index = self.index(&letter).index();
            let missing = || BuildError::new(format!("letter {index} does not exist"));
            let list = by_letter.get_mut(index).ok_or_else(missing)?;
            list.extend(keys.into_iter().map(|key| key.as_ref().to_owned()));
        }
        let lists = by_letter.iter().map(|list| {
            list.iter()
                .map(|key| <[_; 2]>::from(key.split_once(':').unwrap_or((key, key))).map(str::trim))
        });
        let keys = KeyLists::new(lists).map_err(|([letter, _], cause)| {
            BuildError::new(format!("in `{}`: {cause}", self.name_at(Letter::at(letter))))
        })?;
        Ok(Alphabet { roles: Roles::of_keys(self.len(), keys), ..self })
    }

    /// The names of a letter's keys, in order. Without [named keys](Alphabet::with_keys), a letter
    /// that has a value has the key `value`.
    pub fn keys_of(&self, letter: &L) -> impl ExactSizeIterator<Item = &str> + use<'_, L> {
        self.roles.keys_of(self.index(letter)).map(|key| self.roles.key_name(key))
    }

    /// The names of all keys that letters list, in the order of their first letters. There are none
    /// if no letter [names its keys](Alphabet::with_keys).
    pub fn named_keys(&self) -> impl Iterator<Item = &str> {
        self.roles.keys().filter(|_| self.roles.has_lists()).map(|key| self.roles.key_name(key))
    }

    /// The domain of the key with this name. Only keys of one domain can be compared.
    pub fn domain_of(&self, key: &str) -> Option<&str> {
        Some(self.roles.domain_name(self.roles.key_named(key)?))
    }

    /// The same alphabet with [`Letter`] as its letter type.
    pub fn untyped(&self) -> Alphabet {
        Alphabet::of_indices(self.texts.clone(), self.roles.clone())
    }

    pub(crate) fn indices(&self) -> impl Iterator<Item = Letter> + use<L> {
        (0..self.len()).map(Letter::at)
    }

    pub(crate) fn name_at(&self, letter: Letter) -> &str {
        self.text(1 + 2 * letter.index())
    }

    pub(crate) fn spelling_at(&self, letter: Letter) -> &str {
        self.text(2 + 2 * letter.index())
    }

    /// The letter's index, which is out of range if `letter` is a [`Letter`] of a larger alphabet.
    #[inline]
    pub(crate) fn index(&self, letter: &L) -> Letter {
        Letter((self.to_index)(letter))
    }

    #[inline]
    pub(crate) fn typed(&self, letter: Letter) -> L {
        (self.from_index)(letter.0)
    }

    pub(crate) fn decode(&self, word: &[Letter]) -> Vec<L> {
        word.iter().map(|&letter| self.typed(letter)).collect()
    }
}

impl<L> Clone for Alphabet<L> {
    fn clone(&self) -> Self {
        Alphabet { texts: self.texts.clone(), roles: self.roles.clone(), ..*self }
    }
}

impl<L> PartialEq for Alphabet<L> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self.roles == other.roles
            && (0..=2 * self.len()).all(|i| self.text(i) == other.text(i))
    }
}

impl<L> Eq for Alphabet<L> {}

impl<L> fmt::Debug for Alphabet<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", self.name())?;
        f.debug_set().entries(self.indices().map(|letter| self.name_at(letter))).finish()
    }
}
