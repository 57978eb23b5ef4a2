//! `pia run`: whether words are accepted, and by which run.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ArgGroup;
use pia_core::picture::Timeline;
use pia_core::print::escape;
use pia_core::verify::KeyedEvent;
use pia_core::{Automaton, Budget, DataWord, Formula, GaveUp, Item, Letter};
use serde_json::{Value, json};

use crate::construction::Construction;
use crate::load;
use crate::options::{Limits, Target};
use crate::outcome::{Failure, Outcome, Status};
use crate::terminal::tell;

/// Decide whether an automaton, or a formula, accepts a word
#[derive(clap::Args)]
#[command(group = ArgGroup::new("input").required(true).args(["word", "words"]), after_help = "\
Examples:
  pia run automata.pia DYCK '[[][]]' --trace
  pia run automata.pia DYCK --words list.txt --json
  pia run rules.pia FILES 'Open Read Close'
  pia run rules.pia FILES 'Open:7 Read:7 Close:7'
  pia run rules.pia LOCKS 'Lock(1, 7) Unlock(1, 7)'

A formula accepts a word if some choice of values makes it a model.
Letters and steps count from 1 in text and pictures, and from 0 in JSON.
Exit status: 0 if all words are accepted, 1 if not, 3 if the search gave up on one.")]
pub(crate) struct Run {
    #[command(flatten)]
    target: Target,
    /// The word; for a formula also a data word. `-` is standard input, unless it is a letter
    #[arg(allow_hyphen_values = true)]
    word: Option<String>,
    /// A file with one word a line; an empty line is the empty word
    #[arg(long, value_name = "LIST")]
    words: Option<PathBuf>,
    /// Show the run of each accepted word
    #[arg(long)]
    trace: bool,
    /// Draw the run into an SVG file; `-` prints the picture in place of the verdict
    #[arg(long, value_name = "FILE", conflicts_with = "words")]
    svg: Option<PathBuf>,
    /// Print one JSON object a word
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    construction: Construction,
    #[command(flatten)]
    limits: Limits,
}

enum Input<'a> {
    Word(Vec<Letter>),
    DataWord(&'a Formula, DataWord),
}

enum Verdict {
    /// The word is accepted. The run is there only if it is to be shown.
    Accepted(Option<pia_core::automaton::Run>),
    Rejected {
        reason: String,
        position: Option<usize>,
    },
}

fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Run {
    pub(crate) fn execute(self, out: &mut dyn Write) -> Outcome {
        if self.svg.as_deref().is_some_and(is_standard) && (self.json || self.trace) {
            return Err(Failure::input("`--svg -` takes all of the output; give it a file name"));
        }
        let item = load::item(&self.target, &self.limits)?;
        let inputs = self.inputs(&item)?;
        let automaton = self.construction.automaton(&item, &self.limits.budget())?;
        let mut status = Status::Yes;
        let mut gave_up = None;
        for (line, input) in (1..).zip(&inputs) {
            // The budget goes before anything is printed, and takes its progress bar along.
            let verdict = self.decide(&item, &automaton, input, &self.limits.budget());
            match &verdict {
                Ok(Verdict::Accepted(_)) => {}
                Ok(Verdict::Rejected { .. }) => status = Status::No,
                Err(cause @ GaveUp::UnsupportedKeys(_)) => {
                    return Err(Failure::input(format!("{cause}; give the events their values")));
                }
                Err(cause) => gave_up = Some(*cause),
            }
            self.print(line, &verdict, out)?;
            if let (Ok(Verdict::Accepted(Some(run))), Input::Word(word)) = (&verdict, input)
                && (self.svg.is_some() || !self.json)
            {
                let timeline = Timeline::new(&automaton, word, run, &self.limits.budget())?;
                self.draw(&timeline, out)?;
            }
        }
        gave_up.map_or(Ok(status), |cause| Err(cause.into()))
    }

    fn shows_runs(&self) -> bool {
        self.trace || self.svg.is_some()
    }

    /// Reads every word before any is decided, so that a bad line gives no partial answer.
    fn inputs<'a>(&self, item: &'a Item) -> Result<Vec<Input<'a>>, Failure> {
        let read = |path: &Path| {
            if is_standard(path) && is_standard(&self.target.file.path) {
                return Err(Failure::input("FILE and the words cannot both be standard input"));
            }
            load::source(path)
        };
        if let Some(path) = &self.words {
            let name = if is_standard(path) { "<stdin>".into() } else { path.to_string_lossy() };
            let input = |(line, text)| {
                self.parse(item, text)
                    .map_err(|cause| Failure::input(format!("{name}:{line}: {cause}")))
            };
            return (1..).zip(read(path)?.text().lines()).map(input).collect();
        }
        let text = self.word.as_deref().unwrap_or_default();
        let input = match self.parse(item, text) {
            Err(_) if text == "-" => {
                self.parse(item, read(Path::new(text))?.text().trim_end_matches(['\r', '\n']))
            }
            input => input,
        };
        Ok(vec![input.map_err(Failure::input)?])
    }

    /// Also reads a word as the command prints it, with its active characters escaped.
    fn parse<'a>(&self, item: &'a Item, text: &str) -> Result<Input<'a>, String> {
        self.parse_plain(item, text)
            .or_else(|error| self.parse_plain(item, &escape::undo_terminal(text)).or(Err(error)))
    }

    fn parse_plain<'a>(&self, item: &'a Item, text: &str) -> Result<Input<'a>, String> {
        let alphabet = item.automaton().alphabet();
        let has_lists = alphabet.named_keys().next().is_some();
        let has_values = text.contains(':') || has_lists && text.contains('(');
        match (alphabet.parse_word(text), item.formula()) {
            (Ok(word), _) => Ok(Input::Word(word)),
            (Err(_), Some(formula)) if has_values => {
                let word = alphabet.parse_data_word(text).map_err(|error| error.to_string())?;
                if self.shows_runs() {
                    return Err("a data word has no run to show; leave out its values".into());
                }
                Ok(Input::DataWord(formula, word))
            }
            (Err(error), _) => Err(error.to_string()),
        }
    }

    fn decide(
        &self,
        item: &Item,
        automaton: &Automaton,
        input: &Input,
        budget: &Budget,
    ) -> Result<Verdict, GaveUp> {
        let word = match input {
            Input::Word(word) => word,
            Input::DataWord(formula, trace) => return check(formula, trace.keyed_events(), budget),
        };
        let has_no_keys = |letter| automaton.alphabet().keys_of(letter).len() == 0;
        Ok(match (automaton.run(word, budget), item.formula()) {
            // There are no values to choose, so the checker can stand in for the projection.
            (Err(GaveUp::UnsupportedKeys(_)), Some(formula))
                if !self.shows_runs() && word.iter().all(has_no_keys) =>
            {
                let events = word.iter().map(|&letter| KeyedEvent::new(letter, []));
                check(formula, events, budget)?
            }
            (outcome, _) => match outcome? {
                Ok(run) => Verdict::Accepted(self.shows_runs().then_some(run)),
                Err(why) => Verdict::Rejected { reason: why.to_string(), position: why.position() },
            },
        })
    }

    fn print(
        &self,
        line: usize,
        verdict: &Result<Verdict, GaveUp>,
        out: &mut dyn Write,
    ) -> Result<(), Failure> {
        if self.json {
            return Ok(writeln!(out, "{}", row(verdict, self.trace))?);
        }
        let text = match verdict {
            Ok(Verdict::Accepted(_)) => "accepted".to_owned(),
            Ok(Verdict::Rejected { reason, .. }) => format!("rejected: {reason}"),
            Err(_) => "undecided".to_owned(),
        };
        if self.words.is_some() {
            writeln!(out, "line {line}: {text}")?;
        } else if !self.svg.as_deref().is_some_and(is_standard) {
            writeln!(out, "{text}")?;
        } else if !matches!(verdict, Ok(Verdict::Accepted(_))) {
            tell(text);
        }
        Ok(())
    }

    fn draw(&self, timeline: &Timeline, out: &mut dyn Write) -> Result<(), Failure> {
        if self.trace && !self.json {
            out.write_all(timeline.text().as_bytes())?;
        }
        match &self.svg {
            Some(path) if is_standard(path) => Ok(out.write_all(timeline.svg().as_bytes())?),
            Some(path) => std::fs::write(path, timeline.svg()).map_err(|error| {
                Failure::input(format!("cannot write {}: {error}", path.display()))
            }),
            None => Ok(()),
        }
    }
}

fn check(
    formula: &Formula,
    events: impl Iterator<Item = KeyedEvent<Letter, u32>>,
    budget: &Budget,
) -> Result<Verdict, GaveUp> {
    let report = formula.try_verify(events, 0, budget)?;
    let names: Vec<_> = report.broken().map(|verdict| format!("`{}`", verdict.rule())).collect();
    if names.is_empty() {
        return Ok(Verdict::Accepted(None));
    }
    Ok(Verdict::Rejected { reason: format!("it breaks {}", names.join(", ")), position: None })
}

fn row(verdict: &Result<Verdict, GaveUp>, trace: bool) -> Value {
    match verdict {
        Ok(Verdict::Accepted(Some(run))) if trace => {
            let steps = run.steps().iter();
            let steps =
                steps.map(|s| json!({ "transition": s.transition(), "position": s.position() }));
            json!({ "accepted": true, "steps": steps.collect::<Value>() })
        }
        Ok(Verdict::Accepted(_)) => json!({ "accepted": true }),
        Ok(Verdict::Rejected { reason, position }) => {
            json!({ "accepted": false, "reason": reason, "position": position })
        }
        Err(cause) => json!({ "accepted": null, "reason": cause.to_string() }),
    }
}
