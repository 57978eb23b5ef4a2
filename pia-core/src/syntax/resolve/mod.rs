//! From the syntax tree to checked items: every name is looked up, and plain automata and formulas
//! are built. Nothing here searches, so it takes time about linear in the text.
//!
//! A part with an error yields nothing, and whatever uses that part yields nothing without a second
//! error.

mod abbreviation;
mod alphabet;
mod automaton;
mod formula;
mod instance;
mod lower;
mod machine;
mod mention;
mod question;
mod recipe;
mod sentence;
mod vocabulary;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use alphabet::Letters;
pub(super) use formula::CheckedRule;
pub(super) use question::{CheckedAssertion, CheckedClaim, CheckedRequest, CheckedTable};
pub(super) use recipe::{Operation, Recipe};

use super::ast::{self, Body, File, Kind, Name};
use super::diagnostic::{Diagnostic, Diagnostics, listed, shown};
use crate::api::item::Item;
use crate::api::logic::Pattern;
use crate::base::wording::nearest;
use abbreviation::Abbreviations;
use vocabulary::{Surroundings, Visible};

pub(super) struct Resolved<'a> {
    pub(super) alphabets: Vec<Letters<'a>>,
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) assertions: Vec<CheckedAssertion<'a>>,
    pub(super) tables: Vec<CheckedTable<'a>>,
}

/// An automaton, a formula or a machine.
pub(super) struct Entry<'a> {
    pub(super) syntax: &'a ast::Definition,
    /// Its place among the alphabets.
    pub(super) alphabet: Option<usize>,
    /// That, or the one that a misspelled name is nearest to.
    pub(super) likely_alphabet: Option<usize>,
    /// `None` after an error, and while the recipe has not been followed.
    pub(super) item: Option<Item>,
    pub(super) recipe: Option<Recipe<'a>>,
    /// What a machine is, in place of an item.
    pub(super) pattern: Option<Pattern>,
    /// A formula's rules, in order.
    pub(super) rules: Vec<CheckedRule<'a>>,
    /// The formulas that it uses.
    pub(super) bases: Vec<formula::Base>,
    /// Its own abbreviations, and those that it has taken over.
    visible: Visible<'a>,
    /// Whether an assertion or a later item names it.
    pub(super) is_used: bool,
}

/// Names of one kind, numbered in the order of their declaration.
#[derive(Default)]
struct Scope<'a> {
    names: Vec<&'a Name>,
    indices: FxHashMap<&'a str, usize>,
}

impl<'a> Scope<'a> {
    /// Whether the name is the first of its text.
    fn declare(&mut self, kind: &str, name: &'a Name, found: &mut Diagnostics) -> bool {
        if let Some(first) = self.find(&name.text) {
            let text = shown(&name.text);
            let error =
                Diagnostic::malformed(name.place, format!("the {kind} `{text}` is declared twice"));
            found.push(
                error.also(self.names[first].place, format!("`{text}` is first declared here")),
            );
            return false;
        }
        self.indices.insert(&name.text, self.names.len());
        self.names.push(name);
        true
    }

    fn find(&self, text: &str) -> Option<usize> {
        self.indices.get(text).copied()
    }

    fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.names.iter().map(|name| name.text.as_str())
    }
}

fn unknown(kind: &str, name: &Name) -> Diagnostic {
    Diagnostic::malformed(name.place, format!("unknown {kind} `{}`", shown(&name.text)))
}

/// The error for an item of this kind where something else is `wanted`.
fn misplaced(name: &Name, kind: Kind, wanted: &str) -> Diagnostic {
    let text = shown(&name.text);
    let error = Diagnostic::malformed(
        name.place,
        format!("`{text}` is {}, not {wanted}", kind.with_article()),
    );
    match kind {
        Kind::Machine => error
            .help(format!("a rule says `each value matches {text}` or `x.history matches {text}`")),
        _ => error,
    }
}

struct Resolver<'a, 'b> {
    file: &'a File,
    found: &'b mut Diagnostics,
    alphabets: Vec<Letters<'a>>,
    alphabet_names: Scope<'a>,
    entries: Vec<Entry<'a>>,
    /// The entries, and then the tables.
    item_names: Scope<'a>,
    first_table: usize,
    /// What each entry is made from, also of those that are still to come.
    definitions: Vec<&'a ast::Definition>,
    abbreviations: Abbreviations<'a>,
    /// The errors of lowering, which an abbreviation's every use would repeat: by alphabet, token
    /// and character.
    reported: FxHashSet<(usize, usize, Option<usize>)>,
}

