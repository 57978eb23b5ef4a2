//! A run: the word across, the steps downward.

use std::ops::Range;

use super::error::{Error, MAX_CELLS, require_within};
use super::svg::{Canvas, Point, at, width};
use super::text::{number, padded, page, shown, widest};
use crate::api::automaton::Automaton;
use crate::automata::runs::{Configuration, Placement};
use crate::base::budget::Budget;
use crate::model::run::Run;

/// The picture of an accepting run.
///
/// Each row shows the moment after a step: the state, the pebbles, the positions read so far, and
/// the interval that the step could choose from.
///
/// ```
/// use pebble_intervals::picture::Timeline;
/// use pebble_intervals::{Alphabet, Automaton, Budget};
///
/// let letters = Alphabet::new("Ab", ["a", "b"])?;
/// let [a, b] = ["a", "b"].map(|name| letters.letter(name).unwrap());
/// let mut builder = Automaton::builder(&letters);
/// let (s, t, p) = (builder.state("s"), builder.state("t"), builder.pebble("p"));
/// builder.start(s).accept(s).read(s, t, p, &b, (None, None)).read(t, s, p, &a, (None, Some(p)));
/// let (automaton, budget) = (builder.build()?, Budget::default());
///
/// let run = automaton.run(&[a, b], &budget)??;
/// let text = Timeline::new(&automaton, &[a, b], &run, &budget)?.text();
/// assert!(text.contains("s     (p)*   p reads a in ..p"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Timeline {
    letters: Vec<String>,
    /// For each position, the row that reads it.
    read_in: Vec<usize>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    state: String,
    /// The position and name of each pebble on the word.
    pebbles: Vec<(usize, String)>,
    placement: Option<Placement>,
    remark: String,
}

impl Row {
    fn new(before: Option<&Configuration>, now: &Configuration, letters: &[String]) -> Row {
        let name = |pebble| shown(&now.pebble_name(pebble));
        let places = now.pebbles().iter().enumerate();
        let mut pebbles: Vec<_> = places.filter_map(|(p, at)| Some(((*at)?, name(p)))).collect();
        let remark = match (before, now.placement()) {
            (None, _) => "start".to_owned(),
            (Some(_), None) => "silent".to_owned(),
            (Some(before), Some(&Placement { pebble, ref interval, position })) => {
                // A generated automaton may lift a pebble in the step that places it.
                if now.pebbles()[pebble].is_none() {
                    pebbles.push((position, name(pebble)));
                }
                // No two pebbles share a position, so the interval tells its bounds.
                let bound = |at| before.pebbles().iter().position(|&p| p == Some(at)).map(name);
                let bounds = [interval.start.checked_sub(1).and_then(bound), bound(interval.end)];
                crate::formats::print::reading(&name(pebble), &letters[position], bounds)
            }
        };
        Row {
            state: shown(&now.state_name()),
            pebbles,
            placement: now.placement().cloned(),
            remark,
        }
    }
}

impl Timeline {
    /// The picture of `run` on `word`.
    ///
    /// # Errors
    /// If the run is wrong, checking it exceeds the budget, or there are more than [`MAX_CELLS`].
    pub fn new<L>(
        automaton: &Automaton<L>,
        word: &[L],
        run: &Run,
        budget: &Budget,
    ) -> Result<Timeline, Error> {
        let fits = |steps: usize| {
            let cells = steps.saturating_mul(word.len().max(1));
            require_within(MAX_CELLS, cells, "cells (letters times steps)")
        };
        fits(run.steps().len())?;
        let trace = automaton.trace(word, run, budget)?.map_err(Error::Run)?;
        // The trace of a generated automaton has silent steps that its run leaves out.
        fits(trace.len() - 1)?;
        let alphabet = automaton.alphabet();
        let letters: Vec<_> = word.iter().map(|l| shown(alphabet.spelling_of(l))).collect();
        let mut rows = Vec::new();
        let mut read_in = vec![0; word.len()];
        let mut before = None;
        for now in trace {
            if let Some(placement) = now.placement() {
                read_in[placement.position] = rows.len();
            }
            rows.push(Row::new(before.as_ref(), &now, &letters));
            before = Some(now);
        }
        Ok(Timeline { letters, read_in, rows })
    }

    /// For each position, the terminal columns that its number, letter and pebble need.
    fn columns(&self) -> Vec<usize> {
        let needed = |(position, letter): (usize, &String)| widest([&number(position), letter]);
        let mut columns: Vec<_> = self.letters.iter().enumerate().map(needed).collect();
        for (position, name) in self.rows.iter().flat_map(|row| &row.pebbles) {
            columns[*position] = columns[*position].max(widest([name]));
        }
        columns
    }

    /// The widths of the steps' numbers and of the states' names, in terminal columns.
    fn margins(&self) -> (usize, usize) {
        let states = self.rows.iter().map(|row| row.state.as_str());
        (widest(["step", &(self.rows.len() - 1).to_string()]), widest(states.chain(["state"])))
    }

