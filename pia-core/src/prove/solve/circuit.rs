//! Boolean gates on top of a SAT solver, whose work is charged in steps.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::base::budget::{GaveUp, Meter};

/// Stops the solver after some conflicts.
#[derive(Default)]
struct ConflictLimit {
    conflicts_left: u64,
    /// The number of literals in the clauses that the solver has learnt.
    learnt: usize,
}

impl Callbacks for ConflictLimit {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
        self.learnt += clause.len();
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0
    }
}

pub(super) struct Circuit {
    solver: Solver<ConflictLimit>,
    /// A literal that is always true.
    pub(super) truth: Lit,
    /// The output of each `and` gate, keyed by its sorted inputs, so that equal gates are shared.
    conjunctions: FxHashMap<Box<[Lit]>, Lit>,
    scratch: Vec<Lit>,
    /// The number of literals in clauses that no meter has been charged for yet.
    unpaid: usize,
    /// The memory that has been charged for the circuit so far.
    pub(super) bytes: usize,
}

impl Circuit {
    pub(super) fn new() -> Circuit {
        let mut solver = Solver::new(SolverOpts::default(), ConflictLimit::default());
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

    /// Encodes a choice of one number below `count`. Literal `k` of the result, for `k` from 0 to
    /// `count`, says that the number is at least `k`.
    pub(super) fn order_encoding(&mut self, count: usize) -> Vec<Lit> {
        let mut at_least = vec![self.truth];
        for number in 1..count {
            at_least.push(self.input());
            self.clause([!at_least[number], at_least[number - 1]]);
        }
        at_least.push(!self.truth);
        at_least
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
        let variables = self.solver.num_vars() as usize;
        let assigning = if outcome == lbool::TRUE { variables } else { variables / 2 };
        meter.spend(16 + propagations * 3 / 2 + self.solver.cb().learnt + assigning)?;
        Ok((outcome != lbool::UNDEF).then_some(outcome == lbool::TRUE))
    }

    /// Whether the literal is true in the solution that was just found.
    pub(super) fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    /// Whether the refutation that was just found uses the assumption.
    pub(super) fn was_needed(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }
}