pub(super) fn resolve<'a>(file: &'a File, found: &mut Diagnostics) -> Resolved<'a> {
    let (
        alphabets,
        alphabet_names,
        entries,
        item_names,
        first_table,
        definitions,
        abbreviations,
        reported,
    ) = Default::default();
    let mut resolver = Resolver {
        file,
        found,
        alphabets,
        alphabet_names,
        entries,
        item_names,
        first_table,
        definitions,
        abbreviations,
        reported,
    };
    for syntax in &file.alphabets {
        let letters = Letters::new(syntax, resolver.found);
        if resolver.alphabet_names.declare("alphabet", &syntax.name, resolver.found) {
            resolver.alphabets.push(letters);
        }
    }
    let is_first: Vec<bool> = (file.definitions.iter())
        .map(|syntax| resolver.item_names.declare("item", &syntax.name, resolver.found))
        .collect();
    resolver.first_table = resolver.item_names.names.len();
    let firsts = file.definitions.iter().zip(&is_first).filter(|(_, is_first)| **is_first);
    resolver.definitions = firsts.map(|(syntax, _)| syntax).collect();
    let surroundings = Surroundings {
        letters: None,
        definitions: &resolver.definitions,
        item_names: &resolver.item_names,
        has_gaps: file.has_gaps,
        shared: 0,
        sees_later: true,
    };
    resolver.abbreviations.add_shared(&file.abbreviations, surroundings, resolver.found);
    for (syntax, is_first) in file.definitions.iter().zip(is_first) {
        let entry = resolver.definition(syntax);
        if is_first {
            resolver.entries.push(entry);
        }
    }
    let assertions =
        file.assertions.iter().filter_map(|syntax| resolver.assertion(syntax)).collect();
    let tables = file.tables.iter().filter_map(|syntax| resolver.table(syntax)).collect();
    // An assertion can be an abbreviation's only use.
    resolver.abbreviations.warn_of_unused(resolver.found);
    Resolved { alphabets: resolver.alphabets, entries: resolver.entries, assertions, tables }
}

impl<'a> Resolver<'a, '_> {
    fn definition(&mut self, syntax: &'a ast::Definition) -> Entry<'a> {
        let alphabet = syntax.alphabet.as_ref().and_then(|name| self.alphabet(name));
        let letters = alphabet.map(|index| &self.alphabets[index]);
        let likely_alphabet = alphabet.or_else(|| {
            let names = &self.alphabet_names;
            names.find(nearest(&syntax.alphabet.as_ref()?.text, names.texts().take(100))?)
        });
        let (item, recipe, pattern, rules, bases, visible, is_used) = Default::default();
        let mut entry = Entry {
            syntax,
            alphabet,
            likely_alphabet,
            item,
            recipe,
            pattern,
            rules,
            bases,
            visible,
            is_used,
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
                entry.recipe =
                    self.recipe(expression, alphabet, alphabet).filter(|_| syntax.complete);
            }
            None => {}
        }
        entry
    }

    fn alphabet(&mut self, name: &Name) -> Option<usize> {
        let index = self.alphabet_names.find(&name.text);
        if index.is_none() && !self.file.has_gaps {
            let declare = || {
                let name = shown(&name.text);
                format!(
                    "declare it with `alphabet {name} {{ … }}`, or with `extern alphabet {name} {{ … }}` \
                     if the enum exists already"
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
        .also(self.item_names.names[index].place, format!("`{text}` is defined here"))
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
            Some(index) if index >= self.first_table => {
                self.found.push(error(format!(
                    "`{text}` is a table of fixtures, not an automaton or a formula"
                )));
            }
            Some(index) => self.found.push(self.premature(name, index)),
            None if self.file.has_gaps => {}
            None => self.found.push_with(name.place, || {
                let known = self.item_names.texts().take(self.entries.len());
                unknown("automaton or formula", name).suggest(&name.text, known.clone(), || {
                    let rule = "only items of the same macro call or file can be used";
                    match self.entries.is_empty() {
                        true => rule.to_owned(),
                        false => format!("{rule}, here {}", listed(known, "and")),
                    }
                })
            }),
        }
        None
    }

    /// The error for using an entry where another alphabet is in force.
    fn mixed(&self, name: &Name, has: usize, wanted: usize) -> Diagnostic {
        let [has, wanted] =
            [has, wanted].map(|index| shown(&self.alphabets[index].syntax.name.text));
        let message =
            format!("mixed alphabets: `{}` is over `{has}`, not `{wanted}`", shown(&name.text));
        Diagnostic::malformed(name.place, message)
    }
}
