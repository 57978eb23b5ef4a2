//! What is read of a log's keys: the columns of each, and how the values of each domain compare.
//!
//! The keys of one domain share their values and their order, though they lie in different columns.
//! An alphabet without lists has the one key `value`.

use super::error::{Error, Remedy};
use super::options::{Given, KeySetting, Options};
use crate::api::logic::Formula;
use crate::base::wording::{counted, nearest, shortened};
use crate::model::term::ValueUse;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyId;

#[derive(Clone, Debug, Default)]
pub(super) struct Domains {
    pub(super) all: Vec<Domain>,
    /// The place in `all` of each key's domain.
    pub(super) of_key: Vec<usize>,
    /// The columns that the user has named for each key, if any.
    pub(super) columns: Vec<Vec<String>>,
    /// The keys that are read for each letter.
    slots: Vec<Vec<Slot>>,
}

#[derive(Clone, Debug)]
pub(super) struct Domain {
    pub(super) value_use: ValueUse,
    /// The most values that are read for one event.
    pub(super) width: usize,
    /// The number of columns that make a value, which is at least one.
    pub(super) parts: usize,
    pub(super) given: Given,
    /// Whether `given` was said of the whole log, so that it may be meant for another domain.
    pub(super) shares_given: bool,
    /// Its first key, and the words that start a message about it. An only key needs neither.
    label: Option<(String, String)>,
}

/// Where the value of one key of a letter is kept.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) key: KeyId,
    pub(super) domain: usize,
    /// How many of the letter's earlier keys have this domain.
    pub(super) index: usize,
}

impl Domain {
    /// The error, as one about this domain's values.
    pub(super) fn error(&self, error: Error) -> Error {
        match &self.label {
            Some((key, context)) => error.within(context).with_key(key),
            None => error,
        }
    }

    /// The note, as one about this domain's values.
    pub(super) fn note(&self, note: &str) -> String {
        format!("{}{note}", self.label.as_ref().map_or("", |label| &label.1))
    }
}

impl Domains {
    pub(super) fn new(formula: &Formula, options: &Options) -> Result<Domains, Error> {
        let alphabet = formula.alphabet();
        let roles = &alphabet.roles;
        let uses = formula.rules.key_uses();
        let columns = named_columns(alphabet, options)?;
        let mut domains = Domains { columns, ..Domains::default() };
        for key in roles.keys() {
            let first = roles.domain(key);
            if first == key {
                domains.of_key.push(domains.all.len());
                let domain = domains.domain(alphabet, options, key, uses[key.index()])?;
                domains.all.push(domain);
            } else {
                domains.of_key.push(domains.of_key[first.index()]);
            }
        }
        // Beside other keys, one that no rule looks at still helps to tell events apart in messages.
        let is_read = roles.has_several_keys() || uses[0] != ValueUse::Ignored;
        for letter in alphabet.indices() {
            let mut slots: Vec<Slot> = Vec::new();
            for key in roles.keys_of(letter).filter(|_| is_read) {
                let domain = domains.of_key[key.index()];
                let index = slots.iter().filter(|slot| slot.domain == domain).count();
                domains.all[domain].width = domains.all[domain].width.max(index + 1);
                slots.push(Slot { key, domain, index });
            }
            domains.slots.push(slots);
        }
        Ok(domains)
    }

    /// The domain whose first key is `first`, without its width.
    fn domain(
        &self,
        alphabet: &Alphabet,
        options: &Options,
        first: KeyId,
        value_use: ValueUse,
    ) -> Result<Domain, Error> {
        let roles = &alphabet.roles;
        let name = shortened(roles.key_name(first));
        let domain = shortened(roles.domain_name(first));
        let parts = |key: KeyId| self.columns[key.index()].len().max(1);
        let mut others = roles.keys().filter(|&key| key != first && roles.domain(key) == first);
        let context = match others.clone().next() {
            Some(_) => format!("for the domain `{domain}`, "),
            None => format!("for the key `{name}`, "),
        };
        if let Some(other) = others.find(|&other| parts(other) != parts(first)) {
            return Err(Error::new(format!(
                "{context}`{name}` has {} and `{}` has {}; keys of one domain need equally many",
                counted(parts(first), "column"),
                shortened(roles.key_name(other)),
                parts(other),
            )));
        }
        let own = own_given(alphabet, options, first).map_err(|error| error.within(&context))?;
        let shared = &options.given;
        Ok(Domain {
            value_use,
            width: 0,
            parts: parts(first),
            shares_given: own == Given::default(),
            given: Given {
                order: own.order.or(shared.order.filter(|_| own.format.is_none())),
                format: own.format.or_else(|| shared.format.clone()),
            },
            label: roles.has_several_keys().then(|| (roles.key_name(first).to_owned(), context)),
        })
    }

