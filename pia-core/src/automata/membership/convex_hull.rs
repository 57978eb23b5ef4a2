//! The linear inequalities that the counts of every accepting path satisfy.
//!
//! There are infinitely many paths, so this guesses from a few and checks the guess. Write a path
//! as a 1 followed by its counts, a cycle as a 0 followed by its counts, and an inequality as its
//! constant followed by its weights. An inequality holds where the dot product is at least 0. Those
//! that hold for the paths and cycles found so far form a [`Cone`]. The double description method
//! keeps its generators: *lines*, which are equations, and *rays*.
//!
//! For a generator that is not yet proven, [`lightest`] gives each edge the weight of its counter,
//! and finds a negative cycle or else a lightest accepting path. If that breaks the inequality, it
//! is added and the cone shrinks. If not, the inequality is proven.
//!
//! # Why it is right
//!
//! With no negative cycle, no accepting path is lighter than the one found, so what holds for it
//! holds for all. Only inequalities that passed this check are returned. The cone merely proposes
//! them, and may stop early. If it does not, they are the facets of the counts' convex hull.
//!
//! # Example
//!
//! `DYCK` from its start, with `o` for the count of `[` and `c` for that of `]`:
//!
//! | Found | Lines | Rays |
//! |---|---|---|
//! | Nothing | `1 = 0`, `o = 0`, `c = 0` | |
//! | The empty path, against `1 = 0` | `o = 0`, `c = 0` | `1 >= 0` |
//! | The cycle `[]`, against `o = 0` | `c - o = 0` | `1 >= 0`, `o >= 0` |
//!
//! Nothing breaks these three. The rays hold for any counts and are dropped, which leaves `c = o`.

use std::collections::VecDeque;

use super::segments::CountingGraph;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};

/// Keeps every sum of weights times counts within 64 bits.
const MAX_WEIGHT: i64 = 1 << 20;
const MAX_RAYS: usize = 512;

/// `constant` plus the weighted counts is at least 0.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Inequality {
    pub(super) constant: i64,
    /// Counters and their weights.
    pub(super) terms: Box<[(usize, i64)]>,
}

impl Inequality {
    #[inline]
    pub(super) fn slack(&self, counts: &[i64]) -> i64 {
        self.terms
            .iter()
            .fold(self.constant, |sum, &(counter, weight)| sum + weight * counts[counter])
    }
}

/// A constant followed by a weight for each counter. Likewise the counts of a path follow a 1, and
/// those of a cycle a 0.
type Vector = Vec<i64>;

/// A generator of the cone: a candidate inequality, or an equation if it is among the lines.
struct Ray {
    normal: Vector,
    /// The paths and cycles, by the order in which they were added, on which it holds with
    /// equality.
    tight: Bits,
    /// Whether it holds for every accepting path; for a line, in both directions.
    proven: bool,
}

/// The cone of the inequalities that hold for what was added.
struct Cone {
    /// The candidates that hold in both directions, and so are equations.
    lines: Vec<Ray>,
    /// The candidates that hold in one direction.
    rays: Vec<Ray>,
    /// The number of paths and cycles so far, which `tight` counts from 0.
    added: usize,
}

/// The inequalities over the `counters` that can be proven within the meter's budget, and
/// whether they are all that there are.
pub(super) fn inequalities(
    graph: &CountingGraph,
    counters: impl Iterator<Item = usize>,
    meter: &mut Meter,
) -> (Vec<Inequality>, bool) {
    if graph.accepting.is_empty() {
        return (vec![Inequality { constant: -1, terms: Box::default() }], true);
    }
    let size = graph.counters.len() + 1;
    let axis = |at| Ray {
        normal: (0..size).map(|index| i64::from(index == at)).collect(),
        tight: Bits::default(),
        proven: false,
    };
    let lines = (0..size).map(axis).collect();
    let mut cone = Cone { lines, rays: Vec::new(), added: 0 };
    let complete = cone.refine(graph, meter) == Ok(true);
    let mut proven = Vec::new();
    for line in cone.lines.into_iter().filter(|line| line.proven) {
        proven.extend([negated(&line.normal), line.normal]);
    }
    proven.extend(cone.rays.into_iter().filter(|ray| ray.proven).map(|ray| ray.normal));
    let sparse = |normal: Vector| {
        let terms = graph.counters.iter().copied().zip(normal[1..].iter().copied());
        Inequality { constant: normal[0], terms: terms.filter(|term| term.1 != 0).collect() }
    };
    let unused = counters.filter(|counter| graph.counters.binary_search(counter).is_err());
    let mut all = vec![Inequality { constant: 0, terms: unused.map(|at| (at, -1)).collect() }];
    all.extend(proven.into_iter().map(sparse));
    all.retain(|one| one.constant < 0 || one.terms.iter().any(|term| term.1 < 0));
    (all, complete)
}

