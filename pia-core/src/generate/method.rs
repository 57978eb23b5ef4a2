//! Lists or counts the words of one length by whichever method is cheapest.
//!
//! | Method | Is the only one that can |
//! |---|---|
//! | [`Diagram`] | Count a dense language that is not regular, such as balanced brackets |
//! | [`first_words`] | List long words, or the first few words where a diagram is large |
//! | [`one_way`] | Count a dense regular language beyond [`diagram::MAX_LEN`] letters |
//!
//! A diagram must be built whole, while a list costs what it holds and can stop early. Neither cost
//! is known beforehand, so the two take turns with an allowance of steps that doubles. That costs a
//! few times as much as the cheaper one alone.

use super::count::Count;
use super::diagram::{self, Diagram};
use super::length_graph::LengthGraph;
use super::listing::first_words;
use super::one_way;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::words::alphabet::Letter;

/// The words of one length, in the form that was cheaper to compute.
pub(super) enum WordSet {
    Diagram(Diagram),
    /// The first words, or all of them if they are fewer than were asked for.
    List(Vec<Vec<Letter>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Diagram,
    List,
}

/// Remembers what earlier lengths have cost, since the next length is likely to be similar.
pub(super) struct MethodChooser {
    /// The budget's memory limit, which the error names if both methods exceed it.
    memory: usize,
    /// The steps that each method gets for its next attempt. It never decreases.
    allowance: u64,
    /// The method that is tried first.
    leader: Method,
    /// The last length whose diagram failed, and the allowance that it failed with.
    diagram_failed: (usize, u64),
}

/// When a list was cut short, the next one is asked for this many times as many words.
pub(super) const GROWTH: usize = 4;

/// The most steps for [`one_way::count`] at a length that a diagram could count too.
const ONE_WAY_STEPS: u64 = 1 << 22;

/// Stands for the allowance of an attempt that ran out of memory: no larger one will help.
const HOPELESS: u64 = u64::MAX;

impl MethodChooser {
    pub(super) fn new(budget: &Budget) -> MethodChooser {
        MethodChooser {
            memory: budget.memory(),
            allowance: 1 << 12,
            leader: Method::List,
            diagram_failed: (0, 0),
        }
    }

    /// The number of words of length `len`.
    pub(super) fn count(
        &mut self,
        graph: &LengthGraph,
        len: usize,
        meter: &mut Meter,
    ) -> Result<Count, GaveUp> {
        let is_long = len > diagram::MAX_LEN;
        if one_way::is_one_way(graph, meter)? {
            if is_long {
                return one_way::count(graph, len, meter);
            }
            // A diagram also merges the sets of nodes that differ but have the same future.
            let count = meter.attempt(ONE_WAY_STEPS, |meter| one_way::count(graph, len, meter))?;
            if let Some(count) = count {
                return Ok(count);
            }
        }
        let advised = |cause| match cause {
            GaveUp::Steps(_) | GaveUp::Memory(_) if is_long => {
                GaveUp::TooLongToCount(diagram::MAX_LEN)
            }
            cause => cause,
        };
        match self.run(graph, len, usize::MAX, meter).map_err(advised)? {
            WordSet::Diagram(diagram) => diagram.count(meter),
            WordSet::List(words) => Ok(Count::of(words.len())),
        }
    }

    /// Finds at least the first `keep` words of length `len`, or all if there are fewer.
    pub(super) fn run(
        &mut self,
        graph: &LengthGraph,
        len: usize,
        keep: usize,
        meter: &mut Meter,
    ) -> Result<WordSet, GaveUp> {
        // For each method, this is the largest allowance with which it has failed at this length.
        let mut failed = [0; 2];
        if len > diagram::MAX_LEN {
            failed[Method::Diagram as usize] = HOPELESS;
        } else if self.diagram_failed.0 == len {
            failed[Method::Diagram as usize] = self.diagram_failed.1;
        }
        let follower = if self.leader == Method::List { Method::Diagram } else { Method::List };
        while failed != [HOPELESS; 2] {
            for method in [self.leader, follower] {
                if failed[method as usize] >= self.allowance {
                    continue;
                }
                let before = meter.steps();
                let alone = failed.contains(&HOPELESS);
                let allowance = if alone { u64::MAX } else { self.allowance };
                let found = meter.attempt(allowance, |meter| match method {
                    Method::Diagram => Diagram::new(graph, len, meter).map(WordSet::Diagram),
                    Method::List => first_words(graph, len, keep, meter).map(WordSet::List),
                })?;
                if let Some(found) = found {
                    let cut_short = matches!(&found, WordSet::List(words) if words.len() == keep);
                    self.leader = method;
                    if cut_short {
                        // The diagram may try with what the next, longer list is going to cost.
                        let next = (meter.steps() - before).saturating_mul(GROWTH as u64 + 1);
                        self.leader = Method::Diagram;
                        self.allowance = self.allowance.max(next);
                    }
                    return Ok(found);
                }
                let out_of_steps = meter.steps() - before > allowance;
                failed[method as usize] = if out_of_steps { allowance } else { HOPELESS };
                self.diagram_failed = (len, failed[Method::Diagram as usize]);
            }
            self.allowance = self.allowance.saturating_mul(2);
        }
        Err(GaveUp::Memory(self.memory))
    }
}
