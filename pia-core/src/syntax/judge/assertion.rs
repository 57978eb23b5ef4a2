//! Whether an assertion holds, and the evidence if it does not.

use super::formula::blame;
use super::lints::beyond_proof;
use crate::api::automaton::Automaton;
use crate::api::combine::{self, CombineError};
use crate::api::item::Item;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::check::verify::Report;
use crate::prove::solve::{Solution, Solver, separate};
use crate::syntax::ast::{self, Settings};
use crate::syntax::build::gave_up;
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, Severity, listed, shown};
use crate::syntax::resolve::{CheckedAssertion, CheckedClaim, Entry, Resolved};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// The error, if the assertion fails.
type Verdict = Result<Option<Diagnostic>, GaveUp>;

struct Trial<'a> {
    syntax: &'a ast::Assertion,
    entry: &'a Entry<'a>,
    automaton: &'a Automaton,
    /// The subject's name, in backticks.
    name: String,
    budget: Budget,
}

/// Whether the assertion is known to hold.
pub(super) fn judge(
    assertion: &CheckedAssertion,
    resolved: &Resolved,
    default: &Budget,
    found: &mut Diagnostics,
) -> bool {
    let syntax = assertion.syntax;
    let entry = &resolved.entries[assertion.subject];
    let Some(item) = &entry.item else { return false };
    let own = syntax.settings;
    let outer = entry.syntax.head.settings;
    let settings = Settings {
        steps: own.steps.or(outer.steps),
        mebibytes: own.mebibytes.or(outer.mebibytes),
        ..own
    };
    let name = format!("`{}`", shown(&syntax.subject.text));
    let trial = Trial {
        syntax,
        entry,
        automaton: item.automaton(),
        name,
        budget: settings.budget(default),
    };
    let verdict = match (&assertion.claim, item) {
        (CheckedClaim::Word { word, accepted }, _) => trial.word(word, *accepted),
        (CheckedClaim::Words { other, both_ways, max_len }, _) => {
            trial.words(&resolved.entries[*other], *both_ways, *max_len)
        }
        (CheckedClaim::DataWord { word, accepted }, Item::Formula(formula)) => {
            trial.data_word(formula, word, *accepted)
        }
        (CheckedClaim::Models { other, name, both_ways, max_len }, Item::Formula(formula)) => {
            trial.models(formula, other, name.as_deref(), *both_ways, *max_len)
        }
        (CheckedClaim::Emptiness { empty }, Item::Formula(formula)) => {
            trial.satisfiability(formula, *empty)
        }
        (CheckedClaim::Emptiness { empty }, _) => trial.emptiness(*empty),
        // Only formulas have data words and models.
        (CheckedClaim::DataWord { .. } | CheckedClaim::Models { .. }, _) => return false,
    };
    let error = verdict.unwrap_or_else(|cause| Some(unanswered(assertion, cause)));
    error.map(|error| found.push(error)).is_none()
}

fn unanswered(assertion: &CheckedAssertion, cause: GaveUp) -> Diagnostic {
    let place = assertion.syntax.place;
    let what = "this assertion is undecided";
    match (cause, &assertion.claim) {
        (GaveUp::UnsupportedKeys(_), CheckedClaim::Word { .. }) => {
            Diagnostic::malformed(place, cause.to_string()).help("give each event its keys")
        }
        (GaveUp::UnsupportedKeys(_), _) => Diagnostic::malformed(place, cause.to_string())
            .help("compare this formula with another formula, or with a sentence"),
        (GaveUp::Undecided(len), CheckedClaim::Models { .. }) => {
            beyond_proof(place, what, "counterexample", len)
                .help(format!("add `up to {len}` to assert it of all traces up to that length"))
        }
        (GaveUp::Undecided(len), CheckedClaim::Emptiness { empty: false }) => {
            beyond_proof(place, what, "model", len)
                .help("if you know a model, assert that the formula `accepts` it")
        }
        (GaveUp::Undecided(len), _) => beyond_proof(place, what, "model", len)
            .help(format!("assert that it `implies false up to {len}` instead")),
        (GaveUp::Steps(_), CheckedClaim::Models { max_len: Some(_), .. }) => {
            gave_up(place, what, cause, "the assertion").help("or lower the length after `up to`")
        }
        _ => gave_up(place, what, cause, "the assertion"),
    }
}

