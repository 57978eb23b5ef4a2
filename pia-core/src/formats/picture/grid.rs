//! A data word: positions across, values upward.

use std::fmt::Display;

use super::error::{Error, MAX_CELLS, require_within};
use super::svg::{Canvas, LINE, at, width};
use super::text::{number, padded, page, shown, widest};
use crate::words::alphabet::Alphabet;
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// The picture of a data word, with the events that break a rule marked.
///
/// ```
/// use pebble_intervals::Alphabet;
/// use pebble_intervals::picture::Grid;
///
/// let ops = Alphabet::new("Op", ["Open", "Close"])?;
/// let [open, close] = ["Open", "Close"].map(|name| ops.letter(name).unwrap());
/// let trace = [(open, "a.txt"), (open, "b.txt"), (close, "a.txt")];
/// let text = Grid::new(&ops, &trace)?.with_offenders("closed", [1]).text();
/// assert!(text.contains("b.txt |  .    >Open< ."));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid {
    events: Vec<Event>,
    /// The labels of the values, from the lowest up.
    values: Vec<String>,
    /// The label of the horizontal axis, which says what the events' numbers count.
    axis: String,
    /// Each broken rule, with the positions of its offenders.
    broken: Vec<(String, Vec<usize>)>,
}

#[derive(Clone, Debug)]
struct Event {
    letter: String,
    /// The index of the event's value in [`Grid::values`].
    layer: usize,
    number: String,
    offends: bool,
}

impl Grid {
    /// The picture of a [`DataWord`], or of any events with ordered values.
    ///
    /// The rows are the values as rules compare them: keyless events share the lowest, and each
    /// reset has its own, with the values after it above.
    ///
    /// # Errors
    /// If there are more than [`MAX_CELLS`], or the alphabet has several keys.
    pub fn new<L, V: Ord + Display>(
        alphabet: &Alphabet<L>,
        trace: &[(L, V)],
    ) -> Result<Grid, Error> {
        if alphabet.roles.has_several_keys() {
            return Err(Error::SeveralKeys);
        }
        let indexed = trace.iter().map(|(letter, value)| (alphabet.index(letter), value));
        let ranked = alphabet.roles.compared(&DataWord::new(indexed));
        let layers = ranked.layers() as usize;
        require_within(
            MAX_CELLS,
            trace.len().saturating_mul(layers),
            "cells (events times values)",
        )?;
        let mut events = Vec::new();
        let mut values = vec![String::new(); layers];
        for (position, &(letter, rank)) in ranked.iter().enumerate() {
            let layer = rank as usize - 1;
            if values[layer].is_empty() {
                values[layer] = match alphabet.roles.of(letter) {
                    Role::Keyed => shown(&trace[position].1.to_string()),
                    Role::Keyless => "(none)".to_owned(),
                    Role::Reset => "(reset)".to_owned(),
                };
            }
            let letter = shown(alphabet.spelling_at(letter));
            events.push(Event { letter, layer, number: number(position), offends: false });
        }
        Ok(Grid { events, values, axis: "event".into(), broken: Vec::new() })
    }

    /// Marks the events at these positions, from 0, as offenders of a rule, and names the rule
    /// below the grid. Positions past the end are left out. Call it once for each broken rule.
    #[must_use]
    pub fn with_offenders(
        mut self,
        rule: &str,
        positions: impl IntoIterator<Item = usize>,
    ) -> Grid {
        let mut positions: Vec<_> =
            positions.into_iter().filter(|&p| p < self.events.len()).collect();
        positions.sort_unstable();
        positions.dedup();
        positions.iter().for_each(|&position| self.events[position].offends = true);
        self.broken.push((shown(rule), positions));
        self
    }

    /// Numbers the events otherwise than from 1 upward, such as by their lines in a file.
    #[must_use]
    pub fn with_columns(mut self, axis: &str, numbers: impl IntoIterator<Item = u64>) -> Grid {
        let mut numbers = numbers.into_iter().map(|number| number.to_string());
        self.events.iter_mut().for_each(|event| event.number = numbers.next().unwrap_or_default());
        Grid { axis: shown(axis), ..self }
    }

