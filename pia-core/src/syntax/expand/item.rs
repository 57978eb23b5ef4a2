//! Automata and formulas as statics, and fixtures as constants.
//!
//! An item with an error gets empty tables and the type that it most likely has.

use super::alphabet::Enum;
use super::{Context, LIBRARY};
use crate::api::item::Item;
use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::engines::graph::Graph;
use crate::formats::tables::pack::Tables;
use crate::syntax::build::gave_up;
use crate::syntax::judge::{Rows, check_budget};
use crate::syntax::resolve::{Entry, Table};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A formula's translation gets this part of its budget. It saves only time, and only on first use.
const TRANSLATION_SHARE: u64 = 10;

/// The most edges of a translation that is embedded.
const MAX_EDGES: usize = 5_000;

impl Context<'_> {
    pub(super) fn definition(&mut self, entry: &Entry) {
        let Some(name) = self.identifier(&entry.syntax.name) else { return };
        let (ty, function, summary) = match entry.syntax.is_formula {
            true => ("Formula", "formula", "A formula."),
            false => ("Automaton", "automaton", "An automaton."),
        };
        let arguments = self.arguments(entry).unwrap_or_else(|| {
            format!(
                "{LIBRARY}::tables::alphabet(&[], |_| 0, {LIBRARY}::tables::no_letter), &[], &[]"
            )
        });
        let (head, letter) =
            (self.head(&entry.syntax.head, summary), self.letter_type(Some(entry)));
        let used = if entry.is_used { "dead_code" } else { "" };
        self.code += &format!(
            "#[allow(non_upper_case_globals, {used})] {head}
            static {name}: {LIBRARY}::{ty}<{letter}> = {LIBRARY}::tables::{function}({arguments});"
        );
    }

    /// The alphabet and the tables.
    fn arguments(&mut self, entry: &Entry) -> Option<String> {
        let alphabet = self.enums[entry.alphabet?].as_ref()?.constant.as_ref()?;
        let budget = entry.syntax.head.settings.budget(&check_budget());
        let plain;
        let Tables { names, numbers } = match entry.item.as_ref()? {
            Item::Formula(formula) => {
                Tables::of_formula(&formula.rules, translation(formula, &budget).as_ref())
            }
            Item::Automaton(automaton) => {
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
        Some(format!("{alphabet}, &{names:?}, &{numbers:?}"))
    }

    fn letter_type(&mut self, entry: Option<&Entry>) -> String {
        let written = entry.and_then(|entry| entry.syntax.alphabet.as_ref());
        let likely = match written {
            Some(_) => entry.and_then(|entry| entry.likely_alphabet),
            None => (self.enums.len() == 1).then_some(0),
        };
        // A name that is not declared here may be an enum whose `extern alphabet` was forgotten.
        let name = match likely {
            Some(index) => self.enums[index].as_ref().map(|letters| letters.name.clone()),
            None => written.and_then(|name| self.try_identifier(name)),
        };
        name.unwrap_or_else(|| format!("{LIBRARY}::Letter"))
    }

    pub(super) fn table(&mut self, table: &Table, subject: Option<&Entry>, rows: Option<Rows>) {
        let Some(name) = self.identifier(&table.syntax.name) else { return };
        let letter = self.letter_type(subject);
        let events = format!("&[({letter}, ::core::primitive::u32)]");
        let row = match table.syntax.request.as_ref().map(|request| request.function.text.as_str())
        {
            Some("violations") => format!("(&::core::primitive::str, {events})"),
            Some("models") => events,
            Some("samples") if subject.is_some_and(|entry| entry.syntax.is_formula) => events,
            _ => format!("&[{letter}]"),
        };
        let letters = subject.and_then(|entry| self.enums[entry.alphabet?].as_ref());
        let letters = letters.filter(|letters| letters.constant.is_some());
        let rows = rows
            .zip(letters)
            .map_or_else(|| "&[]".to_owned(), |(rows, letters)| values(&rows, letters));
        let head = self.head(&table.syntax.head, "A table of fixtures.");
        self.code +=
            &format!("#[allow(non_upper_case_globals)] {head} const {name}: &[{row}] = {rows};");
    }
}

/// The trimmed graph of the formula's automaton, if it is small.
fn translation(formula: &Formula, budget: &Budget) -> Option<Graph> {
    let meter = &mut budget.clone().with_steps(budget.steps() / TRANSLATION_SHARE).meter();
    let graph = formula.projection.recognizer.whole_graph(meter).ok()?;
    (graph.edges.iter().map(Vec::len).sum::<usize>() <= MAX_EDGES).then_some(graph)
}

fn values(rows: &Rows, Enum { name, variants, .. }: &Enum) -> String {
    fn slice<T>(elements: &[T], element: impl Fn(&T) -> String) -> String {
        format!("&[{}]", elements.iter().map(element).collect::<Vec<_>>().join(","))
    }
    let letter = |letter: &Letter| format!("{name}::{}", variants[letter.index()]);
    let events =
        |word: &DataWord| slice(word, |(event, value)| format!("({}, {value})", letter(event)));
    match rows {
        Rows::Words(rows) => slice(rows, |word| slice(word, letter)),
        Rows::DataWords(rows) => slice(rows, events),
        Rows::Violations(rows) => {
            slice(rows, |(rule, word)| format!("({rule:?}, {})", events(word)))
        }
    }
}
