//! The verdicts on all rules of a formula, as data and as text.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use super::Rulebook;
use super::columns::Columns;
use super::explain::explain;
use super::trace::Trace;
use super::verdict::Verdict;
use crate::base::blocks::count;
use crate::base::budget::{GaveUp, Meter};
use crate::base::escape;
use crate::base::wording::counted;
use crate::check::wording;
use crate::words::alphabet::Alphabet;

/// What a formula says of a trace, rule by rule. It prints as a report for people.
///
/// It names an event as Rust indexes it, so `trace[0]` is the first. It is an
/// [`Error`](std::error::Error), for the caller to return when it does not hold.
///
/// ```
/// use pebble_intervals::fo2;
///
/// fo2! {
///     alphabet Job { Start, Finish }
///     formula JOBS: Job {
///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
///     }
/// }
///
/// fn check(trace: &[(Job, u32)]) -> Result<(), Box<dyn std::error::Error>> {
///     let report = JOBS.verify(trace);
///     if report.holds() { Ok(()) } else { Err(report.into()) }
/// }
/// let error = check(&[(Job::Finish, 7)]).unwrap_err();
/// assert!(error.to_string().starts_with("rule `started` is broken by 1 event"));
///
/// let report = JOBS.verify([(Job::Start, 1), (Job::Finish, 2)]);
/// let verdict = report.broken().next().unwrap();
/// assert_eq!((verdict.rule(), verdict.offences()[0].position()), ("started", 1));
/// ```
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct Report {
    verdicts: Vec<Verdict>,
    /// The label of each event that a verdict names, by its position: its letter, and maybe its keys.
    pub(crate) labels: BTreeMap<usize, String>,
    /// Why no rule is judged: some event does not fit the alphabet.
    misfit: Option<String>,
    /// How many values offend against some rule.
    offending_values: usize,
    /// The number of values, if each is a case of a process.
    pub(crate) cases: Option<usize>,
}

impl Report {
    /// How many offenders of each rule a report explains, unless it is given a number.
    pub const SHOWN: usize = 5;

    pub(crate) fn new(
        rules: &Rulebook,
        alphabet: Alphabet,
        trace: &Trace,
        shown: usize,
        meter: &mut Meter,
    ) -> Result<Report, GaveUp> {
        if let Some(position) = trace.letters.iter().position(|l| l.index() >= rules.letters) {
            return Ok(Report::of_misfit(wording::foreign(alphabet.name(), position)));
        }
        let mut verdicts: Vec<_> = rules.names.iter().map(|name| Verdict::holding(name)).collect();
        let labels = RefCell::new(BTreeMap::new());
        let label = |&position: &usize| {
            labels
                .borrow_mut()
                .insert(position, alphabet.name_at(trace.letters[position]).to_owned());
        };
        let mut offending: Vec<u64> = Vec::new();
        let checker = rules.checker();
        let broken = checker.surely_broken(rules, trace, true, meter)?;
        // The columns that decide a rule also explain it, so they are worked out once.
        for &rule in broken.iter().chain(checker.undecided(trace)) {
            let verdict = &mut verdicts[rule];
            let root = rules.roots[rule];
            let layers = meter.scope(|meter| {
                let mut columns = Columns::new(rules, checker, trace, meter);
                verdict.holds = columns.truth(root, None)?;
                if verdict.holds {
                    return Ok(Vec::new());
                }
                explain(&mut columns, &alphabet, root, shown, verdict)
            })?;
            offending.resize(offending.len().max(layers.len()), 0);
            offending.iter_mut().zip(layers).for_each(|(block, more)| *block |= more);
            verdict.findings().iter().for_each(|finding| _ = finding.map(&label));
        }
        let offending_values = count(&offending);
        Ok(Report {
            verdicts,
            labels: labels.into_inner(),
            misfit: None,
            offending_values,
            cases: None,
        })
    }

    /// The report on a trace with an event that does not fit the alphabet, as this text says.
    pub(crate) fn of_misfit(text: String) -> Report {
        let (verdicts, labels) = Default::default();
        Report { verdicts, labels, misfit: Some(text), offending_values: 0, cases: None }
    }

    /// Whether the trace satisfies the formula.
    pub fn holds(&self) -> bool {
        self.misfit.is_none() && self.broken().next().is_none()
    }

    /// The verdict on each rule, in the formula's order. There are none if the trace has a
    /// [`Letter`](crate::Letter) of a larger alphabet, or an event without the keys of its letter.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The verdicts on the rules that do not hold.
    pub fn broken(&self) -> impl Iterator<Item = &Verdict> {
        self.verdicts.iter().filter(|verdict| !verdict.holds)
    }

    /// How many cases keep all rules, if this is the report on a log that has cases. There is no such
    /// number if the log as a whole [lacks](Verdict::lacks) something.
    pub fn conforming_cases(&self) -> Option<usize> {
        let is_by_case =
            self.broken().all(|verdict| verdict.offenders > 0 && verdict.lacks().is_empty());
        self.cases.filter(|_| is_by_case)?.checked_sub(self.offending_values)
    }

    /// The report as text, with each event called what `describe` makes of its position.
    pub fn to_string_with(&self, describe: impl Fn(usize) -> String) -> String {
        if let Some(text) = &self.misfit {
            return escape::message(text).into_owned();
        }
        let mut lines = Vec::new();
        for verdict in self.broken() {
            verdict.write(&mut lines, self.cases, &describe);
        }
        lines.push(match (self.broken().count(), self.verdicts.len()) {
            (0, 0) => "there are no rules to break".to_owned(),
            (0, 1) => "the rule holds".to_owned(),
            (0, rules) => format!("all {rules} rules hold"),
            (1, rules) => format!("1 of {} is broken", counted(rules, "rule")),
            (broken, rules) => format!("{broken} of {rules} rules are broken"),
        });
        if let Some((conforming, cases)) = self.conforming_cases().zip(self.cases) {
            let verb = if conforming == 1 { "keeps" } else { "keep" };
            lines.push(format!("{conforming} of {} {verb} all rules", counted(cases, "case")));
        }
        lines.iter().map(|line| escape::message(line)).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.to_string_with(|position| {
                format!("trace[{position}] ({})", self.labels[&position])
            }),
        )
    }
}

/// The same text, on lines of its own, since that is what a failed `unwrap` or `?` prints.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Report {}
