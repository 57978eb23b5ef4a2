//! `pia explain`: the paper's construction on one formula, step by step.

mod layers;
mod normal_form;
mod page;
mod sizes;

use std::io::Write;

use clap::Args;
use pia_core::paper::{ScottForm, Translation};
use pia_core::{DataWord, Formula};

use self::page::Page;
use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Failure, Outcome, Status};

/// The most events of a word that we explain. Every layer shows the whole word, so the output is
/// quadratic.
const LONGEST_WORD: usize = 1000;

/// Show the paper's construction for a formula, step by step
///
/// Prints the formula's normal form and the sizes of both translations. Given a data word, it also
/// shows for each layer the task word, its abstraction and its extremal string.
#[derive(Args)]
#[command(after_help = "Examples:
  pia explain rules.pia RUNNING
  pia explain rules.pia RUNNING 'a:2 a:1 a:4 b:5 a:3 b:5'")]
pub(crate) struct Explain {
    #[command(flatten)]
    target: Target,
    /// A data word of at most 1,000 events, such as 'a:1 b:2'
    #[arg(value_name = "DATA-WORD")]
    word: Option<String>,
    /// Count the part of the paper's automaton that words up to this length need
    #[arg(long, value_name = "N", default_value_t = 4)]
    max_len: usize,
    /// Print long lists in full
    #[arg(long)]
    all: bool,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Explain {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        let item = load::item(&self.target, &self.limits)?;
        let Some(formula) = item.formula() else {
            let name = &self.target.name;
            return Err(Failure::input(format!(
                "`{name}` is an automaton; explain takes a formula"
            )));
        };
        let word = self.word.as_deref().map(|text| data_word(formula, text)).transpose()?;
        let mut page = Page { out, json: self.json, all: self.all };
        // The next step is exponential, so this one is shown before that can give up.
        let scott = ScottForm::new(formula, &self.limits.budget())?;
        normal_form::scott(&mut page, &scott)?;
        page.out.flush()?;
        let translation = Translation::new(formula, &self.limits.budget())?;
        normal_form::spelled_out(&mut page, formula, translation.normal_form())?;
        page.out.flush()?;
        sizes::compare(&mut page, formula, &translation, self.max_len, &self.limits)?;
        if let Some(word) = word {
            layers::walk(&mut page, translation.normal_form(), &word, &self.limits)?;
        }
        Ok(Status::Yes)
    }
}

fn data_word(formula: &Formula, text: &str) -> Result<DataWord, Failure> {
    let word = formula.alphabet().parse_data_word(text);
    let word = word.map_err(|error| Failure::input(format!("in the data word, {error}")))?;
    if word.len() > LONGEST_WORD {
        return Err(Failure::input(format!(
            "the data word has {} events, and explain shows at most {LONGEST_WORD}; \
             `pia verify` checks longer ones",
            word.len()
        )));
    }
    Ok(word)
}
