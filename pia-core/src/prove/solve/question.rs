//! One question, and the methods that take turns on it.
//!
//! Each method alone gives only right answers, so the first to finish decides. The turn goes to the
//! one that has had the fewest steps for its share, so none takes much more than the winner does.
//!
//! A search for a shortest model cannot be greedy, and is slow to find that there is none. So after
//! a first try it waits until some model is known.

use std::task::Poll;

use super::best_first::BestFirst;
use super::lengths::Lengths;
use super::race::Race;
use super::refinement::Refinement;
use super::solver::{Answer, Solver};
use super::witnesses::Witnesses;
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::{Direction, Purpose, Sweep, Wanted};
use crate::words::data_word::DataWord;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// A race on all rules.
    Whole {
        shortest: bool,
    },
    Refinement {
        shortest: bool,
    },
    Lengths,
    Witnesses,
    /// A search of the rules without their values.
    Blur,
}

pub(super) struct Question<'a> {
    wanted: &'a [Wanted],
    shortest: bool,
    /// Whether the races search a product of patterns, which the other methods seldom beat.
    is_by_value: bool,
    /// For any model, and for a shortest.
    races: [Race; 2],
    refinements: [Refinement; 2],
    lengths: Lengths,
    blur: Option<BestFirst>,
    /// The methods that can still go on, each with the weighted steps that it has had.
    clocks: Vec<(Method, u64)>,
}

impl<'a> Question<'a> {
    /// The steps that the search with all rules has to itself.
    const HEAD_START: u64 = 10_000;
    /// The first try for a shortest model.
    const FIRST_TRY: u64 = 30_000;
    /// The sweep settles nearly all questions in fewer steps than this, so the other methods wait.
    const DELAY: u64 = 200_000;
    /// A method that is unlikely to win gets one step for this many of another.
    const SLOW: u64 = 8;
    /// With more letters than this, models are long and clause learning is unlikely to win.
    const FEW_LETTERS: usize = 10;

