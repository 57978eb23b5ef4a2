//! The commands that generate fixtures: `words`, `sample` and `violations`.

use std::io::{self, Write};

use clap::Args;
use pia_core::fixtures::Counts;
use pia_core::{Alphabet, DataWord, Formula, GaveUp, Item, Letter};
use serde_json::{Value, json};

use crate::construction::Construction;
use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Failure, Outcome, Status, data_word_row, word_row};

/// List or count the accepted words, by length and then in the alphabet's order
#[derive(Args)]
#[command(after_help = "\
Examples:
  pia words rules.pia DYCK --max-len 6
  pia words rules.pia DYCK --max-len 40 --count
  pia words rules.pia FILES --max-len 4 --models

An empty line is the empty word. Each line of output has the whole budget.")]
pub(crate) struct Words {
    #[command(flatten)]
    target: Target,
    /// The length of the longest words
    #[arg(long, value_name = "N", required_unless_present = "cover")]
    max_len: Option<usize>,
    /// The length of the shortest words
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_len: usize,
    /// Print how many there are of each length
    #[arg(long)]
    count: bool,
    /// A formula's models instead, each order of values once
    #[arg(long, conflicts_with = "construction")]
    models: bool,
    /// The rejected words that are one edit away from them instead
    #[arg(long, conflicts_with_all = ["count", "models"])]
    near_misses: bool,
    /// A few words whose runs use every usable transition instead
    #[arg(long, conflicts_with_all = ["max_len", "min_len", "count", "models", "near_misses"])]
    cover: bool,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    construction: Construction,
    #[command(flatten)]
    limits: Limits,
}

impl Words {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        let item = load::item(&self.target, &self.limits)?;
        let budget = self.limits.budget();
        let format = self.format;
        let lengths = self.min_len..=self.max_len.unwrap_or(usize::MAX);
        if lengths.is_empty() {
            return Err(Failure::input("--min-len is greater than --max-len"));
        }
        if self.models {
            let formula = formula(&item, &self.target, "models")?;
            if self.count {
                return format.counts(out, formula.count_models(lengths, &budget));
            }
            let print = |out: &mut dyn Write, model: &DataWord| {
                format.data_word(out, formula.alphabet(), model)
            };
            return list(out, formula.models(lengths, &budget), |model| model.len(), print);
        }
        let automaton = self.construction.automaton(&item, &budget)?;
        let words: Box<dyn Iterator<Item = _>> = if self.count {
            return format.counts(out, automaton.count_words(lengths, &budget));
        } else if self.cover {
            Box::new(automaton.covering_words(&budget)?.into_iter().map(|(word, _)| Ok(word)))
        } else if self.near_misses {
            Box::new(automaton.near_misses(lengths, &budget))
        } else {
            Box::new(automaton.words(lengths, &budget))
        };
        list(out, words, Vec::len, |out, word| format.word(out, automaton.alphabet(), word))
    }
}

/// Prints the items, and shows what it has whenever they get longer: that may have taken a while.
fn list<T>(
    out: &mut dyn Write,
    items: impl Iterator<Item = Result<T, GaveUp>>,
    len: impl Fn(&T) -> usize,
    print: impl Fn(&mut dyn Write, &T) -> io::Result<()>,
) -> Outcome {
    let mut longest = None;
    for item in items {
        let item = item?;
        print(out, &item)?;
        if Some(len(&item)) > longest {
            longest = Some(len(&item));
            out.flush()?;
        }
    }
    Ok(Status::Yes)
}

/// Print random words, or models of a formula, of an exact length
#[derive(Args)]
#[command(after_help = "\
Examples:
  pia sample rules.pia FILES --len 40 --count 5 --seed 1
  pia sample rules.pia FILES --len 40 --breaking opened_once

