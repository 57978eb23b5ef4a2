//! Automata and formulas as statics, and fixtures as constants.
//!
//! An item with an error gets empty tables and the type that it most likely has.

use std::fmt::Write;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Context;
use super::alphabet::Enum;
use crate::graph::Graph;
use crate::syntax::build::gave_up;
use crate::syntax::judge::{Rows, check_budget};
use crate::syntax::resolve::{Entry, Table};
use crate::tables::pack::Tables;
use crate::{Budget, DataWord, Formula, Item, Letter};

/// A formula's translation gets this part of its budget. It saves only time, and only on first use.
const TRANSLATION_SHARE: u64 = 10;

/// The most edges of a translation that is embedded.
const MAX_EDGES: usize = 5_000;

impl Context<'_> {
    pub(super) fn definition(&mut self, entry: &Entry) -> Option<TokenStream> {
        let (library, syntax) = (self.library.clone(), entry.syntax);
        let (ty, function) = match syntax.is_formula {
            true => (quote!(Formula), quote!(formula)),
            false => (quote!(Automaton), quote!(automaton)),
        };
        let arguments = self.arguments(entry).unwrap_or_else(|| {
            quote!(#library::tables::alphabet(&[], |_| 0, #library::tables::no_letter), &[], &[])
        });
        let (name, letter) = (self.identifier(&syntax.name)?, self.letter_type(Some(entry)));
        let head =
            self.head(&syntax.head, if syntax.is_formula { "A formula." } else { "An automaton." });
        let used = entry.is_used.then(|| quote!(dead_code));
        Some(quote! {
            #[allow(non_upper_case_globals, #used)]
            #head static #name: #library::#ty<#letter> = #library::tables::#function(#arguments);
        })
    }

    /// The alphabet and the tables.
    fn arguments(&mut self, entry: &Entry) -> Option<TokenStream> {
        let alphabet = self.enums[entry.alphabet?].as_ref()?.constant.clone()?;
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
        // One call into the compiler for the whole list is far quicker than one for each number.
        let mut list = String::new();
        numbers.iter().try_for_each(|number| write!(list, "{number},")).ok()?;
        let list: TokenStream = list.parse().ok()?;
        Some(quote!(#alphabet, &[#(#names),*], &[#list]))
    }

    fn letter_type(&self, entry: Option<&Entry>) -> TokenStream {
        let only = || (self.enums.len() == 1).then_some(0);
        let written = entry.and_then(|entry| entry.syntax.alphabet.as_ref());
        let likely =
            if written.is_some() { entry.and_then(|entry| entry.likely_alphabet) } else { only() };
        // A name that is not declared here may be an enum whose `extern alphabet` was forgotten.
        let name = match likely {
            Some(index) => self.enums[index].as_ref().map(|letters| letters.name.clone()),
            None => written.and_then(|name| self.try_identifier(name)),
        };
        let library = &self.library;
        name.map_or_else(|| quote!(#library::Letter), |name| quote!(#name))
    }

    pub(super) fn table(
        &mut self,
        table: &Table,
        subject: Option<&Entry>,
        rows: Option<Rows>,
    ) -> Option<TokenStream> {
        let letter = self.letter_type(subject);
        let events = quote!(&[(#letter, ::core::primitive::u32)]);
        let row = match table.syntax.request.as_ref().map(|request| request.function.text.as_str())
        {
            Some("violations") => quote!((&::core::primitive::str, #events)),
            Some("models") => events,
            Some("samples") if subject.is_some_and(|entry| entry.syntax.is_formula) => events,
            _ => quote!(&[#letter]),
        };
        let letters = subject.and_then(|entry| self.enums[entry.alphabet?].as_ref());
        let letters = letters.filter(|letters| letters.constant.is_some());
        let rows =
            rows.zip(letters).map_or_else(Vec::new, |(rows, letters)| values(&rows, letters));
        let name = self.identifier(&table.syntax.name)?;
        let head = self.head(&table.syntax.head, "A table of fixtures.");
        Some(quote!(#[allow(non_upper_case_globals)] #head const #name: &[#row] = &[#(#rows),*];))
    }
}

/// The trimmed graph of the formula's automaton, if it is small.
fn translation(formula: &Formula, budget: &Budget) -> Option<Graph> {
    let meter = &mut budget.clone().with_steps(budget.steps() / TRANSLATION_SHARE).meter();
    let graph = formula.projection.machine.whole_graph(meter).ok()?;
    (graph.edges.iter().map(Vec::len).sum::<usize>() <= MAX_EDGES).then_some(graph)
}

fn values(rows: &Rows, Enum { name, variants, .. }: &Enum) -> Vec<TokenStream> {
    let letter = |letter: &Letter| {
        let variant = &variants[letter.index()];
        quote!(#name::#variant)
    };
    let word = |word: &Vec<Letter>| {
        let letters = word.iter().map(letter);
        quote!(&[#(#letters),*])
    };
    let data_word = |word: &DataWord| {
        let (letters, values) =
            (word.letters().map(letter), word.values().map(Literal::u32_unsuffixed));
        quote!(&[#((#letters, #values)),*])
    };
    let violation = |(rule, word): &(String, DataWord)| {
        let word = data_word(word);
        quote!((#rule, #word))
    };
    match rows {
        Rows::Words(rows) => rows.iter().map(word).collect(),
        Rows::DataWords(rows) => rows.iter().map(data_word).collect(),
        Rows::Violations(rows) => rows.iter().map(violation).collect(),
    }
}
