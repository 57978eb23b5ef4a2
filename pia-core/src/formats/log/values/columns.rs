//! Ranks the columns of a whole log, each with the settings that are meant for it.

use super::Values;
use super::inference::{Given, Inference};
use super::line_numbers::LineNumbers;
use super::whole::WholeColumn;
use crate::base::wording::shortened;
use crate::check::verify::Ranks;
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::{Options, Order};

/// All cells of a log that have to be put in order.
pub(crate) struct LogColumns<'a> {
    pub(crate) values: &'a Values,
    pub(crate) sort_keys: &'a [Values],
    pub(crate) lines: &'a LineNumbers,
    pub(crate) semicolons: bool,
    pub(crate) options: &'a Options,
}

impl LogColumns<'_> {
    /// The ranks of the values' entries, and the order of their first column. `needs_order` is whether
    /// the rules ask which is lower.
    pub(crate) fn rank_values(
        &self,
        needs_order: bool,
        notes: &mut Vec<String>,
    ) -> Result<(Option<Order>, Ranks), Error> {
        let mut order = None;
        let mut ranks = None;
        let firsts = self.firsts();
        let count = if self.values.iter().len() == 0 { 0 } else { self.options.value_parts() };
        for place in 0..count {
            let part = (count > 1).then(|| self.values.part(place));
            let values = part.as_ref().unwrap_or(self.values);
            let given = Given::of(self.options).for_column(values.get(0), &firsts);
            let (own_order, own) = self.column(values, needs_order, given, notes)?;
            order.get_or_insert(own_order);
            ranks = Some(break_ties(ranks, own));
        }
        Ok((order, ranks.unwrap_or_default()))
    }

    /// The ranks of the events by the columns to sort by, of which there is at least one.
    pub(crate) fn rank_rows(&self, notes: &mut Vec<String>) -> Result<Ranks, Error> {
        let mut ranks = None;
        let shared = Given::of(self.options);
        let is_format_unused = !self.firsts().iter().any(|first| shared.reads_time(first));
        for (keys, name) in self.sort_keys.iter().zip(&self.options.sort_columns) {
            let given = match self.options.sort_order {
                Some(order) => Given { order: Some(order), ..shared },
                None if shared.reads_time(keys.get(0)) => shared,
                // A format that fits no column is an error, and most likely meant for this one.
                None => Given { order: None, format: shared.format.filter(|_| is_format_unused) },
            };
            let context = format!("in the column `{}` to sort by, ", shortened(name));
            let mut own_notes = Vec::new();
            let (_, own) = self
                .column(keys, true, given, &mut own_notes)
                .map_err(|error| error.within(&context).with(Remedy::SortOrder))?;
            notes.extend(own_notes.iter().map(|note| format!("{context}{note}")));
            let by_position = keys.events().map(|(_, entry)| own.by_position[entry]).collect();
            ranks = Some(break_ties(ranks, Ranks { by_position, ..own }));
        }
        Ok(ranks.unwrap_or_default())
    }

    fn column(
        &self,
        values: &Values,
        needs_order: bool,
        given: Given,
        notes: &mut Vec<String>,
    ) -> Result<(Order, Ranks), Error> {
        let inference = Inference::new(given, needs_order, self.semicolons);
        WholeColumn { inference, values, lines: self.lines }.rank(notes)
    }

    /// The first cell of each column.
    fn firsts(&self) -> Vec<String> {
        let mut firsts: Vec<String> = match self.values.iter().next() {
            Some(joined) if self.options.value_parts() > 1 => super::parts::split(joined).collect(),
            first => first.map(str::to_owned).into_iter().collect(),
        };
        firsts.extend(self.sort_keys.iter().filter_map(|keys| keys.iter().next()).map(From::from));
        firsts
    }
}

/// Ranks by `major`, and by `minor` where that ties.
fn break_ties(major: Option<Ranks>, minor: Ranks) -> Ranks {
    let Some(major) = major else { return minor };
    let pairs = major.by_position.into_iter().zip(minor.by_position);
    Ranks::of_indexed(&mut pairs.zip(0..).collect::<Vec<_>>())
}
