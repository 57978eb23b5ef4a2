//! The commands that generate fixtures in order: `words` and `violations`.

use std::io::{self, Write};

use clap::Args;
use pia_core::{DataWord, Formula, GaveUp};
use serde_json::{Value, json};

use crate::construction::Construction;
use crate::format::Format;
use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Failure, Outcome, Status, counted, data_word_row};
use crate::terminal::tell;

/// List or count the accepted words, by length and then in the alphabet's order
#[derive(Args)]
#[command(after_help = "\
Examples:
  pia words rules.pia DYCK --max-len 6
  pia words rules.pia DYCK --max-len 40 --count
  pia words rules.pia FILES --max-len 4 --models
  pia words rules.pia FILES --cover --models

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
    /// A few words whose runs use every usable transition instead. With --models, a few models that
    /// take every transition of each pattern and meet each premise
    #[arg(long, conflicts_with_all = ["max_len", "min_len", "count", "near_misses"])]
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
            let formula = load::formula(&item, &self.target, "models")?;
            if self.cover {
                return cover(out, formula, format, &self.limits);
            }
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

/// Prints the covering models, and on standard error the goals that they leave out.
fn cover(out: &mut dyn Write, formula: &Formula, format: Format, limits: &Limits) -> Outcome {
    let cover = formula.covering_models(&limits.budget())?;
    cover.models().iter().try_for_each(|model| format.data_word(out, formula.alphabet(), model))?;
    out.flush()?;
    let impossible = cover.impossible().iter().map(|goal| ("no model meets", goal));
    let undecided = cover.undecided().iter().map(|(goal, _)| ("gave up on", goal));
    for (fate, goal) in impossible.chain(undecided) {
        tell(format_args!("note: {fate} `{}`, {goal}", goal.rule().escape_debug()));
    }
    cover.undecided().first().map_or(Ok(Status::Yes), |&(_, cause)| Err(cause.into()))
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
        let formula = load::formula(&item, &self.target, "rules")?;
        let mut outcome = Ok(Status::Yes);
        for (rule, found) in formula.violations(&self.limits.budget()) {
            let alphabet = formula.alphabet();
            let (text, fields) = match found {
                Ok(Some(word)) if word.is_empty() => {
                    ("(the empty word)".to_owned(), data_word_row(alphabet, &word))
                }
                Ok(Some(word)) => (alphabet.format_trace(&word), data_word_row(alphabet, &word)),
                Ok(None) => ("(implied by the other rules)".to_owned(), json!({ "letters": null })),
                Err(cause @ GaveUp::Undecided(len)) => {
                    outcome = outcome.and(Err(cause.into()));
                    let text = format!("(undecided: none of up to {})", counted(len, "event"));
                    (text, json!({ "gave_up": true, "none_up_to": len }))
                }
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
