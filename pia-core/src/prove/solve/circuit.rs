//! Boolean gates on top of a SAT solver, whose work is charged in steps.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::base::budget::{GaveUp, Meter};

/// Stops the solver after some conflicts.
#[derive(Default)]
struct Brake {
    conflicts_left: u64,
    /// The literals that it has learnt.
    learnt: usize,
}

impl Callbacks for Brake {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
        self.learnt += clause.len();
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0
    }
}

pub(super) struct Circuit {
    solver: Solver<Brake>,
    pub(super) truth: Lit,
    /// By their inputs, ascending.
    conjunctions: FxHashMap<Box<[Lit]>, Lit>,
    scratch: Vec<Lit>,
    /// The literals in clauses that no meter has been charged for.
    unpaid: usize,
    pub(super) bytes: usize,
}

impl Circuit {
    pub(super) fn new() -> Circuit {
        let mut solver = Solver::new(SolverOpts::default(), Brake::default());
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Circuit {
            solver,
            truth,
            conjunctions: FxHashMap::default(),
            scratch: Vec::new(),
            unpaid: 0,
            bytes: 0,
        }
    }

    pub(super) fn constant(&self, truth: bool) -> Lit {
        if truth { self.truth } else { !self.truth }
    }

    pub(super) fn input(&mut self) -> Lit {
        self.unpaid += 4;
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(super) fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.scratch.clear();
        self.scratch.extend(literals);
        self.unpaid += 1 + self.scratch.len();
        self.solver.add_clause_reuse(&mut self.scratch);
    }

    pub(super) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Vec<Lit> =
            inputs.into_iter().filter(|&input| input != self.truth).collect();
        self.unpaid += 1 + inputs.len() / 2;
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => self.truth,
            [only] => only,
            _ if inputs[0] == !self.truth || inputs.windows(2).any(|pair| pair[0] == !pair[1]) => {
                !self.truth
            }
            _ => self.conjunctions.get(&inputs[..]).copied().unwrap_or_else(|| {
                let gate = self.input();
                inputs.iter().for_each(|&input| self.clause([!gate, input]));
                self.clause(inputs.iter().map(|&input| !input).chain([gate]));
                self.conjunctions.insert(inputs.into(), gate);
                gate
            }),
        }
    }

    pub(super) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    /// A choice among `count` things: by `k` from 0 to `count`, that it is not below `k`.
    pub(super) fn ladder(&mut self, count: usize) -> Vec<Lit> {
        let mut rungs = vec![self.truth];
        for rung in 1..count {
            rungs.push(self.input());
            self.clause([!rungs[rung], rungs[rung - 1]]);
        }
        rungs.push(!self.truth);
        rungs
    }

    /// Charges what has been built since the last time.
    pub(super) fn pay(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let literals = std::mem::take(&mut self.unpaid);
        self.bytes += 32 * literals;
        meter.hold(32 * literals)?;
        meter.spend(1 + literals)
    }

    /// Whether the assumptions can be true together; `None` if that takes more conflicts. What it
    /// has learnt stays.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Lit],
        conflicts: u64,
        meter: &mut Meter,
    ) -> Result<Option<bool>, GaveUp> {
        self.pay(meter)?;
        let before = self.solver.num_propagations();
        self.solver.cb_mut().conflicts_left = conflicts;
        self.solver.cb_mut().learnt = 0;
        let outcome = self.solver.solve_limited(assumptions);
        let propagations = (self.solver.num_propagations() - before) as usize;
        meter.spend(
            16 + propagations * 3 / 2
                + self.solver.cb().learnt
                + self.solver.num_vars() as usize * if outcome == lbool::TRUE { 2 } else { 1 } / 2,
        )?;
        Ok((outcome != lbool::UNDEF).then_some(outcome == lbool::TRUE))
    }

    /// In the solution that was just found.
    pub(super) fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// Whether the refutation that was just found uses the assumption.
    pub(super) fn was_needed(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }
}