    /// The keys that are read for this letter, in the order in which it lists them.
    pub(super) fn slots(&self, letter: Letter) -> &[Slot] {
        &self.slots[letter.index()]
    }

    pub(super) fn of(&self, key: KeyId) -> &Domain {
        &self.all[self.of_key[key.index()]]
    }
}

/// The columns that the user has named for each key. It fails if any setting has an unknown key.
fn named_columns(alphabet: &Alphabet, options: &Options) -> Result<Vec<Vec<String>>, Error> {
    let roles = &alphabet.roles;
    let mut columns = vec![Vec::new(); roles.keys().len()];
    for (name, setting) in &options.keys {
        let unknown = || unknown_key(alphabet, name);
        if let KeySetting::Columns(names) = setting {
            columns[roles.key_named(name).ok_or_else(unknown)?.index()].clone_from(names);
        } else {
            domain_named(alphabet, name).ok_or_else(unknown)?;
        }
    }
    if let Some(column) = options.value_columns.first() {
        let column = shortened(column);
        let key = roles.key_name(KeyId::ONLY);
        if roles.has_several_keys() {
            let cause = format!(
                "`{column}` is named as the column of values, but `{}` has several keys ({})",
                alphabet.name(),
                listed_keys(alphabet)
            );
            return Err(Error::new(cause).with(Remedy::ValueColumn).with_key(key));
        } else if !columns[0].is_empty() {
            let key = shortened(key);
            return Err(Error::new(format!(
                "both the values and the key `{key}` are given columns, but they are the same"
            )));
        }
        columns[0].clone_from(&options.value_columns);
    }
    Ok(columns)
}

/// What the user has said of the domain whose first key is `first`, and not of the whole log.
fn own_given(alphabet: &Alphabet, options: &Options, first: KeyId) -> Result<Given, Error> {
    let mut given = Given::default();
    let own = options.keys.iter().filter(|(name, _)| domain_named(alphabet, name) == Some(first));
    for (_, setting) in own {
        match setting {
            KeySetting::Order(order) if given.order.get_or_insert(*order) != order => {
                return Err(Error::new("two orders are given"));
            }
            KeySetting::TimeFormat(format)
                if given.format.get_or_insert_with(|| format.clone()) != format =>
            {
                return Err(Error::new("two time formats are given"));
            }
            _ => {}
        }
    }
    Ok(given)
}

/// The first key of the domain that this name of a key, or else of a domain, stands for.
fn domain_named(alphabet: &Alphabet, name: &str) -> Option<KeyId> {
    let roles = &alphabet.roles;
    let of_key = roles.key_named(name).map(|key| roles.domain(key));
    of_key.or_else(|| roles.keys().find(|&key| roles.domain_name(key) == name))
}

fn listed_keys(alphabet: &Alphabet) -> String {
    let roles = &alphabet.roles;
    let names = roles.keys().map(|key| format!("`{}`", shortened(roles.key_name(key))));
    names.collect::<Vec<_>>().join(", ")
}

fn unknown_key(alphabet: &Alphabet, name: &str) -> Error {
    let roles = &alphabet.roles;
    let cause = format!("`{}` is not a key of `{}`", shortened(name), alphabet.name());
    Error::new(match nearest(name, roles.keys().map(|key| roles.key_name(key))) {
        Some(meant) => format!("{cause}; did you mean `{}`?", shortened(meant)),
        None => format!("{cause} ({})", listed_keys(alphabet)),
    })
}