Exit status 1 means that there is none of that length.")]
pub(crate) struct Sample {
    #[command(flatten)]
    target: Target,
    /// The number of letters
    #[arg(long, value_name = "N")]
    len: usize,
    /// How many to print
    #[arg(long, value_name = "K", default_value_t = 1)]
    count: usize,
    /// The same seed gives the same samples
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Data words that break this rule and keep the others
    #[arg(long, value_name = "RULE")]
    breaking: Option<String>,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

impl Sample {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        let Sample { target, len, count, seed, breaking, format, limits } = self;
        let mut item = load::item(&target, &limits)?;
        if let Some(rule) = &breaking {
            let formula = formula(&item, &target, "rules")?;
            item = Item::Formula(formula.breaking(rule).ok_or_else(|| {
                let rules = formula.rule_names().collect::<Vec<_>>().join(", ");
                Failure::input(format!(
                    "`{}` has no rule `{rule}`; its rules are: {rules}",
                    target.name
                ))
            })?);
        }
        let alphabet = item.automaton().alphabet();
        let missing = if let Some(formula) = item.formula() {
            let models = formula.sample_models(len, seed, &limits.budget())?;
            if let Some(models) = models {
                models.take(count).try_for_each(|model| format.data_word(out, alphabet, &model))?;
                return Ok(Status::Yes);
            }
            breaking.map_or("model".to_owned(), |rule| format!("violation of `{rule}` alone"))
        } else {
            let words = item.automaton().sample_words(len, seed, &limits.budget())?;
            if let Some(words) = words {
                words.take(count).try_for_each(|word| format.word(out, alphabet, &word))?;
                return Ok(Status::Yes);
            }
            "word".to_owned()
        };
        // The exit status carries the answer if standard error cannot.
        let _ = writeln!(io::stderr(), "`{}` has no {missing} of length {len}", target.name);
        Ok(Status::No)
    }
}

/// For each rule, print a shortest data word that breaks it and keeps the others
#[derive(Args)]
#[command(after_help = "\
Example:
  pia violations rules.pia FILES

Each rule has the whole budget. For longer violations, see `pia sample --breaking`.")]
pub(crate) struct Violations {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

impl Violations {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        let item = load::item(&self.target, &self.limits)?;
        let formula = formula(&item, &self.target, "rules")?;
        let mut outcome = Ok(Status::Yes);
        for (rule, found) in formula.violations(&self.limits.budget()) {
            let alphabet = formula.alphabet();
            let (text, fields) = match found {
                Ok(Some(word)) if word.is_empty() => {
                    ("(the empty word)".to_owned(), data_word_row(alphabet, &word))
                }
                Ok(Some(word)) => {
                    (alphabet.format_data_word(&word), data_word_row(alphabet, &word))
                }
                Ok(None) => ("(implied by the other rules)".to_owned(), json!({ "letters": null })),
                Err(cause) => {
                    outcome = Err(cause.into());
                    ("(gave up)".to_owned(), json!({ "gave_up": true }))
                }
            };
            if self.format.json {
                let parts = [json!({ "rule": rule }), fields];
                let row: Value = parts
                    .iter()
                    .filter_map(Value::as_object)
                    .flatten()
                    .map(|(key, value)| (key, value.clone()))
                    .collect();
                writeln!(out, "{row}")?;
            } else {
                writeln!(out, "{rule}: {text}")?;
            }
            out.flush()?;
        }
        outcome
    }
}

/// The item as a formula, for a request about its `parts`.
fn formula<'a>(item: &'a Item, target: &Target, parts: &str) -> Result<&'a Formula, Failure> {
    item.formula().ok_or_else(|| {
        Failure::input(format!(
            "`{}` is an automaton, and only a formula has {parts}; see `pia words --help` for its words and near misses",
            target.name
        ))
    })
}

/// Text or JSON.
#[derive(Args, Clone, Copy)]
struct Format {
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
}

impl Format {
    fn word(self, out: &mut dyn Write, alphabet: &Alphabet, word: &[Letter]) -> io::Result<()> {
        let line = if self.json {
            word_row(alphabet, word).to_string()
        } else {
            alphabet.format_word(word)
        };
        writeln!(out, "{line}")
    }

    fn data_word(
        self,
        out: &mut dyn Write,
        alphabet: &Alphabet,
        word: &DataWord,
    ) -> io::Result<()> {
        let line = if self.json {
            data_word_row(alphabet, word).to_string()
        } else {
            alphabet.format_data_word(word)
        };
        writeln!(out, "{line}")
    }

    fn counts(self, out: &mut dyn Write, counts: Counts) -> Outcome {
        for row in counts {
            let (length, count) = row?;
            if self.json {
                // A count may be too large for a `Value`.
                writeln!(out, r#"{{"length":{length},"count":{count}}}"#)?;
            } else {
                writeln!(out, "length {length}: {count}")?;
            }
            out.flush()?;
        }
        Ok(Status::Yes)
    }
}
