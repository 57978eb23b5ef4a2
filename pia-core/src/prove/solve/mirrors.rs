//! Searches of one question in several directions, taking turns.
//!
//! Mirroring positions or values turns obligations into records of the past and back, which can
//! change a search's size exponentially. Each direction alone decides the question, so the first to
//! finish answers it.
//!
//! Under many rules like "each `B` has an earlier `A`", a search from the left must guess which
//! letters to read as witnesses. From the right they are tasks, and the estimate leads straight to
//! them.

use std::task::Poll;

use super::best_first::BestFirst;
use super::context::{Answer, Context};
use super::product::Product;
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::{Direction, LayerAutomaton, Purpose, Wanted};
use crate::words::data_word::DataWord;

/// The search in one direction.
struct DirectedSearch {
    direction: Direction,
    /// It is `None` until the layer automaton is compiled.
    search: Option<BestFirst>,
    /// The steps that it has had, weighted.
    spent: u64,
}

pub(super) struct MirrorSearch {
    wanted: Vec<Wanted>,
    shortest: bool,
    /// The list is never empty, and no two have one direction. The others join once the first has
    /// started.
    directed: Vec<DirectedSearch>,
    /// If the rules speak of one value at a time, this runs in place of all directions.
    product: Option<Product>,
    /// The memory that its searches hold.
    bytes: usize,
}

impl MirrorSearch {
    /// The steps that the first direction has to itself.
    const HEAD_START: u64 = 20_000;
    /// How many steps the first direction gets for each step of another.
    const LEAD: u64 = 2;

    pub(super) fn new(wanted: Vec<Wanted>, shortest: bool, context: &Context) -> MirrorSearch {
        let first = DirectedSearch { direction: context.direction, search: None, spent: 0 };
        MirrorSearch { wanted, shortest, directed: vec![first], product: None, bytes: 0 }
    }

    pub(super) fn wanted(&self) -> &[Wanted] {
        &self.wanted
    }

    /// Whether the normal form is worked out.
    pub(super) fn has_started(&self) -> bool {
        self.directed[0].search.is_some()
    }

    /// Drops the searches, and starts on other rules.
    pub(super) fn restart(&mut self, wanted: Vec<Wanted>, context: &Context, meter: &mut Meter) {
        meter.release(self.bytes);
        *self = MirrorSearch::new(wanted, self.shortest, context);
    }

    /// Gives a turn to the direction that is furthest behind. It never finds the empty word, and
    /// leaves it to the caller to check a model.
    pub(super) fn step(
        &mut self,
        context: &mut Context,
        meter: &mut Meter,
    ) -> Result<Poll<Answer>, GaveUp> {
        let turn = (0..self.directed.len()).min_by_key(|&i| self.directed[i].spent).unwrap_or(0);
        let steps = meter.steps();
        let memory = meter.memory();
        let poll = match (&mut self.product, &mut self.directed[turn].search) {
            (Some(product), _) => product.step(meter)?,
            (_, Some(search)) => search.step(meter)?,
            _ => self.prepare(turn, context, meter).map(|()| Poll::Pending)?,
        };
        self.bytes += meter.memory().saturating_sub(memory);
        let current = &mut self.directed[turn];
        current.spent += (meter.steps() - steps) * if turn == 0 { 1 } else { Self::LEAD };
        let Poll::Ready(model) = poll else { return Ok(Poll::Pending) };
        // The next question is likely to be a similar one.
        context.direction = current.direction;
        let Some(mirrored) = model else { return Ok(Poll::Ready(Err(self.wanted.clone()))) };
        let flip = |(letter, value): (_, u32)| {
            (letter, if current.direction.reverse_values { u32::MAX - value } else { value })
        };
        let mut events: Vec<_> = mirrored.into_iter().map(flip).collect();
        if current.direction.reverse_positions {
            events.reverse();
        }
        Ok(Poll::Ready(Ok(DataWord::new(events))))
    }

    /// Tries to compile the layer automaton for one direction. The normal form can explode, so each
    /// try has a limit.
    fn prepare(
        &mut self,
        turn: usize,
        context: &mut Context,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        if let Some(rules) = context.by_value(&self.wanted) {
            self.directed[turn].direction = Direction::default();
            self.product = Some(Product::new(rules, &self.wanted, self.shortest, meter)?);
            return Ok(());
        }
        let DirectedSearch { mut direction, spent, .. } = self.directed[turn];
        let limit = spent.saturating_mul(4).max(2_000_000);
        let Some(mut sentence) = context.sentence(&self.wanted, limit, meter)? else {
            return Ok(());
        };
        if context.tuning.prune {
            sentence.prefer_one_layer();
        }
        direction.reverse_positions &= sentence.matchers.is_empty();
        self.directed[turn].direction = direction;
        let purpose = Purpose::Solving(direction);
        let automaton =
            LayerAutomaton::new(&context.normal, &sentence, purpose, context.tuning.prune, meter)?;
        if turn == 0 && context.tuning.mirrors {
            let (by_position, by_value) = automaton.is_directed();
            for (positions, values) in [(true, true), (true, false), (false, true)] {
                if (by_position || !positions) && (by_value || !values) {
                    self.directed.push(DirectedSearch {
                        direction: Direction {
                            reverse_positions: direction.reverse_positions != positions,
                            reverse_values: direction.reverse_values != values,
                        },
                        search: None,
                        spent: spent + Self::HEAD_START * u64::from(!context.tuning.eager),
                    });
                }
            }
        }
        self.directed[turn].search = Some(BestFirst::new(automaton, self.shortest, context.tuning));
        Ok(())
    }
}