fn negated(vector: &[i64]) -> Vector {
    vector.iter().map(|entry| -entry).collect()
}

fn dot(one: &[i64], other: &[i64]) -> i64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// `a * one + b * other` in lowest terms; `None` if a weight is too large.
fn combined(a: i64, one: &[i64], b: i64, other: &[i64]) -> Option<Vector> {
    let entry = |(x, y): (&i64, &i64)| a.checked_mul(*x)?.checked_add(b.checked_mul(*y)?);
    let mut sum: Vector = one.iter().zip(other).map(entry).collect::<Option<_>>()?;
    let mut divisor = 0;
    for entry in &sum {
        let mut rest = entry.checked_abs()?;
        while rest != 0 && divisor != 1 {
            (divisor, rest) = (rest, divisor % rest);
        }
    }
    if divisor > 1 {
        sum.iter_mut().for_each(|entry| *entry /= divisor);
    }
    sum.iter().all(|entry| entry.abs() <= MAX_WEIGHT).then_some(sum)
}

impl Cone {
    /// Whether it proved every line and ray before the cone grew too large.
    fn refine(&mut self, graph: &CountingGraph, meter: &mut Meter) -> Result<bool, GaveUp> {
        loop {
            let lines = self.lines.iter_mut().map(|line| (line, 2));
            let mut all = lines.chain(self.rays.iter_mut().map(|ray| (ray, 1)));
            let Some((open, directions)) = all.find(|(ray, _)| !ray.proven) else {
                return Ok(true);
            };
            let mut counterexample = None;
            for normal in [open.normal.clone(), negated(&open.normal)].into_iter().take(directions)
            {
                let lightest = lightest(graph, &normal[1..], meter)?;
                if dot(&normal, &lightest) < 0 {
                    counterexample = Some(lightest);
                    break;
                }
            }
            match counterexample {
                None => open.proven = true,
                Some(counts) if self.add(&counts, meter)?.is_some() => {}
                Some(_) => return Ok(false),
            }
        }
    }

    /// Keeps the inequalities that `counts` satisfies. `None` if the cone grows too large.
    fn add(&mut self, counts: &[i64], meter: &mut Meter) -> Result<Option<()>, GaveUp> {
        meter.spend((self.lines.len() + self.rays.len()) * (1 + counts.len() / 16))?;
        let number = self.added;
        self.added += 1;
        if let Some(index) = self.lines.iter().position(|line| dot(&line.normal, counts) != 0) {
            return Ok(self.open_line(index, counts, number));
        }
        let slack: Vec<i64> = self.rays.iter().map(|ray| dot(&ray.normal, counts)).collect();
        let signed = |sign| (0..slack.len()).filter(|&ray| slack[ray].signum() == sign).collect();
        let above: Vec<usize> = signed(1);
        let below: Vec<usize> = signed(-1);
        let mut new = Vec::new();
        for (&up, &down) in above.iter().flat_map(|up| below.iter().map(move |down| (up, down))) {
            let mut tight = self.rays[up].tight.clone();
            tight.keep(&self.rays[down].tight);
            meter.spend(1)?;
            // Only neighbours give a new extreme ray, and they share this many tight paths.
            if tight.len() + self.lines.len() + 2 < counts.len() {
                continue;
            }
            meter.spend(self.rays.len() / 8)?;
            if self.rays.iter().filter(|ray| tight.is_subset(&ray.tight)).nth(2).is_none() {
                let one = &self.rays[up].normal;
                let other = &self.rays[down].normal;
                let normal = combined(-slack[down], one, slack[up], other);
                let Some(normal) = normal.filter(|_| slack.len() + new.len() < MAX_RAYS) else {
                    return Ok(None);
                };
                debug_assert_eq!(dot(&normal, counts), 0, "a new ray is tight on what cut it");
                tight.insert(number);
                new.push(Ray { normal, tight, proven: false });
            }
        }
        let mut slack = slack.into_iter();
        self.rays.retain_mut(|ray| match slack.next() {
            Some(0) => ray.tight.insert(number),
            slack => slack > Some(0),
        });
        self.rays.append(&mut new);
        debug_assert!(self.rays.iter().all(|ray| dot(&ray.normal, counts) >= 0));
        Ok(Some(()))
    }

