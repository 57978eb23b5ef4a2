//! The named keys of letters, such as `Lock(thread, lock)`.

use std::sync::Arc;

use super::identifier::is_identifier;
use super::letter::Letter;
use crate::base::id::id;
use crate::base::wording::shortened;

/// The most keys that an alphabet can have, counted by their names.
pub(crate) const MAX_KEYS: usize = 64;

id! {
    /// A key of an alphabet. Keys are numbered in the order in which the letters first list them.
    KeyId(u8)
}

impl KeyId {
    /// The key of an alphabet that has just one.
    pub(crate) const ONLY: KeyId = KeyId(0);
}

/// A set of keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct KeySet(u64);

impl KeySet {
    pub(crate) const NONE: KeySet = KeySet(0);

    #[inline]
    pub(crate) const fn has(self, key: KeyId) -> bool {
        self.0 >> key.index() & 1 == 1
    }

    #[inline]
    pub(crate) const fn includes(self, other: KeySet) -> bool {
        other.0 & !self.0 == 0
    }

    pub(crate) const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) const fn union(self, other: KeySet) -> KeySet {
        KeySet(self.0 | other.0)
    }

    pub(crate) const fn intersection(self, other: KeySet) -> KeySet {
        KeySet(self.0 & other.0)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = KeyId> + Clone {
        (0..MAX_KEYS).map(KeyId::at).filter(move |&key| self.has(key))
    }
}

impl FromIterator<KeyId> for KeySet {
    fn from_iter<I: IntoIterator<Item = KeyId>>(keys: I) -> KeySet {
        KeySet(keys.into_iter().fold(0, |set, key| set | 1 << key.index()))
    }
}

/// The keys that each letter lists. Both parts are empty for an alphabet without lists.
#[derive(Clone, Debug)]
pub(crate) enum KeyLists {
    /// The name and the domain of each key, and the numbers of each letter's keys.
    Static(&'static [[&'static str; 2]], &'static [&'static [u8]]),
    Shared(Arc<OwnedLists>),
}

/// The two parts of [`KeyLists::Static`], made at run time.
type OwnedLists = (Vec<[String; 2]>, Vec<Vec<u8>>);

impl KeyLists {
    pub(crate) const NONE: KeyLists = KeyLists::Static(&[], &[]);

    /// `by_letter` has the name and the domain of each key of each letter. The error has the places
    /// of the letter and of its key that are at fault, and the cause.
    pub(crate) fn new<'a>(
        by_letter: impl IntoIterator<Item = impl IntoIterator<Item = [&'a str; 2]>>,
    ) -> Result<KeyLists, ([usize; 2], String)> {
        let mut texts: Vec<[String; 2]> = Vec::new();
        let mut lists = Vec::new();
        for keys in by_letter {
            let mut list = Vec::new();
            for [name, domain] in keys {
                let fail = |cause: String| Err(([lists.len(), list.len()], cause));
                let number = texts.iter().position(|known| known[0] == name).unwrap_or(texts.len());
                let shown = shortened(name);
                if let Some(text) = [name, domain].into_iter().find(|text| !is_identifier(text)) {
                    let text = shortened(text);
                    return fail(format!("`{text}` is no identifier, as a key or domain must be"));
                } else if number == MAX_KEYS {
                    return fail(format!("an alphabet may have {MAX_KEYS} keys"));
                } else if list.contains(&(number as u8)) {
                    return fail(format!("the letter lists the key `{shown}` twice"));
                } else if number == texts.len() {
                    texts.push([name, domain].map(str::to_owned));
                } else if texts[number][1] != domain {
                    let [before, now] = [&texts[number][1], domain].map(shortened);
                    return fail(format!(
                        "the key `{shown}` has the domain `{now}` here, and `{before}` in an earlier letter"
                    ));
                }
                list.push(number as u8);
            }
            lists.push(list);
        }
        Ok(if texts.is_empty() {
            KeyLists::NONE
        } else {
            KeyLists::Shared(Arc::new((texts, lists)))
        })
    }

    /// The number of keys.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            KeyLists::Static(texts, _) => texts.len(),
            KeyLists::Shared(parts) => parts.0.len(),
        }
    }

    /// The name and the domain of a key.
    pub(super) fn texts(&self, key: KeyId) -> [&str; 2] {
        match self {
            KeyLists::Static(texts, _) => texts[key.index()],
            KeyLists::Shared(parts) => parts.0[key.index()].each_ref().map(String::as_str),
        }
    }

    /// The numbers of a letter's keys. A letter of a larger alphabet has none.
    #[inline]
    pub(super) fn of(&self, letter: Letter) -> &[u8] {
        match self {
            KeyLists::Static(_, lists) => lists.get(letter.index()).copied(),
            KeyLists::Shared(parts) => parts.1.get(letter.index()).map(Vec::as_slice),
        }
        .unwrap_or_default()
    }

    /// The most keys that one letter has.
    pub(super) fn longest(&self) -> usize {
        (0..self.letters()).map(|letter| self.of(Letter::at(letter)).len()).max().unwrap_or(0)
    }

    fn letters(&self) -> usize {
        match self {
            KeyLists::Static(_, lists) => lists.len(),
            KeyLists::Shared(parts) => parts.1.len(),
        }
    }
}

impl PartialEq for KeyLists {
    fn eq(&self, other: &KeyLists) -> bool {
        (self.len(), self.letters()) == (other.len(), other.letters())
            && (0..self.len()).map(KeyId::at).all(|key| self.texts(key) == other.texts(key))
            && (0..self.letters()).map(Letter::at).all(|letter| self.of(letter) == other.of(letter))
    }
}
