//! Definitions and tables as plain data.

use super::converter::Converter;
use super::data::{Content, Declaration, Event, Fixtures, Static};
use super::listing;
use crate::api::item::Item;
use crate::api::logic::Formula;
use crate::automata::graph::Graph;
use crate::base::budget::Budget;
use crate::formats::tables::pack::Tables;
use crate::syntax::ast::{Kind, Name};
use crate::syntax::build::gave_up;
use crate::syntax::judge::{Rows, check_budget};
use crate::syntax::resolve::{CheckedTable, Entry};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A formula's translation gets its budget divided by this. Embedding it saves only time, and only
/// on first use.
const TRANSLATION_SHARE: u64 = 10;

/// The most edges of a translation that is embedded.
const MAX_EDGES: usize = 5_000;

impl Converter<'_> {
    pub(super) fn export_text(&mut self, name: &Name) -> String {
        self.writer.as_mut().map_or_else(String::new, |writer| writer.write(&name.text))
    }

    pub(super) fn definition(&mut self, entry: &Entry) -> Option<Declaration> {
        let syntax = entry.syntax;
        let signature = self.signature(&syntax.head, &syntax.name)?;
        let alphabet = self.sound_enum(entry, &syntax.name, false);
        let tables = alphabet.and_then(|_| self.tables(entry));
        let listing = tables.as_ref().map_or_else(Vec::new, |_| listing::of(syntax, self.tokens));
        let kind = match syntax.kind {
            Kind::Automaton => Content::Automaton,
            Kind::Formula => Content::Formula,
            Kind::Machine => Content::Machine,
        };
        // Rust has one namespace for the macros that carry export texts, and there the alphabet
        // wins.
        let is_hidden = self.bindings.iter().any(|(_, name)| *name == Some(&syntax.name.text));
        let export_text = (!is_hidden).then(|| self.export_text(&syntax.name));
        let content = kind(Static { tables, listing, export_text, is_used: entry.is_used });
        Some(Declaration { signature, letter: self.letter_type(Some(entry)), alphabet, content })
    }

    pub(super) fn table(
        &mut self,
        table: &CheckedTable,
        subject: Option<&Entry>,
        rows: Option<Rows>,
    ) -> Option<Declaration> {
        let signature = self.signature(&table.syntax.head, &table.syntax.name)?;
        let alphabet = subject.and_then(|entry| self.sound_enum(entry, &table.syntax.name, true));
        let fixtures = alphabet.and(rows).map_or_else(|| no_rows(table, subject), by_indices);
        let content = Content::Fixtures(fixtures);
        Some(Declaration { signature, letter: self.letter_type(subject), alphabet, content })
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
}

/// The trimmed graph of the formula's automaton, if it has one and that is small.
fn translation(formula: &Formula, budget: &Budget) -> Option<Graph> {
    if !formula.rules.is_decidable() {
        return None;
    }
    let meter = &mut budget.clone().with_steps(budget.steps() / TRANSLATION_SHARE).meter();
    let graph = formula.projection().recognizer.whole_graph(meter).ok()?;
    (graph.edges.iter().map(Vec::len).sum::<usize>() <= MAX_EDGES).then_some(graph)
}

/// An empty table of the type that was most likely meant.
fn no_rows(table: &CheckedTable, subject: Option<&Entry>) -> Fixtures {
    let is_formula = subject.is_some_and(|entry| entry.syntax.is_formula());
    match table.syntax.request.as_ref().map(|request| request.function.text.as_str()) {
        Some("violations") => Fixtures::Violations(Vec::new()),
        Some("models" | "covering_models") => Fixtures::DataWords(Vec::new()),
        Some("samples") if is_formula => Fixtures::DataWords(Vec::new()),
        _ => Fixtures::Words(Vec::new()),
    }
}

fn by_indices(rows: Rows) -> Fixtures {
    let letters = |word: Vec<Letter>| word.into_iter().map(Letter::index).collect();
    let events = |word: DataWord| -> Vec<Event> {
        word.keyed_events().map(|event| (event.letter().index(), event.keys().to_vec())).collect()
    };
    match rows {
        Rows::Words(rows) => Fixtures::Words(rows.into_iter().map(letters).collect()),
        Rows::DataWords(rows) => Fixtures::DataWords(rows.into_iter().map(events).collect()),
        Rows::Violations(rows) => Fixtures::Violations(
            rows.into_iter().map(|(rule, word)| (rule, events(word))).collect(),
        ),
    }
}
