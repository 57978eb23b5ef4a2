//! Alphabets as plain data, and which of them gives an item the type of its letters.
//!
//! Two imports can be one alphabet to the checks and still two types to Rust, so there is an
//! [`Enum`] for each name, and then for each alphabet that only came along with an import.

use super::converter::Converter;
use super::data::{Enum, LetterType, Origin, RustPath};
use super::rust;
use crate::syntax::ast::{Import, Name};
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::resolve::{Entry, Letters};
use crate::words::alphabet::Alphabet;

impl<'a> Converter<'a> {
    pub(super) fn alphabets(&mut self) {
        let alphabets = &self.resolved.alphabets;
        let mut is_named = vec![false; alphabets.len()];
        for (name, index) in self.resolved.alphabet_names.bindings() {
            is_named[index] = true;
            let origin = match self.import_called(name) {
                Some(import) => Origin::Imported(rust::path(&import.path, self.tokens)),
                None if alphabets[index].syntax.is_extern => Origin::Extern,
                None => Origin::Declared(self.export_text(name)),
            };
            self.add_enum(index, Some(&name.text), origin);
        }
        for index in (0..alphabets.len()).filter(|&index| !is_named[index]) {
            self.add_enum(index, None, Origin::Implied);
        }
    }

    fn import_called(&self, name: &Name) -> Option<&'a Import> {
        self.file.imports.iter().find(|import| import.name.place == name.place)
    }

    /// The paths of the imports that are no alphabets.
    pub(super) fn imported_statics(&mut self) -> Vec<RustPath> {
        let names = &self.resolved.alphabet_names;
        let is_static = |import: &&Import| {
            self.writer.is_some()
                && names.bindings().all(|(name, _)| name.place != import.name.place)
        };
        let statics: Vec<_> = self.file.imports.iter().filter(is_static).collect();
        for place in statics.iter().filter_map(|import| import.path.arguments) {
            let error = Diagnostic::malformed(place, "only an enum takes generic arguments");
            self.found.push(error.help("leave them out"));
        }
        statics.iter().map(|import| rust::path(&import.path, self.tokens)).collect()
    }

    fn add_enum(&mut self, index: usize, name: Option<&'a str>, origin: Origin) {
        let letters = self.enum_of(&self.resolved.alphabets[index], origin);
        self.enums.push(letters);
        self.bindings.push((index, name));
    }

    fn enum_of(&mut self, letters: &Letters, origin: Origin) -> Option<Enum> {
        let syntax = letters.syntax;
        let signature = self.signature(&syntax.head, &syntax.name)?;
        let mut taken = letters.distinct.iter().map(|letter| letter.name.text.clone()).collect();
        let variants: Vec<_> = (letters.distinct.iter())
            .filter_map(|letter| {
                self.signature(&letter.head, &self.variant(&letter.name, &mut taken))
            })
            .collect();
        let spellings = (letters.alphabet.as_ref())
            .filter(|all| all.len() == variants.len())
            .map(|all| all.indices().map(|letter| all.spelling_at(letter).to_owned()).collect());
        let roles =
            letters.alphabet.as_ref().map_or_else(Vec::new, |all| all.roles.list().to_vec());
        let (keys, lists) = letters.alphabet.as_ref().map(key_lists).unwrap_or_default();
        let derived = syntax.derived;
        Some(Enum { signature, origin, derived, variants, spellings, roles, keys, lists })
    }

    /// The enum that the entry names, or else the first of its alphabet.
    fn enum_for(&self, entry: &Entry) -> Option<usize> {
        let alphabet = entry.likely_alphabet?;
        let written = entry.syntax.alphabet.as_ref().map(|name| name.text.as_str());
        let named = self.bindings.iter().position(|&binding| binding == (alphabet, written));
        named.or_else(|| self.bindings.iter().position(|(index, _)| *index == alphabet))
    }

    /// The index of an entry's enum, if its alphabet has no error. The code for the item `user`
    /// must be able to name the enum, unless the enum is derived and that code needs none of its
    /// `values`. Otherwise this reports an error.
    pub(super) fn sound_enum(&mut self, entry: &Entry, user: &Name, values: bool) -> Option<usize> {
        let index = entry.alphabet.and(self.enum_for(entry))?;
        let letters = self.enums[index].as_ref().filter(|letters| letters.spellings.is_some())?;
        if !matches!(letters.origin, Origin::Implied) || letters.derived.is_some() && !values {
            return Some(index);
        }
        let name = shown(&letters.signature.name.text);
        let message = format!("`{}` needs the path of the enum `{name}`", shown(&user.text));
        let mut error = Diagnostic::malformed(user.place, message)
            .note("an imported item brings its letters, but not the path of their type")
            .help(format!("add `use path::{name};` to this call"));
        if letters.derived.is_none() {
            error = error.help(format!("if `{name}` is an `extern alphabet`, repeat that here"));
        }
        self.found.push(error);
        if letters.derived.is_none() {
            // Every other item over it has the same fault.
            self.enums[index] = None;
        }
        None
    }

    pub(super) fn letter_type(&self, entry: Option<&Entry>) -> Option<LetterType> {
        match entry.and_then(|entry| Some((entry, entry.syntax.alphabet.as_ref()?))) {
            // A name that is not declared here may be an enum whose `extern alphabet` was
            // forgotten.
            Some((entry, written)) => match self.enum_for(entry) {
                Some(index) => Some(LetterType::Enum(index)),
                None => self.identifier(written).map(LetterType::Written),
            },
            None => (self.enums.len() == 1).then_some(LetterType::Enum(0)),
        }
    }
}

/// [`Enum::keys`] and [`Enum::lists`].
fn key_lists(alphabet: &Alphabet) -> (Vec<[String; 2]>, Vec<Vec<u8>>) {
    let roles = &alphabet.roles;
    if !roles.has_lists() {
        return (Vec::new(), Vec::new());
    }
    let texts = |key| [roles.key_name(key), roles.domain_name(key)].map(str::to_owned);
    let list = |letter| roles.keys_of(letter).map(|key| key.index() as u8).collect();
    (roles.keys().map(texts).collect(), alphabet.indices().map(list).collect())
}