    /// The picture for a terminal. `.` is unread, `*` is read, and `( )` is the allowed interval.
    pub fn text(&self) -> String {
        let columns = self.columns();
        let (steps, states) = self.margins();
        let line = |step: &str, state: &str, cells: &[&str], interval: Option<&Range<usize>>| {
            let gap = |position| match interval {
                Some(interval) if position == interval.start => '(',
                Some(interval) if position == interval.end => ')',
                _ => ' ',
            };
            let mut line = format!("{step:>steps$}  {} ", padded(state, states));
            for (position, cell) in cells.iter().enumerate() {
                line.push(gap(position));
                line += &padded(cell, columns[position]);
            }
            line.push(gap(cells.len()));
            line
        };
        let numbers: Vec<_> = (0..columns.len()).map(number).collect();
        let heading = |step, state, cells: &[String]| {
            line(step, state, &cells.iter().map(String::as_str).collect::<Vec<_>>(), None)
        };
        let mut lines = vec![heading("", "", &numbers), heading("step", "state", &self.letters)];
        for (step, row) in self.rows.iter().enumerate() {
            let mark = |&read_in: &usize| if read_in <= step { "*" } else { "." };
            let mut cells: Vec<_> = self.read_in.iter().map(mark).collect();
            row.pebbles.iter().for_each(|(position, name)| cells[*position] = name);
            let interval = row.placement.as_ref().map(|placement| &placement.interval);
            lines.push(line(&step.to_string(), &row.state, &cells, interval) + "  " + &row.remark);
        }
        lines.push("\n. unread   * read   ( ) allowed interval".to_owned());
        page(lines)
    }

    /// The picture as an SVG file.
    pub fn svg(&self) -> String {
        const ROW: f64 = 30.0;
        let (steps, states) = self.margins();
        let state_x = width(steps + 2);
        // The left edge of each position, and the right edge of the last.
        let mut edges = vec![state_x + width(states + 2)];
        for columns in self.columns() {
            edges.push(edges[edges.len() - 1] + width(columns) + 26.0);
        }
        let centre = |position: usize| edges[position].midpoint(edges[position + 1]);
        let remark_x = edges[edges.len() - 1] + width(2);
        let top = 44.0;
        let middle = |step: usize| top + ROW * (step as f64 + 0.5);
        let bottom = top + ROW * self.rows.len() as f64;

        let mut canvas = Canvas::default();
        canvas.text("faint end", at(width(steps), 28.0), "step");
        canvas.text("faint", at(state_x, 28.0), "state");
        for (step, row) in self.rows.iter().enumerate() {
            let y = middle(step);
            canvas.text("faint end", at(width(steps), y), &step.to_string());
            canvas.text("name", at(state_x, y), &row.state);
            canvas.text("name", at(remark_x, y), &row.remark);
            if let Some(Placement { interval, .. }) = &row.placement {
                let left = edges[interval.start];
                let right = edges[interval.end];
                let size = at(right - left - 2.0, ROW - 4.0);
                canvas.rectangle("interval", at(left.midpoint(right), y), size, 6.0);
            }
        }
        for (position, letter) in self.letters.iter().enumerate() {
            let x = centre(position);
            let read = middle(self.read_in[position]);
            canvas.text("faint middle", at(x, 8.0), &number(position));
            canvas.text("bold middle", at(x, 28.0), letter);
            canvas.lines("rule dashed", &[at(x, top), at(x, read)]);
            canvas.rectangle("read", at(x, read.midpoint(bottom)), at(10.0, bottom - read), 5.0);
        }
        for (step, row) in self.rows.iter().enumerate() {
            for (position, name) in &row.pebbles {
                let moved = row.placement.as_ref().is_some_and(|p| p.position == *position);
                pebble(&mut canvas, at(centre(*position), middle(step)), name, moved);
            }
        }
        let right = remark_x + width(widest(self.rows.iter().map(|row| &row.remark)));
        canvas.lines("rule", &[at(0.0, top), at(right, top)]);
        let right = right.max(legend(&mut canvas, bottom + 22.0));
        canvas.finish(
            "An accepting run: the word across, the steps downward",
            at(right, bottom + 32.0),
        )
    }
}

fn pebble(canvas: &mut Canvas, centre: Point, name: &str, moved: bool) {
    let [shape, text] = if moved { ["moved", "inverse bold middle"] } else { ["pebble", "middle"] };
    canvas.rectangle(shape, centre, at(width(widest([name])) + 12.0, 20.0), 10.0);
    canvas.text(text, centre, name);
}

/// Draws the legend, and returns its width.
fn legend(canvas: &mut Canvas, y: f64) -> f64 {
    let mut x = 0.0;
    for (class, size, radius, meaning) in [
        ("moved", at(14.0, 14.0), 7.0, "moved"),
        ("pebble", at(14.0, 14.0), 7.0, "resting"),
        ("read", at(10.0, 18.0), 5.0, "read"),
        ("interval", at(24.0, 14.0), 4.0, "allowed interval"),
    ] {
        canvas.rectangle(class, at(x + size.x / 2.0, y), size, radius);
        canvas.text("faint", at(x + size.x + 6.0, y), meaning);
        x += size.x + 6.0 + width(meaning.len() + 2);
    }
    x - width(2)
}
