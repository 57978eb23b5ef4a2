//! Ranks the columns of a whole log, each with the settings that are meant for it.

use super::inference::Inference;
use super::line_numbers::LineNumbers;
use super::whole::WholeColumn;
use super::{Values, parts};
use crate::base::wording::shortened;
use crate::check::verify::Ranks;
use crate::formats::log::domains::Domain;
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::{Given, Options, Order};
use crate::model::term::ValueUse;

/// All cells of a log that have to be put in order.
pub(crate) struct LogColumns<'a> {
    pub(crate) domains: &'a [Domain],
    /// The values of each domain.
    pub(crate) values: &'a [Values],
    pub(crate) sort_keys: &'a [Values],
    pub(crate) lines: &'a LineNumbers,
    pub(crate) semicolons: bool,
    pub(crate) options: &'a Options,
}

impl LogColumns<'_> {
    /// The order of a domain's first column, and the ranks of its entries.
    pub(crate) fn rank_values(
        &self,
        index: usize,
        notes: &mut Vec<String>,
    ) -> Result<(Option<Order>, Ranks), Error> {
        let domain = &self.domains[index];
        let whole = &self.values[index];
        if whole.iter().len() == 0 || domain.value_use == ValueUse::Ignored {
            return Ok((None, Ranks::equal(whole.iter().len())));
        }
        let firsts = self.firsts(|other| domain.shares_given || other == index);
        let has_times = firsts.iter().any(|first| domain.given.reads_time(first));
        let needs_order = domain.value_use == ValueUse::Order;
        let mut order = None;
        let mut ranks = None;
        let mut own_notes = Vec::new();
        for place in 0..domain.parts {
            let part = (domain.parts > 1).then(|| whole.part(place));
            let values = part.as_ref().unwrap_or(whole);
            let given = domain.given.for_column(values.get(0), has_times);
            let (own_order, own) = self
                .column(values, needs_order, given, &mut own_notes)
                .map_err(|error| domain.error(error))?;
            order.get_or_insert(own_order);
            ranks = Some(break_ties(ranks, own));
        }
        notes.extend(own_notes.iter().map(|note| domain.note(note)));
        Ok((order, ranks.unwrap_or_default()))
    }

    /// The ranks of the events by the columns to sort by, of which there is at least one.
    pub(crate) fn rank_rows(&self, notes: &mut Vec<String>) -> Result<Ranks, Error> {
        let mut ranks = None;
        let shared = &self.options.given;
        let is_format_unused = !self.firsts(|_| true).iter().any(|first| shared.reads_time(first));
        for (keys, name) in self.sort_keys.iter().zip(&self.options.sort_columns) {
            let given = match self.options.sort_order {
                Some(order) => Given { order: Some(order), ..shared.clone() },
                None if shared.reads_time(keys.get(0)) => shared.clone(),
                // A format that fits no column is an error, and most likely meant for this one.
                None => Given {
                    order: None,
                    format: shared.format.clone().filter(|_| is_format_unused),
                },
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

    #[inline(always)]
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

    /// The first cell of each column to sort by, and of each column of the chosen domains.
    fn firsts(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<String> {
        let mut firsts = Vec::new();
        for (index, domain) in self.domains.iter().enumerate() {
            let first = self.values[index].iter().next().filter(|_| is_chosen(index));
            firsts.extend(first.into_iter().flat_map(|first| parts::split_in(first, domain.parts)));
        }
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
