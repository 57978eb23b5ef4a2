//! What the names in one sentence can stand for.

use std::collections::BTreeMap;

use super::alphabet::Letters;
use super::namespace::Namespace;
use super::scope::Scope;
use super::sets::Sets;
use crate::syntax::ast;

/// A formula's own abbreviations and sets, and those that it has taken over.
#[derive(Default)]
pub(super) struct VisibleAbbreviations<'a> {
    /// The number of the abbreviation that each name stands for.
    pub(super) numbers: BTreeMap<&'a str, usize>,
    pub(super) sets: Sets<'a>,
    /// Whether an abbreviation or a set may have been lost to an error.
    pub(super) may_lack_names: bool,
}

impl<'a> VisibleAbbreviations<'a> {
    /// Adds the other's abbreviations, which replace those of the same name.
    pub(super) fn extend(&mut self, other: &VisibleAbbreviations<'a>) {
        self.numbers.extend(&other.numbers);
        self.may_lack_names |= other.may_lack_names;
    }
}

/// What a sentence can refer to outside its formula.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a, 'b> {
    /// The formula's alphabet. It is `None` outside formulas, and if the alphabet is unknown.
    pub(super) letters: Option<&'b Letters<'a>>,
    /// The syntax of each entry.
    pub(super) definitions: &'b [&'a ast::Definition],
    pub(super) item_names: &'b Namespace<'a>,
    /// Whether an item may have been lost to a syntax error.
    pub(super) may_lack_names: bool,
    /// The number of `let`s outside formulas that come before the sentence.
    pub(super) shared: usize,
    /// Whether a name that no earlier `let` has may refer to a later one.
    pub(super) sees_later: bool,
}

pub(super) struct Vocabulary<'a, 'b> {
    pub(super) surroundings: Surroundings<'a, 'b>,
    pub(super) visible: &'b VisibleAbbreviations<'a>,
    /// For each name, the ascending numbers of the text's `let`s outside formulas.
    pub(super) shared: &'b BTreeMap<&'a str, Vec<usize>>,
    /// The number of the text's first `let` outside formulas.
    pub(super) first_shared: usize,
    /// All abbreviations, indexed by their numbers.
    pub(super) abbreviations: &'b [&'a ast::Abbreviation],
    /// The letter parameters of the template that the sentence belongs to.
    pub(super) parameters: Scope<'a>,
}

impl<'a> Vocabulary<'a, '_> {
    pub(super) fn abbreviation(&self, name: &str) -> Option<usize> {
        self.visible.numbers.get(name).copied().or_else(|| {
            let numbers = self.shared.get(name)?;
            let Surroundings { shared, sees_later, .. } = self.surroundings;
            let (before, after) = numbers
                .split_at(numbers.partition_point(|&other| other < self.first_shared + shared));
            before.last().or(after.first().filter(|_| sees_later)).copied()
        })
    }

    pub(super) fn abbreviation_names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.numbers.keys().chain(self.shared.keys()).copied()
    }

    /// The index among the entries, and the kind, of the item with this name.
    pub(super) fn item(&self, name: &str) -> Option<(usize, ast::Kind)> {
        let Surroundings { definitions, item_names, .. } = self.surroundings;
        let entry = item_names.find(name)?;
        Some((entry, definitions.get(entry)?.kind))
    }

    pub(super) fn item_names(&self, kind: ast::Kind) -> impl Iterator<Item = &'a str> {
        let names = self.surroundings.item_names.texts();
        names.filter(move |name| self.item(name).is_some_and(|(_, has)| has == kind))
    }

    pub(super) fn may_lack_names(&self) -> bool {
        self.visible.may_lack_names || self.surroundings.may_lack_names
    }
}
