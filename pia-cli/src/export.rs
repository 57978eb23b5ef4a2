//! `pia export`: an item in another format.

use std::io::Write;

use clap::{Args, ValueEnum};
use pia_core::picture::{self, Diagram};
use pia_core::{json, peers, print};

use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Failure, Outcome, Status};

/// Print an automaton or formula in another format
#[derive(Args)]
#[command(after_help = "\
Examples:
  pia export rules.pia FILES --format json > files.json
  pia export rules.pia DYCK --format svg > dyck.svg
  pia export rules.pia FILES --format smtlib | z3 -in smt.ematching=false")]
pub(crate) struct Export {
    #[command(flatten)]
    target: Target,
    /// What to print
    #[arg(long, value_enum, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A .pia file with one plain automaton: for a formula, its translation. For a Declare model, its
    /// constraints as templates
    Pia,
    /// A .pia file with the formula's rules
    Rules,
    /// The automaton or formula as JSON, which every command reads
    Json,
    /// A diagram of the automaton, machine or translation, for Graphviz
    Dot,
    /// A diagram of the automaton, machine or translation, as a picture
    Svg,
    /// Whether the formula is satisfiable, as a question for cvc5 or Z3
    Smtlib,
    /// The same question for MONA, if the formula ignores values
    Mona,
}

impl Export {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        // The progress bar must be gone before the output starts.
        let text = self.text()?;
        out.write_all(text.as_bytes())?;
        Ok(Status::Yes)
    }

    fn drawn(&self, diagram: &Diagram) -> Result<String, Failure> {
        match self.format {
            Format::Dot => Ok(diagram.dot()),
            _ => (diagram.svg())
                .map_err(|cause| Failure::input(format!("{cause}; --format dot has no limit"))),
        }
    }

    fn text(&self) -> Result<String, Failure> {
        let source = load::definitions(&self.target.file)?;
        if matches!(self.format, Format::Dot | Format::Svg)
            && let Some(machine) = load::machine(&source, &self.target)?
        {
            return self.drawn(&Diagram::of_pattern(&machine));
        }
        let item = load::item_in(&source, &self.target, &self.limits)?;
        let name = &self.target.name;
        let budget = self.limits.budget();
        let formula = || {
            item.formula().ok_or_else(|| {
                Failure::input(format!(
                    "`{name}` is an automaton, and this format is for formulas; \
                     use pia, json, dot or svg"
                ))
            })
        };
        Ok(match self.format {
            Format::Pia => match source.translation() {
                Some(text) => text,
                None => print::automaton(name, item.automaton(), &budget)?,
            },
            Format::Rules => print::formula(name, formula()?),
            Format::Json => match item.formula() {
                Some(formula) => json::write_formula(name, formula),
                None => json::write_automaton(name, item.automaton(), &budget)?,
            },
            Format::Dot | Format::Svg => self.drawn(&Diagram::new(item.automaton(), &budget)?)?,
            Format::Smtlib => peers::try_smtlib(formula()?)?,
            Format::Mona => {
                let formula = formula()?;
                peers::mona(formula).map_err(|cause| match peers::try_smtlib(formula) {
                    Ok(_) => Failure::input(format!("{cause}; use --format smtlib")),
                    Err(_) => Failure::input(cause),
                })?
            }
        })
    }
}

impl From<picture::Error> for Failure {
    fn from(error: picture::Error) -> Failure {
        match error {
            picture::Error::GaveUp(cause) => Failure::GaveUp(cause),
            other => Failure::input(other),
        }
    }
}
