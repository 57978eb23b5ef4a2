//! `pia sample`: random words and models, as lines or as logs.

mod log;
mod xes;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::iter;
use std::path::PathBuf;

use clap::Args;
use pia_core::fixtures::{Controls, SampleError};
use pia_core::{Alphabet, DataWord, Formula, GaveUp, Item};

use crate::format::Format;
use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Failure, Outcome, Status, note};
use crate::terminal::tell;
use log::LogFormat;

const ONE_TRACE: &str = "a log holds one trace, and several in a row could break the rules\n\
                         help: --output FOLDER writes a file for each";

/// Print random words, or models of a formula, of an exact length
#[derive(Args)]
#[command(after_help = "\
Examples:
  pia sample rules.pia FILES --len 40 --count 5 --seed 1
  pia sample rules.pia FILES --len 40 --breaking opened_once
  pia sample rules.pia FILES --len 40 --weight Read=0 --overlap 2
  pia sample rules.pia FILES --len 40 --format csv --count 5 --output logs
  pia sample orders.decl MODEL --len 1000 --format xes

Exit status 1 means that there is none of that length within the limits.
Status 3 means that none was found, though there may be one.")]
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
    /// Multiply a letter's odds; 0 leaves it out. Repeat the flag, or use commas
    #[arg(long, value_name = "LETTER=W")]
    weight: Vec<String>,
    /// At most this many distinct values
    #[arg(long, value_name = "K")]
    values: Option<usize>,
    /// At most this many values live at once
    #[arg(long, value_name = "K")]
    overlap: Option<usize>,
    /// Write a log that `pia verify` reads
    #[arg(long = "format", value_name = "FORMAT", conflicts_with = "json")]
    log_format: Option<LogFormat>,
    /// Write each log to a file in this folder, as NAME-1.csv and so on, and print its path
    #[arg(long, value_name = "FOLDER", requires = "log_format")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