impl Trial<'_> {
    fn failed(&self, fact: &str) -> Diagnostic {
        Diagnostic::new(
            Severity::Failed,
            self.syntax.place,
            format!("assertion failed: {} {fact}", self.name),
        )
    }

    /// As a literal that can be pasted into an assertion.
    fn literal(&self, word: &[Letter]) -> String {
        pasted(&self.automaton.alphabet().format_word(word))
    }

    fn data_literal(&self, word: &DataWord) -> String {
        pasted(&self.automaton.alphabet().format_trace(word))
    }

    /// The word of the assertion, as it is written.
    fn written(&self) -> String {
        match &self.syntax.claim {
            Some(ast::Claim::Membership { word, .. }) => format!("\"{}\"", shown(&word.text)),
            _ => String::new(),
        }
    }

    fn word(&self, word: &[Letter], accepted: bool) -> Verdict {
        if self.automaton.try_accepts(word, &self.budget)? == accepted {
            return Ok(None);
        }
        if !accepted {
            return Ok(Some(self.failed(&format!("accepts {}", self.written()))));
        }
        let error = self.failed(&format!("rejects {}", self.written()));
        Ok(Some(match self.automaton.run(word, &self.budget) {
            _ if self.entry.syntax.is_formula() => {
                error.note("no choice of values makes this word a model")
            }
            Ok(Err(rejection)) => error.note(rejection.to_string()),
            _ => error,
        }))
    }

    fn data_word(&self, formula: &Formula, word: &DataWord, accepted: bool) -> Verdict {
        let report = report(formula, word, &self.budget)?;
        if report.holds() == accepted {
            return Ok(None);
        }
        if !accepted {
            return Ok(Some(
                self.failed(&format!("accepts {}", self.written())).note("it keeps every rule"),
            ));
        }
        let mut error = self.failed(&format!("rejects {}", self.written()));
        let broken =
            self.entry.rules.iter().zip(report.verdicts()).filter(|(_, verdict)| !verdict.holds());
        for (rule, verdict) in broken.take(10) {
            let offender = verdict.offences().first().map(|offence| {
                let letter = formula.alphabet().name_of(&word[offence.position()].0);
                format!(", first at event {} (`{}`)", offence.position() + 1, shown(letter))
            });
            let name = shown(&rule.syntax.name.text);
            error =
                error.note(format!("it breaks the rule `{name}`{}", offender.unwrap_or_default()));
        }
        Ok(Some(error))
    }

    fn emptiness(&self, empty: bool) -> Verdict {
        Ok(match self.automaton.witness(&self.budget)? {
            Some(some) if empty => {
                let (word, _) =
                    self.automaton.shortest_witness(&self.budget).ok().flatten().unwrap_or(some);
                Some(self.failed(&format!("accepts {}", self.literal(&word))))
            }
            None if !empty => Some(self.failed("accepts no word")),
            _ => None,
        })
    }

    fn satisfiability(&self, formula: &Formula, empty: bool) -> Verdict {
        let rules = formula.rules.shared();
        if empty
            && Solver::new(rules)
                .model(&rules.all_true(), false, &mut self.budget.meter())?
                .is_none()
        {
            return Ok(None);
        }
        let shortest = if empty { formula.solve_shortest(&self.budget).ok() } else { None };
        Ok(match shortest.map_or_else(|| formula.solve(&self.budget), Ok)? {
            Solution::Model(model) if empty => {
                Some(self.failed(&format!("has the model {}", self.data_literal(&model))))
            }
            Solution::Conflict(conflict) if !empty => {
                Some(blame(self.failed("has no model"), self.entry, &conflict))
            }
            _ => None,
        })
    }

    fn models(
        &self,
        formula: &Formula,
        other: &Formula,
        name: Option<&str>,
        both_ways: bool,
        max_len: Option<usize>,
    ) -> Verdict {
        let Some((word, is_shortest)) =
            separate(&formula.rules, &other.rules, both_ways, max_len, &mut self.budget.meter())?
        else {
            return Ok(None);
        };
        let word = word.typed(formula.alphabet());
        let other_name =
            name.map_or("the sentence".to_owned(), |name| format!("`{}`", shown(name)));
        let relation = if both_ways { "is not equivalent to" } else { "does not imply" };
        let article = if is_shortest { "a shortest" } else { "a" };
        let error = (self.failed(&format!("{relation} {other_name}")))
            .note(format!("{article} counterexample is {}", self.data_literal(&word)));
        let (holder, breaker, broken) = match report(formula, &word, &self.budget)? {
            mine if mine.holds() => {
                let theirs = report(other, &word, &self.budget)?;
                (&self.name, &other_name, Some(theirs).filter(|_| name.is_some()))
            }
            mine => (&other_name, &self.name, Some(mine)),
        };
        let rules = broken.map_or(String::new(), |report| {
            format!("{} of ", listed(report.broken().map(|verdict| verdict.rule()), "and"))
        });
        Ok(Some(error.note(format!("it satisfies {holder}, and breaks {rules}{breaker}"))))
    }

    fn words(&self, other: &Entry, both_ways: bool, max_len: usize) -> Verdict {
        let Some(theirs) = other.item.as_ref().map(Item::automaton) else { return Ok(None) };
        let budget = self.budget.clone().in_total();
        let difference = match both_ways {
            true => match combine::compare(self.automaton, theirs, max_len, &budget) {
                Ok(difference) => difference.map(|found| (found.word().to_vec(), found.in_first())),
                Err(CombineError::GaveUp(cause)) => return Err(cause),
                Err(cause) => {
                    return Ok(Some(Diagnostic::malformed(self.syntax.place, cause.to_string())));
                }
            },
            false => {
                first_outside(self.automaton, theirs, max_len, &budget)?.map(|word| (word, true))
            }
        };
        Ok(difference.map(|(word, is_mine)| {
            let (mine, theirs) =
                if is_mine { ("accepts", "rejects") } else { ("rejects", "accepts") };
            let other = shown(&other.syntax.name.text);
            (self.failed(&format!("{mine} {}, which `{other}` {theirs}", self.literal(&word))))
                .note("no such word is shorter")
        }))
    }
}

/// The verdicts on a data word with all its keys, each with its first offence.
fn report(formula: &Formula, word: &DataWord, budget: &Budget) -> Result<Report, GaveUp> {
    match word.has_several_keys() {
        true => formula.try_verify(word.keyed_events(), 1, budget),
        false => formula.try_verify(word, 1, budget),
    }
}

/// A shortest word of `inner`, of at most `max_len` letters, that `outer` rejects.
fn first_outside(
    inner: &Automaton,
    outer: &Automaton,
    max_len: usize,
    budget: &Budget,
) -> Result<Option<Vec<Letter>>, GaveUp> {
    let meter = &mut budget.meter();
    for word in inner.words(..=max_len, budget) {
        let word = word?;
        meter.spend(4 + word.len())?;
        if !outer.recognizer.accepts(&word, meter)? {
            return Ok(Some(word));
        }
    }
    Ok(None)
}

fn pasted(text: &str) -> String {
    if text.is_empty() { "\"\" (the empty word)".to_owned() } else { format!("{text:?}") }
}
