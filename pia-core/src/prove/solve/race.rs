//! Searches of one question in several directions, taking turns.
//!
//! Mirroring positions or values turns debts into offers and back, which can change a search's size
//! exponentially. Each direction alone decides the question, so the first to finish answers it.
//!
//! Under many rules like "each `B` has an earlier `A`", a search from the left must guess which
//! letters to offer. From the right they are promises, and the landmarks lead straight to them.

use std::task::Poll;

use super::best_first::BestFirst;
use super::product::Product;
use super::solver::{Answer, Solver};
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::{Direction, Purpose, Sweep, Wanted};
use crate::words::data_word::DataWord;

struct Runner {
    direction: Direction,
    /// `None` until the sweep is compiled.
    search: Option<BestFirst>,
    /// The steps that it has had, weighted.
    spent: u64,
}

pub(super) struct Race {
    wanted: Vec<Wanted>,
    shortest: bool,
    /// Never empty, and no two have one direction. The others join once the first has started.
    runners: Vec<Runner>,
    /// It runs alone, if the rules allow it.
    product: Option<Product>,
    /// The memory that its searches hold.
    bytes: usize,
}

impl Race {
    /// The steps that the first direction has to itself.
    const HEAD_START: u64 = 20_000;
    /// How many steps the first direction gets for each step of another.
    const LEAD: u64 = 2;

    pub(super) fn new(wanted: Vec<Wanted>, shortest: bool, solver: &Solver) -> Race {
        let first = Runner { direction: solver.direction, search: None, spent: 0 };
        Race { wanted, shortest, runners: vec![first], product: None, bytes: 0 }
    }

    pub(super) fn wanted(&self) -> &[Wanted] {
        &self.wanted
    }

    /// Whether the normal form is worked out.
    pub(super) fn has_started(&self) -> bool {
        self.runners[0].search.is_some()
    }

    /// Drops the searches, and starts on other rules.
    pub(super) fn restart(&mut self, wanted: Vec<Wanted>, solver: &Solver, meter: &mut Meter) {
        meter.release(self.bytes);
        *self = Race::new(wanted, self.shortest, solver);
    }

    /// Gives a turn to the direction that is furthest behind. It never finds the empty word, and
    /// leaves it to the caller to check a model.
    pub(super) fn step(
        &mut self,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<Poll<Answer>, GaveUp> {
        let turn = (0..self.runners.len()).min_by_key(|&i| self.runners[i].spent).unwrap_or(0);
        let steps = meter.steps();
        let memory = meter.memory();
        let poll = match (&mut self.product, &mut self.runners[turn].search) {
            (Some(product), _) => product.step(meter)?,
            (_, Some(search)) => search.step(meter)?,
            _ => self.prepare(turn, solver, meter).map(|()| Poll::Pending)?,
        };
        self.bytes += meter.memory().saturating_sub(memory);
        let runner = &mut self.runners[turn];
        runner.spent += (meter.steps() - steps) * if turn == 0 { 1 } else { Self::LEAD };
        let Poll::Ready(model) = poll else { return Ok(Poll::Pending) };
        // The next question is likely to be a similar one.
        solver.direction = runner.direction;
        let Some(mirrored) = model else { return Ok(Poll::Ready(Err(self.wanted.clone()))) };
        let flip = |(letter, value): (_, u32)| {
            (letter, if runner.direction.reverse_values { u32::MAX - value } else { value })
        };
        let mut events: Vec<_> = mirrored.into_iter().map(flip).collect();
        if runner.direction.reverse_positions {
            events.reverse();
        }
        Ok(Poll::Ready(Ok(DataWord::new(events))))
    }

    /// Tries to compile a runner's sweep. The normal form can explode, so each try has a limit.
    fn prepare(
        &mut self,
        turn: usize,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        if let Some(rules) = solver.by_value(&self.wanted) {
            self.runners[turn].direction = Direction::default();
            self.product = Some(Product::new(rules, &self.wanted, self.shortest, meter)?);
            return Ok(());
        }
        let Runner { mut direction, spent, .. } = self.runners[turn];
        let limit = spent.saturating_mul(4).max(2_000_000);
        let Some(mut sentence) = solver.sentence(&self.wanted, limit, meter)? else {
            return Ok(());
        };
        if solver.tuning.prune {
            sentence.prefer_one_layer();
        }
        direction.reverse_positions &= sentence.matchers.is_empty();
        self.runners[turn].direction = direction;
        let purpose = Purpose::Solving(direction);
        let sweep = Sweep::new(&solver.normal, &sentence, purpose, solver.tuning.prune, meter)?;
        if turn == 0 && solver.tuning.mirrors {
            let (by_position, by_value) = sweep.is_directed();
            for (positions, values) in [(true, true), (true, false), (false, true)] {
                if (by_position || !positions) && (by_value || !values) {
                    self.runners.push(Runner {
                        direction: Direction {
                            reverse_positions: direction.reverse_positions != positions,
                            reverse_values: direction.reverse_values != values,
                        },
                        search: None,
                        spent: spent + Self::HEAD_START * u64::from(!solver.tuning.eager),
                    });
                }
            }
        }
        self.runners[turn].search = Some(BestFirst::new(sweep, self.shortest, solver.tuning));
        Ok(())
    }
}
