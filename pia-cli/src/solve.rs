//! `pia solve`: a word of an automaton, a model of a formula, or the rules in conflict.

use std::io::Write;

use pia_core::paper::Translation;
use pia_core::solve::{Conflict, Solution};
use pia_core::{Automaton, Budget, DataWord, Formula, GaveUp};
use serde_json::json;

use crate::construction::Construction;
use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Outcome, Status, data_word_row, word_row};

/// Find a word of an automaton or a model of a formula, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pia solve rules.pia ELECTION --shortest
  pia solve rules.pia ELECTION --json --budget 1000000000

For a formula without a model, it lists a minimal set of rules in conflict. With several keys or
sets it may be undecided: it then says up to which length there is no model, and exits with 3.")]
pub(crate) struct Solve {
    #[command(flatten)]
    target: Target,
    /// Find one with the fewest letters
    #[arg(long)]
    shortest: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    construction: Construction,
    #[command(flatten)]
    limits: Limits,
}

impl Solve {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        let item = load::item(&self.target, &self.limits)?;
        let budget = self.limits.budget();
        let Some(formula) = item.formula() else {
            return self.word(item.automaton(), &budget, out);
        };
        if self.construction.is_paper()
            && let Some(model) = Translation::new(formula, &budget)?.shortest_model(&budget)?
        {
            return self.model(formula, &model, out);
        }
        // The paper's construction does not say which rules conflict.
        let solve = if self.shortest { Formula::solve_shortest } else { Formula::solve };
        match solve(formula, &budget)? {
            Solution::Model(model) => self.model(formula, &model, out),
            Solution::Conflict(conflict) => self.conflict(formula, &conflict, out),
        }
    }

    fn word(&self, automaton: &Automaton, budget: &Budget, out: &mut dyn Write) -> Outcome {
        let find = if self.shortest { Automaton::shortest_witness } else { Automaton::witness };
        let word = find(automaton, budget)?.map(|(word, _)| word);
        let name = &self.target.name;
        let alphabet = automaton.alphabet();
        match (&word, self.json) {
            (Some(word), true) => writeln!(out, "{}", word_row(alphabet, word))?,
            (None, true) => writeln!(out, "{}", json!({ "letters": null, "core": [] }))?,
            (Some(word), false) if word.is_empty() => {
                writeln!(out, "{name} accepts the empty word")?
            }
            (Some(word), false) => {
                writeln!(out, "{name} accepts\n{}", alphabet.format_word(word))?;
            }
            (None, false) => writeln!(out, "{name} accepts no word")?,
        }
        Ok(if word.is_some() { Status::Yes } else { Status::No })
    }

    fn model(&self, formula: &Formula, model: &DataWord, out: &mut dyn Write) -> Outcome {
        let name = &self.target.name;
        let alphabet = formula.alphabet();
        if self.json {
            writeln!(out, "{}", data_word_row(alphabet, model))?;
        } else if model.is_empty() {
            // A refusal comes before the first step.
            let trial = formula.sample_models(1, 0, &Budget::default().with_steps(0));
            let has_samples = !matches!(trial, Err(GaveUp::UnsupportedKeys(_)));
            let advice =
                if has_samples { "; `pia sample --len N` gives longer models" } else { "" };
            writeln!(out, "{name} holds on the empty word{advice}")?;
        } else {
            writeln!(out, "{name} holds on\n{}", alphabet.format_trace(model))?;
        }
        Ok(Status::Yes)
    }

    fn conflict(&self, formula: &Formula, conflict: &Conflict, out: &mut dyn Write) -> Outcome {
        let names: Vec<&str> = formula.rule_names().collect();
        let core: Vec<&str> = conflict.rules().iter().map(|&rule| names[rule]).collect();
        if self.json {
            writeln!(out, "{}", json!({ "core": core, "minimal": conflict.is_minimal() }))?;
            return Ok(Status::No);
        }
        let rules = if core.len() == 1 { "this rule" } else { "all of these rules" };
        writeln!(out, "{} has no model: no data word keeps {rules}", self.target.name)?;
        core.iter().try_for_each(|rule| writeln!(out, "  {rule}"))?;
        if !conflict.is_minimal() {
            writeln!(out, "The budget ran out before each of them was shown to be needed.")?;
        }
        Ok(Status::No)
    }
}
