//! From the syntax tree to checked items: every name is looked up, and plain automata and formulas
//! are built. Nothing here searches, so it takes time about linear in the text.
//!
//! A part with an error yields nothing, and whatever uses that part yields nothing without a second
//! error.
//!
//! What is imported is resolved in the same way, first, from the text that came with it.

mod abbreviation;
mod alphabet;
mod assertion;
mod automaton;
mod expression;
mod fixtures;
mod formula;
mod instance;
mod keys;
mod letter_reference;
mod lower;
mod machine;
mod namespace;
mod scope;
mod sentence;
mod sets;
mod third_variable;
mod vocabulary;

use rustc_hash::FxHashSet;

pub(super) use alphabet::Letters;
pub(super) use assertion::{CheckedAssertion, CheckedClaim};
pub(super) use expression::{CheckedExpression, Operation};
pub(super) use fixtures::{CheckedRequest, CheckedTable};
pub(super) use formula::CheckedRule;

use super::ast::{self, Body, File, Kind, Name};
use super::diagnostic::{Diagnostic, Diagnostics, listed, shown};
use crate::api::item::Item;
use crate::api::logic::Pattern;
use crate::base::wording::nearest;
use abbreviation::Abbreviations;
use namespace::Namespace;
use scope::{misplaced, unknown};
use vocabulary::{Surroundings, VisibleAbbreviations};

pub(super) struct Resolved<'a> {
    pub(super) alphabets: Vec<Letters<'a>>,
    pub(super) alphabet_names: Namespace<'a>,
    pub(super) entries: Vec<Entry<'a>>,
    /// The number of entries, at the start, that are from other macro calls.
    pub(super) imported: usize,
    pub(super) assertions: Vec<CheckedAssertion<'a>>,
    pub(super) tables: Vec<CheckedTable<'a>>,
}

/// An automaton, a formula or a machine.
pub(super) struct Entry<'a> {
    pub(super) syntax: &'a ast::Definition,
    /// The index of the entry's alphabet in [`Resolved::alphabets`], or `None` if it is unknown.
    pub(super) alphabet: Option<usize>,
    /// The same as `alphabet` if that is known, and otherwise the alphabet whose name is nearest to
    /// the misspelled one.
    pub(super) likely_alphabet: Option<usize>,
    /// The automaton or formula. It is `None` for a machine, after an error, and while `expression`
    /// has not been built.
    pub(super) item: Option<Item>,
    /// The expression that defines the automaton, if it is not written as transitions.
    pub(super) expression: Option<CheckedExpression<'a>>,
    /// The pattern of a machine, which has no `item`.
    pub(super) pattern: Option<Pattern>,
    /// A formula's rules, in order.
    pub(super) rules: Vec<CheckedRule<'a>>,
    /// The formulas whose rules this formula takes over with `use`.
    pub(super) bases: Vec<formula::Base>,
    /// The formula's own abbreviations and sets, and those that it has taken over.
    visible: VisibleAbbreviations<'a>,
    /// Whether an assertion or a later item names it.
    pub(super) is_used: bool,
}

/// The index that a `fixtures` item has in `item_names`. No entry has it.
const TABLE: usize = usize::MAX;

