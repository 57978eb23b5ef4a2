//! Alphabets, definitions and tables as plain data.

use super::data::{Content, Declaration, Enum, Event, Fixtures, Identifier, Static};
use super::{Exporter, listing};
use crate::api::item::Item;
use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::engines::graph::Graph;
use crate::formats::tables::pack::Tables;
use crate::syntax::ast::Kind;
use crate::syntax::build::gave_up;
use crate::syntax::judge::{Rows, check_budget};
use crate::syntax::resolve::{CheckedTable, Entry, Letters};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A formula's translation gets this part of its budget. It saves only time, and only on first use.
const TRANSLATION_SHARE: u64 = 10;

/// The most edges of a translation that is embedded.
const MAX_EDGES: usize = 5_000;

impl Exporter<'_> {
    pub(super) fn alphabet(&mut self, letters: &Letters) -> Option<Enum> {
        let syntax = letters.syntax;
        let signature = self.signature(&syntax.head, &syntax.name)?;
        let variants: Vec<_> = (letters.distinct.iter())
            .filter_map(|letter| self.signature(&letter.head, &letter.name))
            .collect();
        let spellings = (letters.alphabet.as_ref())
            .filter(|all| all.len() == variants.len())
            .map(|all| all.indices().map(|letter| all.spelling_at(letter).to_owned()).collect());
        let roles =
            letters.alphabet.as_ref().map_or_else(Vec::new, |all| all.roles.list().to_vec());
        Some(Enum { signature, is_extern: syntax.is_extern, variants, spellings, roles })
    }

    pub(super) fn definition(&mut self, entry: &Entry) -> Option<Declaration> {
        let syntax = entry.syntax;
        let signature = self.signature(&syntax.head, &syntax.name)?;
        let alphabet = self.sound_alphabet(entry);
        let tables = alphabet.and_then(|_| self.tables(entry));
        let listing = tables.as_ref().map_or_else(Vec::new, |_| listing::of(syntax, self.tokens));
        let kind = match syntax.kind {
            Kind::Automaton => Content::Automaton,
            Kind::Formula => Content::Formula,
            Kind::Machine => Content::Machine,
        };
        let content = kind(Static { tables, listing, is_used: entry.is_used });
        Some(Declaration { signature, letter: self.letter_type(Some(entry)), alphabet, content })
    }

    pub(super) fn table(
        &mut self,
        table: &CheckedTable,
        subject: Option<&Entry>,
        rows: Option<Rows>,
    ) -> Option<Declaration> {
        let signature = self.signature(&table.syntax.head, &table.syntax.name)?;
        let alphabet = subject.and_then(|entry| self.sound_alphabet(entry));
        let fixtures = alphabet.and(rows).map_or_else(|| no_rows(table, subject), by_indices);
        let content = Content::Fixtures(fixtures);
        Some(Declaration { signature, letter: self.letter_type(subject), alphabet, content })
    }

    fn sound_alphabet(&self, entry: &Entry) -> Option<usize> {
        let index = entry.alphabet?;
        self.enums[index].as_ref()?.spellings.as_ref().map(|_| index)
    }

    fn tables(&mut self, entry: &Entry) -> Option<(Vec<String>, Vec<u32>)> {
        let budget = entry.syntax.head.settings.budget(&check_budget());
        let plain;
        let Tables { names, numbers } = match &entry.item {
            None => {
                let pattern = entry.pattern.as_ref()?;
                Tables::of_machine(&pattern.matcher, pattern.machine.as_ref()?)
            }
            Some(Item::Formula(formula)) => {
                Tables::of_formula(&formula.rules, translation(formula, &budget).as_ref())
            }
            Some(Item::Automaton(automaton)) => {
                let place = entry.syntax.name.place;
                let error =
                    |cause| gave_up(place, "this could not be built", cause, "the automaton");
                plain = automaton
                    .written_out(&budget)
                    .map_err(|cause| self.found.push(error(cause)))
                    .ok()?;
                Tables::of_automaton(plain.alphabet().len(), plain.definition()?)
            }
        };
        Some((names.into_iter().map(str::to_owned).collect(), numbers))
    }

    fn letter_type(&self, entry: Option<&Entry>) -> Option<Identifier> {
        let written = entry.and_then(|entry| entry.syntax.alphabet.as_ref());
        let likely = match written {
            Some(_) => entry.and_then(|entry| entry.likely_alphabet),
            None => (self.enums.len() == 1).then_some(0),
        };
        // A name that is not declared here may be an enum whose `extern alphabet` was forgotten.
        match likely {
            Some(index) => Some(self.enums[index].as_ref()?.signature.name.clone()),
            None => self.identifier(written?),
        }
    }
}

/// The trimmed graph of the formula's automaton, if it is small.
fn translation(formula: &Formula, budget: &Budget) -> Option<Graph> {
    let meter = &mut budget.clone().with_steps(budget.steps() / TRANSLATION_SHARE).meter();
    let graph = formula.projection.recognizer.whole_graph(meter).ok()?;
    (graph.edges.iter().map(Vec::len).sum::<usize>() <= MAX_EDGES).then_some(graph)
}

/// An empty table of the type that was most likely meant.
fn no_rows(table: &CheckedTable, subject: Option<&Entry>) -> Fixtures {
    let is_formula = subject.is_some_and(|entry| entry.syntax.is_formula());
    match table.syntax.request.as_ref().map(|request| request.function.text.as_str()) {
        Some("violations") => Fixtures::Violations(Vec::new()),
        Some("models") => Fixtures::DataWords(Vec::new()),
        Some("samples") if is_formula => Fixtures::DataWords(Vec::new()),
        _ => Fixtures::Words(Vec::new()),
    }
}

fn by_indices(rows: Rows) -> Fixtures {
    let letters = |word: Vec<Letter>| word.into_iter().map(Letter::index).collect();
    let events = |word: DataWord| -> Vec<Event> {
        word.iter().map(|&(letter, value)| (letter.index(), value)).collect()
    };
    match rows {
        Rows::Words(rows) => Fixtures::Words(rows.into_iter().map(letters).collect()),
        Rows::DataWords(rows) => Fixtures::DataWords(rows.into_iter().map(events).collect()),
        Rows::Violations(rows) => Fixtures::Violations(
            rows.into_iter().map(|(rule, word)| (rule, events(word))).collect(),
        ),
    }
}
