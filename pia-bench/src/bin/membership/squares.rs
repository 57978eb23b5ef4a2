//! Whether a word is a shuffle of some word with itself, asked of a SAT solver.

use std::time::{Duration, Instant};

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

/// `None` if the solver needs more than `limit`.
///
/// There is a variable for each letter of the root word, for each point `(a, b)` at which the two
/// copies have read `a >= b` letters, and for each step from one point to the next. The steps form
/// a path in both directions, so that the solver can reason from either end of the word.
pub(crate) fn is_square(word: &[u8], limit: Duration) -> Option<bool> {
    let mut solver = BasicSolver::default();
    let start = Instant::now();
    let half = word.len() / 2;
    solver.cb_mut().set_stop(move || start.elapsed() > limit);
    let mut fresh =
        |count| (0..count).map(|_| Lit::new(solver.new_var_default(), true)).collect::<Vec<_>>();
    let root = fresh(half);
    let mut grid = || (0..=half).map(|a| fresh(a + 1)).collect::<Vec<_>>();
    // A step is named after the point that it leads to.
    let point = grid();
    let first = grid();
    let second = grid();
    let mut clause = |literals: &[Lit]| solver.add_clause_reuse(&mut literals.to_vec());
    clause(&[point[0][0]]);
    clause(&[point[half][half]]);
    for (a, b) in (0..=half).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        let mut arriving = vec![!point[a][b]];
        let mut leaving = vec![!point[a][b]];
        leaving.extend((a < half).then(|| first[a + 1][b]));
        leaving.extend((b < a).then(|| second[a][b + 1]));
        let steps = [
            (first[a][b], (a > b).then(|| (point[a - 1][b], root[a - 1]))),
            (second[a][b], (b > 0).then(|| (point[a][b - 1], root[b - 1]))),
        ];
        for (step, origin) in steps {
            let Some((before, letter)) = origin else {
                clause(&[!step]);
                continue;
            };
            arriving.push(step);
            clause(&[!step, before]);
            clause(&[!step, point[a][b]]);
            clause(&[!step, if word[a + b - 1] == b'1' { letter } else { !letter }]);
        }
        if a > 0 {
            clause(&arriving);
        }
        if b < half {
            clause(&leaving);
        }
    }
    let answer = solver.solve_limited(&[]);
    (answer != lbool::UNDEF).then_some(answer == lbool::TRUE && word.len().is_multiple_of(2))
}
