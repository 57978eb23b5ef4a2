//! The rows of a `fixtures` item.

use crate::api::item::Item;
use crate::base::budget::{Budget, GaveUp};
use crate::generate::fixtures::SampleError;
use crate::syntax::ast;
use crate::syntax::build::gave_up;
use crate::syntax::diagnostic::{Diagnostic, Severity};
use crate::syntax::resolve::CheckedRequest;
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// The most rows and letters of one table, together. rustc is slow on larger constants.
const MAX_SIZE: usize = 100_000;

pub(in crate::syntax) enum Rows {
    Words(Vec<Vec<Letter>>),
    DataWords(Vec<DataWord>),
    /// Each with the rule that it breaks.
    Violations(Vec<(String, DataWord)>),
}

enum Fault {
    GaveUp(GaveUp),
    TooLarge,
    NoneOfLength(usize),
    Controls(SampleError),
    /// The item was checked to be a formula where one is needed.
    NoFormula,
}

impl From<GaveUp> for Fault {
    fn from(cause: GaveUp) -> Fault {
        Fault::GaveUp(cause)
    }
}

impl From<SampleError> for Fault {
    fn from(error: SampleError) -> Fault {
        match error {
            SampleError::GaveUp(cause) => Fault::GaveUp(cause),
            error => Fault::Controls(error),
        }
    }
}

pub(super) fn rows(
    syntax: &ast::Table,
    item: &Item,
    request: &CheckedRequest,
    default: &Budget,
) -> Result<Rows, Diagnostic> {
    let place = syntax.request.as_ref().map_or(syntax.name.place, |request| request.place);
    let failed = |message| Diagnostic::new(Severity::Failed, place, message);
    generate(item, request, &syntax.head.settings.budget(default).in_total()).map_err(|fault| {
        match fault {
            Fault::GaveUp(cause) => {
                gave_up(place, "these fixtures could not be made", cause, "the `fixtures` item")
            }
            Fault::TooLarge => failed(format!(
                "this table passes the limit of {MAX_SIZE} rows and letters together"
            ))
            .help("ask for fewer or shorter ones, or make them at run time"),
            Fault::NoneOfLength(len) => {
                failed(format!("there is nothing to sample: no accepted word has the length {len}"))
            }
            Fault::Controls(SampleError::NotFound(message)) => {
                Diagnostic::new(Severity::GaveUp, place, message).help("raise `overlap`")
            }
            Fault::Controls(error) => failed(error.to_string()),
            Fault::NoFormula => failed("only a formula has these fixtures".to_owned()),
        }
    })
}

fn generate(item: &Item, request: &CheckedRequest, budget: &Budget) -> Result<Rows, Fault> {
    let automaton = item.automaton();
    let formula = item.formula().ok_or(Fault::NoFormula);
    let words = |rows: &mut dyn Iterator<Item = _>, count| {
        collect(rows.take(count), Vec::len).map(Rows::Words)
    };
    let models = |rows: &mut dyn Iterator<Item = _>, count| {
        collect(rows.take(count), |word: &DataWord| word.len()).map(Rows::DataWords)
    };
    match *request {
        CheckedRequest::Words { ref lengths, count } => {
            words(&mut automaton.words(lengths.clone(), budget), count)
        }
        CheckedRequest::NearMisses { ref lengths, count } => {
            words(&mut automaton.near_misses(lengths.clone(), budget), count)
        }
        CheckedRequest::Models { ref lengths, count } => {
            models(&mut formula?.models(lengths.clone(), budget), count)
        }
        CheckedRequest::Samples { len, count, .. }
            if len.saturating_add(1).saturating_mul(count.max(1)) > MAX_SIZE =>
        {
            Err(Fault::TooLarge)
        }
        CheckedRequest::Samples { len, count, seed, ref controls } => match formula {
            Ok(formula) => models(
                &mut formula
                    .sample_models_with(len, seed, controls, budget)?
                    .ok_or(Fault::NoneOfLength(len))?
                    .map(Ok),
                count,
            ),
            Err(_) => words(
                &mut automaton
                    .sample_words_with(len, seed, controls, budget)?
                    .ok_or(Fault::NoneOfLength(len))?
                    .map(Ok),
                count,
            ),
        },
        CheckedRequest::Coverage => words(
            &mut automaton.covering_words(budget)?.into_iter().map(|(word, _)| Ok(word)),
            usize::MAX,
        ),
        CheckedRequest::CoveringModels => {
            let cover = formula?.covering_models(budget)?;
            cover.undecided().first().map_or(Ok(()), |&(_, cause)| Err(cause))?;
            models(&mut cover.models().iter().cloned().map(Ok), usize::MAX)
        }
        CheckedRequest::Violations => {
            let rows = formula?.violations(budget).filter_map(|(rule, word)| {
                Some(word.transpose()?.map(|word| (rule.to_owned(), word)))
            });
            collect(rows, |(_, word)| word.len()).map(Rows::Violations)
        }
    }
}

fn collect<T>(
    rows: impl Iterator<Item = Result<T, GaveUp>>,
    len: fn(&T) -> usize,
) -> Result<Vec<T>, Fault> {
    let mut size = 0;
    let checked = rows.map(|row| {
        let row = row?;
        size += 1 + len(&row);
        if size > MAX_SIZE { Err(Fault::TooLarge) } else { Ok(row) }
    });
    checked.collect()
}