    /// Some wanted rule must rule out the empty word.
    pub(super) fn new(wanted: &'a [Wanted], shortest: bool, solver: &Solver) -> Question<'a> {
        let tuning = solver.tuning;
        let refines = tuning.refinement && wanted.len() > 2;
        let later = if shortest { Self::FIRST_TRY } else { 0 };
        let methods = [
            (Method::Whole { shortest: true }, shortest, 0),
            (Method::Refinement { shortest: true }, shortest && refines, Self::HEAD_START),
            (Method::Whole { shortest: false }, true, later),
            (Method::Refinement { shortest: false }, refines, later + Self::HEAD_START),
            (Method::Lengths, tuning.lengths, 0),
            (Method::Witnesses, tuning.witnesses, 0),
            (Method::Blur, tuning.blur && solver.background, 0),
        ];
        let clocks = methods.into_iter().filter(|method| method.1);
        Question {
            wanted,
            shortest,
            is_by_value: solver.by_value(wanted).is_some(),
            races: [false, true].map(|shortest| Race::new(wanted.to_vec(), shortest, solver)),
            refinements: [false, true].map(|shortest| Refinement::new(wanted, shortest, solver)),
            lengths: Lengths::default(),
            blur: None,
            clocks: clocks
                .map(|(method, _, start)| (method, if tuning.eager { 0 } else { start }))
                .collect(),
        }
    }

    pub(super) fn answer(
        mut self,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<Answer, GaveUp> {
        loop {
            let due = |(turn, &(method, clock))| Some((self.due(method, clock, solver)?, turn));
            let next = self.clocks.iter().enumerate().filter_map(due).min();
            let (_, turn) = next.expect("a race on all rules can always go on");
            let method = self.clocks[turn].0;
            let before = meter.steps();
            let poll = self.step(method, solver, meter)?;
            self.clocks[turn].1 += (meter.steps() - before) * self.weight(method, solver);
            match (poll, method) {
                (Poll::Pending, _) => {}
                (Poll::Ready(None), _) => _ = self.clocks.remove(turn),
                (
                    Poll::Ready(Some(Ok(model))),
                    Method::Whole { shortest: false } | Method::Refinement { shortest: false },
                ) => self.lengths.offer(model),
                (Poll::Ready(Some(answer)), _) => return Ok(answer),
            }
            let is_settled = !self.shortest || self.lengths.is_shortest();
            if let Some(model) = self.lengths.best.take_if(|_| is_settled) {
                return Ok(Ok(model));
            }
        }
    }

    /// Whether the normal form is worked out.
    fn has_started(&self) -> bool {
        self.races.iter().any(Race::has_started)
    }

    /// The time of the method's next turn, unless it has to wait or is of no more use.
    fn due(&self, method: Method, clock: u64, solver: &Solver) -> Option<u64> {
        let has_model = self.lengths.best.is_some();
        let delay = if solver.tuning.eager || has_model { 0 } else { Self::DELAY };
        let wait = match method {
            Method::Whole { shortest } | Method::Refinement { shortest } => {
                let is_wanted =
                    if shortest { has_model || clock < Self::FIRST_TRY } else { !has_model };
                return is_wanted.then_some(clock);
            }
            Method::Lengths => delay + self.lengths.outlay(solver)?,
            Method::Witnesses | Method::Blur if has_model || !self.has_started() => return None,
            Method::Witnesses if solver.witnesses_have_won => 0,
            Method::Witnesses | Method::Blur => delay,
        };
        Some(clock + wait * self.weight(method, solver))
    }

    /// How much a step of the method counts.
    fn weight(&self, method: Method, solver: &Solver) -> u64 {
        let is_small =
            !self.is_by_value && (solver.rules.letters <= Self::FEW_LETTERS || !self.has_started());
        let is_likely = match method {
            Method::Refinement { shortest: true } if self.is_by_value => false,
            Method::Whole { shortest } | Method::Refinement { shortest } => {
                !(shortest
                    && is_small
                    && solver.tuning.lengths
                    && self.lengths.can_prove_shortest())
            }
            Method::Lengths => is_small && !self.lengths.is_stale(),
            Method::Witnesses | Method::Blur => is_small,
        };
        if is_likely { 1 } else { Self::SLOW }
    }

    /// Ready with `None` if the method has nothing more to say.
    fn step(
        &mut self,
        method: Method,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<Poll<Option<Answer>>, GaveUp> {
        Ok(match method {
            Method::Whole { shortest } => {
                let poll = self.races[usize::from(shortest)].step(solver, meter)?;
                if let Poll::Ready(Ok(model)) = &poll {
                    solver.check(model, self.wanted, &[], meter)?;
                }
                poll.map(Some)
            }
            Method::Refinement { shortest } => {
                self.refinements[usize::from(shortest)].step(solver, meter)?.map(Some)
            }
            Method::Lengths => {
                self.lengths.step(self.wanted, solver, meter).map(|()| Poll::Pending)?
            }
            Method::Witnesses => self.step_witnesses(solver, meter)?.map(|rules| rules.map(Err)),
            Method::Blur => {
                let refuted = |model: Option<_>| model.is_none().then(|| Err(self.wanted.to_vec()));
                step_blur(&mut self.blur, self.wanted, solver, meter)?.map(refuted)
            }
        })
    }

    fn step_witnesses(
        &self,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<Poll<Option<Vec<Wanted>>>, GaveUp> {
        // They are not put back if the budget ends, since they may then be half built.
        let mut witnesses = match solver.witnesses.take().filter(|known| known.knows(self.wanted)) {
            Some(known) => known,
            None => Witnesses::new(&solver.rules, self.wanted, solver.background, meter)?,
        };
        let mut poll = witnesses.step(self.wanted, meter)?;
        solver.witnesses = Some(witnesses).filter(|witnesses| !witnesses.is_full());
        if let Poll::Ready(Some(rules)) = &mut poll {
            solver.witnesses_have_won = true;
            // They speak only of words that have an event.
            if solver.against_empty(rules).is_none() {
                rules.extend(solver.against_empty(self.wanted));
            }
        }
        Ok(poll)
    }
}

/// Ready with a model of the blurred rules, which means nothing, or with none.
fn step_blur(
    search: &mut Option<BestFirst>,
    wanted: &[Wanted],
    solver: &mut Solver,
    meter: &mut Meter,
) -> Result<Poll<Option<DataWord>>, GaveUp> {
    if search.is_none()
        && let Some(sentence) = solver.sentence(wanted, u64::MAX, meter)?
    {
        let blurred = solver.normal.blurred(&sentence, meter)?;
        let purpose = Purpose::Solving(Direction::default());
        let sweep = Sweep::new(&solver.normal, &blurred, purpose, solver.tuning.prune, meter)?;
        *search = Some(BestFirst::new(sweep, false, solver.tuning));
    }
    search.as_mut().map_or(Ok(Poll::Pending), |search| search.step(meter))
}