struct Resolver<'a, 'b> {
    /// The text that is being resolved.
    file: &'a File,
    found: &'b mut Diagnostics,
    alphabets: Vec<Letters<'a>>,
    alphabet_names: Namespace<'a>,
    entries: Vec<Entry<'a>>,
    item_names: Namespace<'a>,
    /// For each of [`File::sources`] that has been resolved, its names of alphabets and its names
    /// of items.
    sources: Vec<[Namespace<'a>; 2]>,
    /// The alphabets of the entries that the text imports.
    implied: Vec<usize>,
    /// The syntax of each entry, including the entries that are not resolved yet.
    definitions: Vec<&'a ast::Definition>,
    abbreviations: Abbreviations<'a>,
    /// The errors that lowering has reported, each as its alphabet, token and character. Without
    /// this set, every use of an abbreviation would repeat them.
    reported: FxHashSet<(usize, usize, Option<usize>)>,
}

pub(super) fn resolve<'a>(file: &'a File, found: &mut Diagnostics) -> Resolved<'a> {
    let mut resolver = Resolver {
        file,
        found,
        alphabets: Vec::new(),
        alphabet_names: Namespace::default(),
        entries: Vec::new(),
        item_names: Namespace::default(),
        sources: Vec::new(),
        implied: Vec::new(),
        definitions: Vec::new(),
        abbreviations: Abbreviations::default(),
        reported: FxHashSet::default(),
    };
    for source in &file.sources {
        resolver.text(source);
        let names = [&mut resolver.alphabet_names, &mut resolver.item_names].map(std::mem::take);
        resolver.sources.push(names);
    }
    let imported = resolver.entries.len();
    resolver.text(file);
    let assertions =
        file.assertions.iter().filter_map(|syntax| resolver.assertion(syntax)).collect();
    let tables = file.tables.iter().filter_map(|syntax| resolver.table(syntax)).collect();
    // An assertion can be an abbreviation's only use.
    resolver.abbreviations.warn_of_unused(resolver.found);
    let Resolver { alphabets, alphabet_names, entries, .. } = resolver;
    Resolved { alphabets, alphabet_names, entries, imported, assertions, tables }
}

