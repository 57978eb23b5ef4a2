//! One question, and the methods that take turns on it.
//!
//! Each method alone gives only right answers, so the first to finish decides. The turn goes to the
//! one that has had the fewest steps for its share, so none takes much more than the winner does.
//!
//! A search for a shortest model cannot be greedy, and is slow to find that there is none. So after
//! a first try it waits until some model is known.

use std::task::Poll;

use super::best_first::BestFirst;
use super::by_value::ByValue;
use super::context::{Answer, Context};
use super::lengths::Lengths;
use super::mirrors::MirrorSearch;
use super::refinement::Refinement;
use super::witnesses::Witnesses;
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::{Direction, LayerAutomaton, Purpose, Wanted};
use crate::words::data_word::DataWord;

/// Answers a question about decidable rules, one of which must rule out the empty word.
pub(super) fn decide(
    wanted: &[Wanted],
    shortest: bool,
    context: &mut Context,
    meter: &mut Meter,
) -> Result<Answer, GaveUp> {
    if context.by_value.is_none() && context.tuning.product {
        context.by_value = Some(ByValue::new(&context.rules, meter)?);
    }
    meter.scope(|meter| {
        meter.hold(context.bytes())?;
        Question::new(wanted, shortest, context).answer(context, meter)
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// A search with all the wanted rules.
    AllRules { shortest: bool },
    /// A search with a few of the rules, which adds more as it needs them.
    Refinement { shortest: bool },
    /// Clause learning on words of bounded length.
    Lengths,
    /// Clause learning on the events that every model must have.
    Witnesses,
    /// A search of the rules without their values.
    WithoutValues,
}

struct Question<'a> {
    wanted: &'a [Wanted],
    shortest: bool,
    /// Whether the searches run on a product of patterns, which the other methods seldom beat.
    is_by_value: bool,
    /// In this and in `refinements`, the first looks for any model and the second for a shortest.
    searches: [MirrorSearch; 2],
    refinements: [Refinement; 2],
    lengths: Lengths,
    /// The search of [`Method::WithoutValues`], once it has started.
    without_values: Option<BestFirst>,
    /// The methods that can still go on, each with the weighted steps that it has had.
    clocks: Vec<(Method, u64)>,
}

impl<'a> Question<'a> {
    /// The steps that the search with all rules has to itself.
    const HEAD_START: u64 = 10_000;
    /// The first try for a shortest model.
    const FIRST_TRY: u64 = 30_000;
    /// The layer automaton settles nearly all questions in fewer steps than this, so the other
    /// methods wait.
    const DELAY: u64 = 200_000;
    /// A method that is unlikely to win gets one step for this many of another.
    const SLOW: u64 = 8;
    /// With more letters than this, models are long and clause learning is unlikely to win.
    const FEW_LETTERS: usize = 10;

    /// Some wanted rule must rule out the empty word.
    fn new(wanted: &'a [Wanted], shortest: bool, context: &Context) -> Question<'a> {
        let tuning = context.tuning;
        let refines = tuning.refinement && wanted.len() > 2;
        let later = if shortest { Self::FIRST_TRY } else { 0 };
        let methods = [
            (Method::AllRules { shortest: true }, shortest, 0),
            (Method::Refinement { shortest: true }, shortest && refines, Self::HEAD_START),
            (Method::AllRules { shortest: false }, true, later),
            (Method::Refinement { shortest: false }, refines, later + Self::HEAD_START),
            (Method::Lengths, tuning.lengths, 0),
            (Method::Witnesses, tuning.witnesses, 0),
            (Method::WithoutValues, tuning.without_values && context.background, 0),
        ];
        let clocks = methods.into_iter().filter(|method| method.1);
        Question {
            wanted,
            shortest,
            is_by_value: context.by_value(wanted).is_some(),
            searches: [false, true]
                .map(|shortest| MirrorSearch::new(wanted.to_vec(), shortest, context)),
            refinements: [false, true].map(|shortest| Refinement::new(wanted, shortest, context)),
            lengths: Lengths::default(),
            without_values: None,
            clocks: clocks
                .map(|(method, _, start)| (method, if tuning.eager { 0 } else { start }))
                .collect(),
        }
    }

    fn answer(mut self, context: &mut Context, meter: &mut Meter) -> Result<Answer, GaveUp> {
        loop {
            let time =
                |(turn, &(method, clock))| Some((self.next_turn(method, clock, context)?, turn));
            let next = self.clocks.iter().enumerate().filter_map(time).min();
            let (_, turn) = next.expect("a search with all rules can always go on");
            let method = self.clocks[turn].0;
            let before = meter.steps();
            let poll = self.step(method, context, meter)?;
            self.clocks[turn].1 += (meter.steps() - before) * self.weight(method, context);
            match (poll, method) {
                (Poll::Pending, _) => {}
                (Poll::Ready(None), _) => {
                    self.clocks.remove(turn);
                }
                (
                    Poll::Ready(Some(Ok(model))),
                    Method::AllRules { shortest: false } | Method::Refinement { shortest: false },
                ) => self.lengths.record(model),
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
        self.searches.iter().any(MirrorSearch::has_started)
    }

    /// The time of the method's next turn, unless it has to wait or is of no more use.
    fn next_turn(&self, method: Method, clock: u64, context: &Context) -> Option<u64> {
        let has_model = self.lengths.best.is_some();
        let delay = if context.tuning.eager || has_model { 0 } else { Self::DELAY };
        let wait = match method {
            Method::AllRules { shortest } | Method::Refinement { shortest } => {
                let is_wanted =
                    if shortest { has_model || clock < Self::FIRST_TRY } else { !has_model };
                return is_wanted.then_some(clock);
            }
            Method::Lengths => delay + self.lengths.build_cost(context)?,
            Method::Witnesses | Method::WithoutValues if has_model || !self.has_started() => {
                return None;
            }
            Method::Witnesses if context.witnesses_have_won => 0,
            Method::Witnesses | Method::WithoutValues => delay,
        };
        Some(clock + wait * self.weight(method, context))
    }

    /// How much a step of the method counts.
    fn weight(&self, method: Method, context: &Context) -> u64 {
        let is_small = !self.is_by_value
            && (context.rules.letters <= Self::FEW_LETTERS || !self.has_started());
        let is_likely = match method {
            Method::Refinement { shortest: true } if self.is_by_value => false,
            Method::AllRules { shortest } | Method::Refinement { shortest } => {
                !(shortest
                    && is_small
                    && context.tuning.lengths
                    && self.lengths.can_prove_shortest())
            }
            Method::Lengths => is_small && !self.lengths.is_stale(),
            Method::Witnesses | Method::WithoutValues => is_small,
        };
        if is_likely { 1 } else { Self::SLOW }
    }

    /// Gives the method one turn. It is ready with `None` if it has nothing more to say.
    fn step(
        &mut self,
        method: Method,
        context: &mut Context,
        meter: &mut Meter,
    ) -> Result<Poll<Option<Answer>>, GaveUp> {
        Ok(match method {
            Method::AllRules { shortest } => {
                let poll = self.searches[usize::from(shortest)].step(context, meter)?;
                if let Poll::Ready(Ok(model)) = &poll {
                    context.check(model, self.wanted, &[], meter)?;
                }
                poll.map(Some)
            }
            Method::Refinement { shortest } => {
                self.refinements[usize::from(shortest)].step(context, meter)?.map(Some)
            }
            Method::Lengths => {
                self.lengths.step(self.wanted, context, meter).map(|()| Poll::Pending)?
            }
            Method::Witnesses => self.step_witnesses(context, meter)?.map(|rules| rules.map(Err)),
            Method::WithoutValues => {
                let refuted = |model: Option<_>| model.is_none().then(|| Err(self.wanted.to_vec()));
                step_without_values(&mut self.without_values, self.wanted, context, meter)?
                    .map(refuted)
            }
        })
    }

    fn step_witnesses(
        &self,
        context: &mut Context,
        meter: &mut Meter,
    ) -> Result<Poll<Option<Vec<Wanted>>>, GaveUp> {
        // The circuit is not put back if the budget ends, since it may then be half built.
        let mut witnesses = match context.witnesses.take().filter(|known| known.knows(self.wanted))
        {
            Some(known) => known,
            None => Witnesses::new(&context.rules, self.wanted, context.background, meter)?,
        };
        let mut poll = witnesses.step(self.wanted, meter)?;
        context.witnesses = Some(witnesses).filter(|witnesses| !witnesses.is_full());
        if let Poll::Ready(Some(rules)) = &mut poll {
            context.witnesses_have_won = true;
            // The circuit speaks only of words that have an event, so the conflict needs a rule
            // that excludes the empty word.
            if context.against_empty(rules).is_none() {
                rules.extend(context.against_empty(self.wanted));
            }
        }
        Ok(poll)
    }
}

/// Takes one step in the search of the rules without their values. If it ends with `None`, the
/// rules themselves have no model either. If it ends with a word, that shows nothing.
fn step_without_values(
    search: &mut Option<BestFirst>,
    wanted: &[Wanted],
    context: &mut Context,
    meter: &mut Meter,
) -> Result<Poll<Option<DataWord>>, GaveUp> {
    if search.is_none()
        && let Some(sentence) = context.sentence(wanted, u64::MAX, meter)?
    {
        let blurred = context.normal.blurred(&sentence, meter)?;
        let purpose = Purpose::Solving(Direction::default());
        let automaton =
            LayerAutomaton::new(&context.normal, &blurred, purpose, context.tuning.prune, meter)?;
        *search = Some(BestFirst::new(automaton, false, context.tuning));
    }
    search.as_mut().map_or(Ok(Poll::Pending), |search| search.step(meter))
}