impl Sample {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        let Sample { len, seed, count, .. } = self;
        let item = self.item()?;
        let is_xes = matches!(self.log_format, Some(LogFormat::Xes));
        if self.log_format.is_some() {
            load::formula(&item, &self.target, "logs")?;
            if count > 1 && self.output.is_none() && !is_xes {
                return Err(Failure::input(ONE_TRACE));
            }
        }
        let alphabet = item.automaton().alphabet();
        if let Some(text) = xes::unwritable(alphabet).filter(|_| is_xes) {
            return Err(Failure::input(format!("XML cannot hold the letter {text:?}")));
        }
        if self.log_format.is_some() && !is_xes && alphabet.named_keys().eq(["letter"]) {
            return Err(Failure::input("a log has a column `letter` already; rename that key"));
        }
        let controls = self.controls(alphabet)?;
        let missing = if let Some(formula) = item.formula() {
            let models = formula.sample_models_with(len, seed, &controls, &self.limits.budget());
            if let Some(models) = models.map_err(failure)? {
                let mut models: Box<dyn Iterator<Item = DataWord>> = Box::new(models.take(count));
                if is_xes && self.output.is_none() {
                    models = Box::new(iter::once(self.joined(formula, models)?));
                }
                for (number, model) in (1..).zip(models) {
                    if is_xes && !formula.holds(&xes::as_read(alphabet, &model)) {
                        note(
                            "the rules relate different traces, so `pia verify` needs --sort-by time:timestamp",
                        );
                    }
                    self.write(out, alphabet, number, &model)?;
                }
                return Ok(Status::Yes);
            }
            let violation = |rule| format!("violation of `{rule}` alone");
            self.breaking.as_ref().map_or("model".to_owned(), violation)
        } else {
            let words =
                item.automaton().sample_words_with(len, seed, &controls, &self.limits.budget());
            if let Some(words) = words.map_err(failure)? {
                words.take(count).try_for_each(|word| self.format.word(out, alphabet, &word))?;
                return Ok(Status::Yes);
            }
            "word".to_owned()
        };
        // The exit status carries the answer if standard error cannot.
        tell(format_args!("`{}` has no {missing} of length {len}", self.target.name));
        Ok(Status::No)
    }

    /// Joins the models into one trace, in which each has values of its own.
    fn joined(
        &self,
        formula: &Formula,
        models: impl Iterator<Item = DataWord>,
    ) -> Result<DataWord, Failure> {
        /// The bytes that an event takes until it is written.
        const EVENT_BYTES: usize = 64;
        let memory = self.limits.budget().memory();
        if self.count.saturating_mul(self.len.max(1)) > memory / EVENT_BYTES {
            return Err(GaveUp::Memory(memory).into());
        }
        let mut events = Vec::new();
        for (number, model) in models.enumerate() {
            events.extend(model.iter().map(|&(letter, value)| (letter, (number, value))));
        }
        let word = DataWord::new(events);
        if self.count > 1 && !formula.holds(&word) {
            Err(Failure::input(ONE_TRACE))
        } else {
            Ok(word)
        }
    }

    /// The automaton or formula to sample from.
    fn item(&self) -> Result<Item, Failure> {
        let item = load::item(&self.target, &self.limits)?;
        let Some(rule) = &self.breaking else { return Ok(item) };
        let formula = load::formula(&item, &self.target, "rules")?;
        formula.breaking(rule).map(Item::Formula).ok_or_else(|| {
            let rules = formula.rule_names().collect::<Vec<_>>().join(", ");
            let name = &self.target.name;
            Failure::input(format!("`{name}` has no rule `{rule}`; its rules are: {rules}"))
        })
    }

    fn controls(&self, alphabet: &Alphabet) -> Result<Controls, Failure> {
        let mut controls = Controls::default();
        for argument in &self.weight {
            // A letter may have a comma or an equals sign in it.
            let is_one = weight(argument).is_some_and(|(name, _)| alphabet.letter(name).is_some());
            for part in argument.splitn(if is_one { 1 } else { usize::MAX }, ',') {
                let (name, factor) = weight(part).ok_or_else(|| {
                    Failure::input(format!("--weight takes LETTER=NUMBER, not {part:?}"))
                })?;
                controls = controls.with_weight(if is_one { name } else { name.trim() }, factor);
            }
        }
        controls = self.values.into_iter().fold(controls, Controls::with_values);
        Ok(self.overlap.into_iter().fold(controls, Controls::with_overlap))
    }

    fn write(
        &self,
        out: &mut dyn Write,
        alphabet: &Alphabet,
        number: usize,
        model: &DataWord,
    ) -> Result<(), Failure> {
        let Some(format) = self.log_format else {
            return Ok(self.format.data_word(out, alphabet, model)?);
        };
        let Some(folder) = &self.output else { return Ok(format.write(out, alphabet, model)?) };
        // A name from JSON may be any text, and must not lead out of the folder.
        let stem = self.target.name.replace(|c: char| !c.is_alphanumeric(), "_");
        let path = folder.join(format!("{stem}-{number}.{}", format.extension()));
        let save = || {
            fs::create_dir_all(folder)?;
            let mut file = BufWriter::new(File::create(&path)?);
            format.write(&mut file, alphabet, model)?;
            file.flush()
        };
        save()
            .map_err(|error| Failure::input(format!("cannot write {}: {error}", path.display())))?;
        match writeln!(out, "{}", path.display()) {
            // The files are wanted even if nobody reads their names.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(()),
        }
    }
}

fn weight(text: &str) -> Option<(&str, f64)> {
    let (name, factor) = text.rsplit_once('=')?;
    Some((name, factor.trim().parse().ok()?))
}

/// Reports why there is no sample. The status is a "no" only if it is proved that none exists.
fn failure(error: SampleError) -> Failure {
    let (status, label) = match error {
        SampleError::GaveUp(cause) => return cause.into(),
        SampleError::Unmet(_) => (Status::No, "error"),
        SampleError::NotFound(_) => (Status::GaveUp, "gave up"),
        _ => return Failure::input(error),
    };
    // The exit status carries the answer if standard error cannot.
    tell(format_args!("{label}: {error}"));
    Failure::Reported(status)
}