impl<'a> Resolver<'a, '_> {
    /// Resolves the imports, alphabets, abbreviations and definitions of a text.
    fn text(&mut self, file: &'a File) {
        self.file = file;
        self.implied.clear();
        file.imports.iter().for_each(|import| self.import(import));
        let earlier = self.alphabets.len();
        file.alphabets.iter().for_each(|syntax| self.declare_alphabet(syntax, earlier));
        let mut is_first = Vec::new();
        for syntax in &file.definitions {
            let index = self.definitions.len();
            let is_new = self.item_names.declare("item", &syntax.name, index, self.found);
            if is_new {
                self.definitions.push(syntax);
            }
            is_first.push(is_new);
        }
        let surroundings = Surroundings {
            letters: None,
            definitions: &self.definitions,
            item_names: &self.item_names,
            may_lack_names: file.may_lack_names,
            shared: 0,
            sees_later: true,
        };
        self.abbreviations.add_shared(&file.abbreviations, surroundings, self.found);
        for (syntax, is_first) in file.definitions.iter().zip(is_first) {
            let entry = self.definition(syntax);
            if is_first {
                self.entries.push(entry);
            }
        }
    }

    fn import(&mut self, import: &'a ast::Import) {
        let Some((source, name)) = &import.target else { return };
        let Some([alphabets, items]) = self.sources.get(*source) else { return };
        if let Some(index) = alphabets.find(name) {
            self.alphabet_names.declare("alphabet", &import.name, index, self.found);
        } else if let Some(index) = items.find(name) {
            self.item_names.declare("item", &import.name, index, self.found);
            self.implied.extend(self.entries[index].alphabet);
        }
    }

    /// An alphabet that is the same as one of the `earlier` texts' takes the place of that one.
    fn declare_alphabet(&mut self, syntax: &'a ast::Alphabet, earlier: usize) {
        let letters = Letters::new(syntax, self.found);
        let same = self.alphabets[..earlier].iter().position(|other| other.syntax.is_same(syntax));
        let index = same.unwrap_or(self.alphabets.len());
        if self.alphabet_names.declare("alphabet", &syntax.name, index, self.found) {
            match same {
                Some(index) => self.alphabets[index] = letters,
                None => self.alphabets.push(letters),
            }
        }
    }

    fn definition(&mut self, syntax: &'a ast::Definition) -> Entry<'a> {
        let alphabet = syntax.alphabet.as_ref().and_then(|name| self.alphabet(name));
        let letters = alphabet.map(|index| &self.alphabets[index]);
        let likely_alphabet = alphabet.or_else(|| {
            let names = &self.alphabet_names;
            names.find(nearest(&syntax.alphabet.as_ref()?.text, names.texts().take(100))?)
        });
        let mut entry = Entry {
            syntax,
            alphabet,
            likely_alphabet,
            item: None,
            expression: None,
            pattern: None,
            rules: Vec::new(),
            bases: Vec::new(),
            visible: VisibleAbbreviations::default(),
            is_used: false,
        };
        match &syntax.body {
            Some(Body::Automaton(body)) => {
                entry.item =
                    automaton::resolve(syntax, body, letters, self.found).map(Item::Automaton);
            }
            Some(Body::Formula(body)) => {
                entry.item = self.formula(&mut entry, body).map(Item::Formula);
            }
            Some(Body::Machine(body)) => {
                entry.pattern = machine::resolve(syntax, body, letters, self.found)
            }
            Some(Body::Expression(expression)) => {
                entry.expression =
                    self.expression(expression, alphabet, alphabet).filter(|_| syntax.complete);
            }
            None => {}
        }
        entry
    }

    fn alphabet(&mut self, name: &Name) -> Option<usize> {
        let index = self.alphabet_names.find(&name.text).or_else(|| {
            let is_called = |&index: &usize| self.alphabets[index].syntax.name.text == name.text;
            self.implied.iter().copied().find(is_called)
        });
        if index.is_none() && !self.file.may_lack_names {
            let declare = || {
                let name = shown(&name.text);
                format!(
                    "declare it with `alphabet {name} {{ … }}`; in a macro, `use path::{name};` brings \
                     in a derived enum or the alphabet of another call"
                )
            };
            self.found.push_with(name.place, || {
                unknown("alphabet", name).suggest(&name.text, self.alphabet_names.texts(), declare)
            });
        }
        index
    }

    /// The automaton or formula of this name, among those that have been resolved.
    fn entry(&mut self, name: &Name) -> Option<usize> {
        let index = self.any_entry(name)?;
        if self.entries[index].syntax.kind == Kind::Machine {
            self.found.push(misplaced(name, Kind::Machine, "an automaton or a formula"));
            return None;
        }
        Some(index)
    }

    /// The error for naming the entry `index` before it has been resolved.
    fn premature(&self, name: &Name, index: usize) -> Diagnostic {
        let text = shown(&name.text);
        Diagnostic::malformed(
            name.place,
            format!("`{text}` is used before its definition is complete"),
        )
        .also(self.definitions[index].name.place, format!("`{text}` is defined here"))
        .help("a definition can use only the items before it, and so not itself")
    }

    fn any_entry(&mut self, name: &Name) -> Option<usize> {
        let text = shown(&name.text);
        let error = |message| Diagnostic::malformed(name.place, message);
        match self.item_names.find(&name.text) {
            Some(index) if index < self.entries.len() => {
                self.entries[index].is_used = true;
                return Some(index);
            }
            Some(TABLE) => {
                self.found.push(error(format!(
                    "`{text}` is a table of fixtures, not an automaton or a formula"
                )));
            }
            Some(index) => self.found.push(self.premature(name, index)),
            None if self.file.may_lack_names => {}
            None => self.found.push_with(name.place, || {
                let known = (self.item_names.bindings())
                    .filter(|(_, index)| *index < self.entries.len())
                    .map(|(name, _)| name.text.as_str());
                unknown("automaton or formula", name).suggest(&name.text, known.clone(), || {
                    let rule = format!(
                        "in a macro, `use path::{text};` brings in an item of another call"
                    );
                    match known.clone().next() {
                        None => rule,
                        Some(_) => format!("{rule}; so far there is {}", listed(known, "and")),
                    }
                })
            }),
        }
        None
    }

    /// The error for using an entry where another alphabet is in force.
    fn mixed(&self, name: &Name, has: usize, wanted: usize) -> Diagnostic {
        let text = shown(&name.text);
        let both = [has, wanted].map(|index| &self.alphabets[index]);
        let [has, wanted] = both.map(|letters| shown(&letters.syntax.name.text));
        if has != wanted {
            let message = format!("mixed alphabets: `{text}` is over `{has}`, not `{wanted}`");
            return Diagnostic::malformed(name.place, message);
        }
        let [theirs, ours] = both.map(|letters| listed(letters.names.texts(), "and"));
        let message = format!("mixed alphabets: `{text}` is over another alphabet called `{has}`");
        let note = match theirs == ours {
            true => {
                "they differ in their enums, or in a letter's spelling, role or keys".to_owned()
            }
            false => format!("that one has {theirs}, and this one has {ours}"),
        };
        Diagnostic::malformed(name.place, message)
            .note(note)
            .help(format!("`use path::{has} as Other;` gives the other a name of its own"))
    }
}
