//! The divisibility that the counts of every accepting path satisfy, such as "an even number of
//! `a`", which no inequality can say.
//!
//! Fix one path to each state. The counts of any accepting path differ from those of a fixed one by
//! a sum of *detours*: what an edge adds beyond the fixed path to its target, and the differences
//! between accepting states. The detours span a lattice, kept in echelon form.
//!
//! `SHUFFLE_SQUARE` reads each letter twice. From its start the detours span the multiples of (2,
//! 0) and (0, 2), which rules out `0111` with its counts (1, 3).

use std::collections::VecDeque;

use super::segments::CountingGraph;
use crate::base::budget::Meter;

pub(super) struct Lattice {
    /// The counter that each column stands for.
    counters: Vec<usize>,
    /// The counts of one accepting path.
    origin: Vec<i64>,
    /// Entry `c` is the basis vector whose first nonzero entry is in column `c`, if there is one.
    rows: Vec<Option<Vec<i64>>>,
}

/// Takes as many times `row` from `vector` as fit in `column`. `None` on overflow.
fn reduce(vector: &mut [i64], row: &[i64], column: usize) -> Option<()> {
    let times = vector[column].checked_div(row[column])?;
    for (entry, part) in vector.iter_mut().zip(row).skip(column) {
        *entry = entry.checked_sub(times.checked_mul(*part)?)?;
    }
    Some(())
}

impl Lattice {
    /// `None` if the lattice says no more than equations do, or is too costly.
    pub(super) fn new(graph: &CountingGraph, meter: &mut Meter) -> Option<Lattice> {
        let size = graph.counters.len();
        let mut lattice = Lattice {
            counters: graph.counters.clone(),
            origin: Vec::new(),
            rows: vec![None; size],
        };
        let mut fixed: Vec<Option<Vec<i64>>> = vec![None; graph.edges.len()];
        fixed[0] = Some(vec![0; size]);
        let mut todo = VecDeque::from([0]);
        while let Some(state) = todo.pop_front() {
            for edge in &graph.edges[state] {
                meter.spend(2 + size / 4).ok()?;
                let mut counts = fixed[state].clone()?;
                if let Some(counter) = edge.counter {
                    counts[counter] += 1;
                }
                match &fixed[edge.target] {
                    Some(known) => lattice.add(counts, known, meter)?,
                    None => {
                        fixed[edge.target] = Some(counts);
                        todo.push_back(edge.target);
                    }
                }
            }
        }
        let origin = fixed[*graph.accepting.first()?].clone()?;
        for &state in &graph.accepting {
            lattice.add(fixed[state].take()?, &origin, meter)?;
        }
        let coarse = (0..size)
            .any(|at| lattice.rows[at].as_ref().is_some_and(|row| row[at].unsigned_abs() > 1));
        coarse.then_some(Lattice { origin, ..lattice })
    }

    /// Adds the difference of two paths' counts, by Euclid's algorithm on rows.
    fn add(&mut self, mut detour: Vec<i64>, other: &[i64], meter: &mut Meter) -> Option<()> {
        detour.iter_mut().zip(other).for_each(|(entry, part)| *entry -= part);
        for (column, row) in self.rows.iter_mut().enumerate() {
            while detour[column] != 0 {
                meter.spend(1 + detour.len() / 16).ok()?;
                let Some(row) = row else {
                    *row = Some(detour);
                    return Some(());
                };
                reduce(&mut detour, row, column)?;
                if detour[column] != 0 {
                    std::mem::swap(&mut detour, row);
                }
            }
        }
        Some(())
    }

    /// Whether no accepting path has these counts. `rest` is a buffer.
    pub(super) fn excludes(&self, counts: &[i64], rest: &mut Vec<i64>) -> bool {
        rest.clear();
        rest.extend(self.counters.iter().zip(&self.origin).map(|(&at, first)| counts[at] - first));
        for (column, row) in self.rows.iter().enumerate() {
            if let Some(row) = row.as_ref().filter(|_| rest[column] != 0)
                && reduce(rest, row, column).is_none()
            {
                return false;
            }
            if rest[column] != 0 {
                return true;
            }
        }
        false
    }
}
