//! Searches of one question in several directions, taking turns.
//!
//! Mirroring positions or values turns debts into offers and back, which can change a search's size
//! exponentially. Each direction alone decides the question, so the first to finish answers it.

use super::search::{Progress, Search};
use super::solver::{Answer, Solver};
use crate::base::budget::{GaveUp, Meter};
use crate::engines::sweep::{Program, Purpose};
use crate::words::data_word::DataWord;

struct Runner {
    reverse_positions: bool,
    reverse_values: bool,
    search: Option<Search>,
    /// The steps that it has had, weighted.
    spent: u64,
}

pub(super) struct Race {
    wanted: Vec<(usize, bool)>,
    shortest: bool,
    runners: Vec<Runner>,
    /// The memory that its searches hold.
    bytes: usize,
}

impl Race {
    /// The steps that the first direction has to itself.
    const HEAD_START: u64 = 20_000;
    /// How many steps the first direction gets for each step of another.
    const LEAD: u64 = 2;

    pub(super) fn new(wanted: Vec<(usize, bool)>, shortest: bool, solver: &Solver) -> Race {
        let (reverse_positions, reverse_values) = solver.direction;
        let first = Runner { reverse_positions, reverse_values, search: None, spent: 0 };
        Race { wanted, shortest, runners: vec![first], bytes: 0 }
    }

    pub(super) fn wanted(&self) -> &[(usize, bool)] {
        &self.wanted
    }

    /// Whether the normal form is worked out.
    pub(super) fn has_started(&self) -> bool {
        self.runners[0].search.is_some()
    }

    /// Drops the searches, and starts on other rules.
    pub(super) fn restart(
        &mut self,
        wanted: Vec<(usize, bool)>,
        solver: &Solver,
        meter: &mut Meter,
    ) {
        meter.release(self.bytes);
        *self = Race::new(wanted, self.shortest, solver);
    }

    /// Gives a turn to the direction that is furthest behind. It never finds the empty word.
    pub(super) fn step(
        &mut self,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<Progress<Answer>, GaveUp> {
        let turn = (0..self.runners.len()).min_by_key(|&i| self.runners[i].spent).unwrap_or(0);
        let steps = meter.steps();
        let memory = meter.memory();
        let progress = match &mut self.runners[turn].search {
            Some(search) => search.step(meter)?,
            None => self.prepare(turn, solver, meter).map(|()| Progress::Going)?,
        };
        self.bytes += meter.memory().saturating_sub(memory);
        let runner = &mut self.runners[turn];
        runner.spent += (meter.steps() - steps) * if turn == 0 { 1 } else { Self::LEAD };
        let Progress::Done(model) = progress else { return Ok(Progress::Going) };
        // The next question is likely to be a similar one.
        solver.direction = (runner.reverse_positions, runner.reverse_values);
        let Some(mirrored) = model else { return Ok(Progress::Done(Err(self.wanted.clone()))) };
        let flip = |(letter, value): (_, u32)| {
            (letter, if runner.reverse_values { u32::MAX - value } else { value })
        };
        let mut events: Vec<_> = mirrored.into_iter().map(flip).collect();
        if runner.reverse_positions {
            events.reverse();
        }
        let model = DataWord::new(events);
        // Only a fault in this crate can fail this, and a wrong answer would be worse than a panic.
        assert!(solver.missed(&model, &self.wanted, meter)?.is_empty(), "a model breaks its rules");
        Ok(Progress::Done(Ok(model)))
    }

    /// Tries to compile a runner's program. The normal form can explode, so each try has a limit.
    fn prepare(
        &mut self,
        turn: usize,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let Runner { reverse_positions, reverse_values, spent, .. } = self.runners[turn];
        let limit = spent.saturating_mul(4).max(2_000_000);
        let Some(sentence) = solver.sentence(&self.wanted, limit, meter)? else { return Ok(()) };
        let purpose = Purpose::Search { reverse_positions, reverse_values };
        let program = Program::new(&solver.normal, &sentence, purpose, solver.tuning.prune, meter)?;
        if turn == 0 && solver.tuning.mirrors {
            let (by_position, by_value) = program.is_directed();
            for (positions, values) in [(true, true), (true, false), (false, true)] {
                if (by_position || !positions) && (by_value || !values) {
                    self.runners.push(Runner {
                        reverse_positions: reverse_positions != positions,
                        reverse_values: reverse_values != values,
                        search: None,
                        spent: spent + Self::HEAD_START * u64::from(!solver.tuning.eager),
                    });
                }
            }
        }
        self.runners[turn].search = Some(Search::new(program, self.shortest, solver.tuning));
        Ok(())
    }
}
