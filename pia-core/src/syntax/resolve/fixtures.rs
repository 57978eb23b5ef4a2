//! Checks that a `fixtures` item's kind and options fit the definition that it names.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::assertion::{needs_formula, size};
use super::scope::{Scope, unknown};
use super::{Resolver, TABLE};
use crate::generate::fixtures::Controls;
use crate::syntax::ast;
use crate::syntax::diagnostic::{Diagnostic, listed, shown};

pub(in crate::syntax) struct CheckedTable<'a> {
    pub(in crate::syntax) syntax: &'a ast::Table,
    /// The index of the entry that the fixtures are made from, or `None` after an error.
    pub(in crate::syntax) subject: Option<usize>,
    /// What the item asks for, or `None` after an error.
    pub(in crate::syntax) request: Option<CheckedRequest>,
}

/// What a `fixtures` item asks for. `count` is the most rows.
pub(in crate::syntax) enum CheckedRequest {
    Words { lengths: RangeInclusive<usize>, count: usize },
    Models { lengths: RangeInclusive<usize>, count: usize },
    NearMisses { lengths: RangeInclusive<usize>, count: usize },
    Samples { len: usize, count: usize, seed: u64, controls: Controls },
    Violations,
    Coverage,
    CoveringModels,
}

const LENGTHS: &[&str] = &["max_len", "min_len", "len", "count"];

/// Each kind of fixtures, with its options.
const KINDS: [(&str, &[&str]); 7] = [
    ("words", LENGTHS),
    ("models", LENGTHS),
    ("near_misses", LENGTHS),
    ("samples", &["len", "count", "seed", "values", "overlap", "weight"]),
    ("violations", &[]),
    ("coverage", &[]),
    ("covering_models", &[]),
];

impl<'a> Resolver<'a, '_> {
    /// Checks a `fixtures` item. Returns `None` if its name is taken.
    pub(super) fn table(&mut self, syntax: &'a ast::Table) -> Option<CheckedTable<'a>> {
        let subject = syntax.request.as_ref().and_then(|request| self.entry(&request.subject));
        let request = syntax.request.as_ref().and_then(|request| self.request(request, subject));
        self.item_names.declare("item", &syntax.name, TABLE, self.found).then_some(CheckedTable {
            syntax,
            subject,
            request,
        })
    }

    fn request(&mut self, syntax: &ast::Request, subject: Option<usize>) -> Option<CheckedRequest> {
        let function = &syntax.function;
        let faults = self.found.faults();
        let Some((kind, known)) = KINDS.into_iter().find(|(kind, _)| *kind == function.text) else {
            let kinds = KINDS.map(|(kind, _)| kind);
            let all = || format!("the kinds are {}", listed(kinds, "and"));
            self.found.push(unknown("kind of fixtures", function).suggest(
                &function.text,
                kinds,
                all,
            ));
            return None;
        };
        let mut given = Scope::default();
        for (option, _) in &syntax.options {
            if given.declare("option", option, self.found) && !known.contains(&option.text.as_str())
            {
                let all = || format!("`{kind}` takes {}", listed(known.iter().copied(), "and"));
                self.found.push(unknown("option", option).suggest(
                    &option.text,
                    known.iter().copied(),
                    all,
                ));
            }
        }
        let for_automata = match kind {
            "models" => Some("words"),
            "violations" => Some("near_misses"),
            "covering_models" => Some("coverage"),
            _ => None,
        };
        if let Some(other) = for_automata
            && !self.entries[subject?].syntax.is_formula()
        {
            let help = format!("an automaton has `{other}`");
            self.found.push(needs_formula(function, &syntax.subject).help(help));
        }
        let mut controls = Controls::default();
        if kind == "samples" {
            controls = self.controls(syntax, subject).unwrap_or_default();
        } else if let Some(weight) = syntax.weights.first() {
            let error = unknown("option", &weight.keyword);
            self.found.push(error.help("only `samples` takes weights"));
        }
        if self.found.faults() > faults {
            return None;
        }
        let option = |name| given.find(name).map(|index| syntax.options[index].1);
        let [len, min_len, max_len, count] =
            ["len", "min_len", "max_len", "count"].map(|name| option(name).map(size));
        let fault = match (len, count) {
            (None, _) | (_, None) if kind == "samples" => {
                "`samples` needs a `len` and a `count`".to_owned()
            }
            (None, None) if known == LENGTHS && max_len.is_none() => {
                format!("`{kind}` needs a `max_len`, a `len` or a `count`")
            }
            (Some(_), _) if min_len.or(max_len).is_some() => {
                "`len` leaves no room for `min_len` or `max_len`".to_owned()
            }
            _ if max_len.is_some() && min_len > max_len => {
                "`min_len` is greater than `max_len`".to_owned()
            }
            _ => {
                let lengths = len.or(min_len).unwrap_or(0)..=len.or(max_len).unwrap_or(usize::MAX);
                let count = count.unwrap_or(usize::MAX);
                return Some(match kind {
                    "words" => CheckedRequest::Words { lengths, count },
                    "models" => CheckedRequest::Models { lengths, count },
                    "near_misses" => CheckedRequest::NearMisses { lengths, count },
                    "samples" => CheckedRequest::Samples {
                        len: len?,
                        count,
                        seed: option("seed").unwrap_or(0),
                        controls,
                    },
                    "covering_models" => CheckedRequest::CoveringModels,
                    "violations" => CheckedRequest::Violations,
                    _ => CheckedRequest::Coverage,
                });
            }
        };
        self.found.push(Diagnostic::malformed(syntax.place, fault));
        None
    }

    /// The options of `samples`, or `None` if the subject or its alphabet has an error.
    fn controls(&mut self, syntax: &ast::Request, subject: Option<usize>) -> Option<Controls> {
        let entry = &self.entries[subject?];
        let mut controls = Controls::default();
        for (option, most) in &syntax.options {
            controls = match option.text.as_str() {
                "values" => controls.with_values(size(*most)),
                "overlap" => controls.with_overlap(size(*most)),
                _ => continue,
            };
            if !entry.syntax.is_formula() {
                let error = needs_formula(option, &syntax.subject);
                self.found.push(error.help("the words of an automaton have no values"));
            } else if *most == 0 {
                let message = format!("`{}` must be at least 1", option.text);
                self.found.push(Diagnostic::malformed(option.place, message));
            }
        }
        let letters = &self.alphabets[entry.alphabet?];
        let alphabet = letters.alphabet.as_ref()?;
        let mut weighted = FxHashSet::default();
        for ast::Weight { letter: name, factor, .. } in &syntax.weights {
            let Some(letter) = letters.letter(name, self.found) else { continue };
            if !weighted.insert(letter) {
                let message = format!("`{}` has a weight already", shown(&name.text));
                self.found.push(Diagnostic::malformed(name.place, message));
            }
            // One letter's name may be another's spelling.
            let text = alphabet.name_at(letter);
            let is_clear = alphabet.letter(text) == Some(letter);
            let text = if is_clear { text } else { alphabet.spelling_at(letter) };
            controls = controls.with_weight(text, *factor);
        }
        Some(controls)
    }
}