    /// The width of the widest value's label, in terminal columns.
    fn margin(&self) -> usize {
        widest(self.values.iter().map(String::as_str).chain(["value", &self.axis]))
    }

    /// A line for each broken rule.
    fn captions(&self) -> Vec<String> {
        const LISTED: usize = 8;
        let caption = |(rule, positions): &(String, Vec<usize>)| {
            let listed = positions.iter().take(LISTED).map(|&p| self.events[p].number.as_str());
            let listed = listed.collect::<Vec<_>>().join(", ");
            match positions.len() {
                0 => format!("{rule} is broken"),
                1..=LISTED => format!("{rule} is broken at {} {listed}", self.axis),
                all => {
                    format!("{rule} is broken at {} {listed} and {} more", self.axis, all - LISTED)
                }
            }
        };
        self.broken.iter().map(caption).collect()
    }

    /// The picture for a terminal. An offender stands between `>` and `<`.
    pub fn text(&self) -> String {
        let margin = self.margin();
        let columns: Vec<_> =
            self.events.iter().map(|e| widest([&e.letter, &e.number]) + 2).collect();
        let line = |label: &str, border: char, cell: &dyn Fn(&Event) -> String| {
            let cells = self.events.iter().zip(&columns).map(|(e, &wide)| padded(&cell(e), wide));
            let indent = " ".repeat(margin - widest([label]));
            format!("{indent}{label} {border} {}", cells.collect::<String>())
        };
        let mut lines = vec![format!("{:>margin$}", "value")];
        for (layer, value) in self.values.iter().enumerate().rev() {
            lines.push(line(value, '|', &|event| match (event.layer == layer, event.offends) {
                (true, true) => format!(">{}<", event.letter),
                (true, false) => format!(" {}", event.letter),
                (false, _) => " .".to_owned(),
            }));
        }
        lines.push(format!("{:margin$} +{}", "", "-".repeat(1 + columns.iter().sum::<usize>())));
        lines.push(line(&self.axis, ' ', &|event| format!(" {}", event.number)));
        page(lines.into_iter().chain(self.captions()))
    }

    /// The picture as an SVG file. An offender is filled and bold.
    pub fn svg(&self) -> String {
        const ROW: f64 = 30.0;
        let label_x = width(self.margin());
        let top = LINE;
        let left = label_x + 10.0;
        let bottom = top + ROW * self.values.len() as f64;
        let middle = |layer: usize| bottom - ROW * (layer as f64 + 0.5);
        let column = |event: &Event| width(widest([&event.letter, &event.number])) + 24.0;
        let mut right = left + 4.0 + self.events.iter().map(column).sum::<f64>();

        let mut canvas = Canvas::default();
        canvas.text("faint end", at(label_x, top / 2.0), "value");
        canvas.text("faint end", at(label_x, bottom + 14.0), &self.axis);
        canvas.lines("arrow", &[at(left, top), at(left, bottom), at(right, bottom)]);
        for (layer, value) in self.values.iter().enumerate() {
            canvas.text("end", at(label_x, middle(layer)), value);
            canvas.lines("rule", &[at(left, middle(layer)), at(right, middle(layer))]);
        }
        let mut edge = left + 4.0;
        for event in &self.events {
            let centre = at(edge + column(event) / 2.0, middle(event.layer));
            let [shape, text] = if event.offends {
                ["offender", "inverse bold middle"]
            } else {
                ["state", "middle"]
            };
            canvas.lines("rule dashed", &[centre, at(centre.x, bottom)]);
            canvas.rectangle(shape, centre, at(width(widest([&event.letter])) + 14.0, 22.0), 6.0);
            canvas.text(text, centre, &event.letter);
            canvas.text("faint middle", at(centre.x, bottom + 14.0), &event.number);
            edge += column(event);
        }
        let mut y = bottom + 22.0;
        for caption in self.captions() {
            canvas.rectangle("offender", at(7.0, y + 16.0), at(14.0, 14.0), 4.0);
            canvas.text("name", at(22.0, y + 16.0), &caption);
            y += 22.0;
            right = right.max(22.0 + width(widest([caption])));
        }
        canvas.finish("A data word: positions across, values upward", at(right, y))
    }
}