    /// Turns a line that `counts` breaks into a ray, and makes all others tight on `counts`.
    fn open_line(&mut self, index: usize, counts: &[i64], number: usize) -> Option<()> {
        let mut normal = self.lines.remove(index).normal;
        if dot(&normal, counts) < 0 {
            normal = negated(&normal);
        }
        for other in self.lines.iter_mut().chain(&mut self.rays) {
            let slack = dot(&other.normal, counts);
            if slack != 0 {
                other.normal = combined(dot(&normal, counts), &other.normal, -slack, &normal)?;
                other.proven = false;
            }
            other.tight.insert(number);
        }
        self.rays.push(Ray { normal, tight: Bits::below(number), proven: false });
        Some(())
    }
}

/// The counts of a cycle of negative weight, or else of a lightest accepting path (Bellman-Ford).
fn lightest(graph: &CountingGraph, weights: &[i64], meter: &mut Meter) -> Result<Vector, GaveUp> {
    let states = graph.edges.len();
    meter.spend(4 + (states + weights.len()) / 16)?;
    let mut distance = vec![i64::MAX; states];
    let mut waiting = vec![false; states];
    let mut parent: Vec<Parent> = vec![None; states];
    let mut todo = VecDeque::from([0]);
    let mut improved = 0;
    distance[0] = 0;
    while let Some(state) = todo.pop_front() {
        waiting[state] = false;
        meter.spend(1 + graph.edges[state].len() / 8)?;
        for edge in &graph.edges[state] {
            let through = distance[state] + edge.counter.map_or(0, |counter| weights[counter]);
            if through < distance[edge.target] {
                distance[edge.target] = through;
                parent[edge.target] = Some((state, edge.counter));
                improved += 1;
                if !std::mem::replace(&mut waiting[edge.target], true) {
                    todo.push_back(edge.target);
                }
            }
        }
        // A cycle of parents is negative, and a negative cycle makes one sooner or later.
        if improved >= states {
            improved = 0;
            meter.spend(states / 8)?;
            if let Some(state) = on_cycle(&parent) {
                return Ok(counts_behind(&parent, state, weights.len()));
            }
        }
    }
    let end = graph.accepting.iter().min_by_key(|&&state| distance[state]);
    Ok(counts_behind(&parent, end.copied().unwrap_or_default(), weights.len()))
}

/// How a lightest path enters a state: the previous state, and the counter of the edge from there.
type Parent = Option<(usize, Option<usize>)>;

fn on_cycle(parent: &[Parent]) -> Option<usize> {
    let mut reached_from = vec![usize::MAX; parent.len()];
    (0..parent.len()).find_map(|first| {
        let mut state = first;
        while reached_from[state] == usize::MAX {
            reached_from[state] = first;
            state = parent[state]?.0;
        }
        (reached_from[state] == first).then_some(state)
    })
}

/// The counts along the parents from `end`, back to the start or round to `end`.
fn counts_behind(parent: &[Parent], end: usize, counters: usize) -> Vector {
    let mut counts = vec![0; counters + 1];
    let mut state = end;
    while let Some((before, counter)) = parent[state] {
        if let Some(counter) = counter {
            counts[counter + 1] += 1;
        }
        if before == end {
            return counts;
        }
        state = before;
    }
    counts[0] = 1;
    counts
}
